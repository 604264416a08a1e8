import { isRecord } from '../base/values.js';
import type { JsonSchema } from '../definition/rule.js';

export type Target = 'draft-2020-12' | 'draft-07' | 'openapi-3.0';

/** How a target differs from draft 2020-12, in which rules write their keywords. */
export interface Dialect {
  readonly header: JsonSchema;
  /** The keyword that holds the schemas to which `$ref` points. */
  readonly definitions: string;
  /** Whether the target has this keyword, or `rewrite` can say it another way. */
  knows(keyword: string): boolean;
  /** Respells one schema whose subschemas are already done. */
  rewrite(schema: JsonSchema): JsonSchema;
}

const HOLDS_ONE = ['items', 'additionalProperties', 'contains', 'propertyNames', 'not', 'if', 'then', 'else'];
const HOLDS_LIST = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const HOLDS_MAP = ['properties', 'patternProperties', 'dependentSchemas'];

const ONLY_OPENAPI = 'discriminator';
const AFTER_DRAFT_07 = /^(?:dependent|unevaluated|m..Contains|contentSchema)/;
const AFTER_DRAFT_04 =
  /^(?:contains|propertyNames|patternProperties|if|then|else|content.*|prefixItems|examples)$/;

function toDraft07({ prefixItems, items, ...rest }: JsonSchema): JsonSchema {
  if (prefixItems)
    return { ...rest, items: prefixItems, ...(items !== undefined && { additionalItems: items }) };
  return items === undefined ? rest : { ...rest, items };
}

/** OpenAPI 3.0 has one type per schema, and `nullable` in place of the type `null`. */
function withOneType({ type, ...rest }: JsonSchema): JsonSchema {
  if (type === undefined) return rest;
  const listed = [type].flat();
  const branches = listed
    .filter((name) => name !== 'null')
    .map((name, index) => ({
      type: name,
      ...(name === 'array' && { items: {} }),
      ...(index === 0 && listed.includes('null') && { nullable: true }),
    }));
  if (branches.length === 0) return { type: 'object', nullable: true, enum: [null], ...rest };
  if (branches.length === 1) return { ...branches[0], ...rest };
  if (!rest.anyOf) return { anyOf: branches, ...rest };
  return { ...rest, allOf: [...((rest.allOf ?? []) as JsonSchema[]), { anyOf: branches }] };
}

function toOpenApi({ const: only, examples, ...rest }: JsonSchema): JsonSchema {
  const schema = withOneType(only === undefined ? rest : { ...rest, enum: [only] });
  if (Array.isArray(examples)) [schema.example] = examples;
  for (const [exclusive, inclusive, sign] of [
    ['exclusiveMinimum', 'minimum', 1],
    ['exclusiveMaximum', 'maximum', -1],
  ] as const) {
    const bound = schema[exclusive];
    if (typeof bound !== 'number') continue;
    if (sign * (schema[inclusive] as number) > sign * bound) delete schema[exclusive];
    else Object.assign(schema, { [inclusive]: bound, [exclusive]: true });
  }
  return schema;
}

export const DIALECTS: Readonly<Record<Target, Dialect>> = {
  'draft-2020-12': {
    header: { $schema: 'https://json-schema.org/draft/2020-12/schema' },
    definitions: '$defs',
    knows: (keyword) => keyword !== ONLY_OPENAPI,
    rewrite: (schema) => schema,
  },
  'draft-07': {
    header: { $schema: 'http://json-schema.org/draft-07/schema#' },
    definitions: 'definitions',
    knows: (keyword) => keyword !== ONLY_OPENAPI && !AFTER_DRAFT_07.test(keyword),
    rewrite: toDraft07,
  },
  'openapi-3.0': {
    header: {},
    definitions: 'definitions',
    knows: (keyword) => !AFTER_DRAFT_07.test(keyword) && !AFTER_DRAFT_04.test(keyword),
    rewrite: toOpenApi,
  },
};

/** A copy with `change` applied to every schema in it, innermost first. */
export function mapSchemas(schema: JsonSchema, change: (schema: JsonSchema) => JsonSchema): JsonSchema {
  const visit = (inner: unknown): unknown => (isRecord(inner) ? mapSchemas(inner, change) : inner);
  const entries = Object.entries(schema).map(([keyword, value]) => {
    if (HOLDS_ONE.includes(keyword)) return [keyword, visit(value)];
    if (HOLDS_LIST.includes(keyword)) return [keyword, (value as unknown[]).map(visit)];
    if (!HOLDS_MAP.includes(keyword)) return [keyword, value];
    const named = Object.entries(value as JsonSchema).map(([name, inner]) => [name, visit(inner)]);
    return [keyword, Object.fromEntries(named)];
  });
  return change(Object.fromEntries(entries));
}

/** Whether the dialect knows every keyword of a schema, at any depth. */
export function canSay(schema: JsonSchema, dialect: Dialect): boolean {
  let known = true;
  mapSchemas(schema, (inner) => {
    known &&= Object.keys(inner).every(dialect.knows);
    return inner;
  });
  return known;
}
