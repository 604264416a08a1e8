import type { JsonSchema } from '../../definition/rule.js';
import { isAnyDto } from '../../dto/metadata.js';
import { mapSchemas } from '../../json-schema/dialect.js';
import type { PlanNode } from '../../plan/node.js';
import type { Source } from '../../request/options.js';
import { reachedFrom, type SchemaUse } from './components.js';
import { formEncoding, styleOf } from './encoding.js';
import type { InputPlan } from '../route-plan/plan.js';
import { schemaOf, targetOf, type Naming, type Unlinked } from './schema.js';
import type { ApiParameter } from './written.js';

/** What one declaration adds to its operation. */
export interface DescribedInput extends SchemaUse {
  readonly parameters: readonly ApiParameter[];
  readonly hasFiles: boolean;
  /** For a body that is a form. */
  readonly encoding?: Readonly<Record<string, object>>;
}

const PLACES: Readonly<Record<Source, string>> = {
  body: 'body',
  query: 'query',
  params: 'path',
  headers: 'header',
};

function hasFiles(schema: JsonSchema): boolean {
  let found = false;
  mapSchemas(schema, (inner) => {
    found ||= inner.format === 'binary';
    return inner;
  });
  return found;
}

/** A client writes a boolean parameter as `true`, which `boolean` refuses under Laravel's options. */
function spelled(field: JsonSchema, node: PlanNode | undefined): JsonSchema {
  if (!node?.field.asLaravel || !node.field.has('boolean')) return field;
  return {
    type: 'integer',
    enum: [0, 1],
    ...(typeof field.default === 'boolean' && { default: Number(field.default) }),
  };
}

function fieldParameters(
  { schema, models }: Unlinked,
  place: string,
  plan: PlanNode | undefined,
): ApiParameter[] {
  const whole = targetOf(schema, models)?.schema ?? schema;
  const { properties, required = [] } = whole as {
    properties?: Record<string, JsonSchema>;
    required?: string[];
  };
  if (properties === undefined) {
    // An exploded object is OpenAPI's way to say "these keys". Only a query can have one.
    const isOpen = place === 'query' && Boolean(whole.additionalProperties ?? whole.oneOf);
    return isOpen
      ? [{ name: 'query', in: place, required: 'oneOf' in whole, style: 'form', explode: true, schema }]
      : [];
  }
  return Object.entries(properties).map(([name, field]) => {
    const node = plan?.children.find(({ key }) => key === name);
    return {
      name,
      in: place,
      required: place === 'path' || required.includes(name),
      ...(field.description !== undefined && { description: field.description }),
      ...(place === 'query' && styleOf(field, node, models)),
      ...(field.deprecated === true && { deprecated: true }),
      schema: spelled(field, node),
    };
  });
}

/** A missing input counts as `{}`. */
function isNeeded({ schema, models }: Unlinked): boolean {
  const whole = targetOf(schema, models)?.schema ?? schema;
  return whole.type !== 'object' || (whole.required ?? whole.oneOf) !== undefined;
}

function nestedUnder(key: string, unlinked: Unlinked): Unlinked {
  const properties = { [key]: unlinked.schema };
  return {
    ...unlinked,
    schema: { type: 'object', properties, ...(isNeeded(unlinked) && { required: [key] }) },
  };
}

export function describeInput(
  { preview, under }: InputPlan,
  source: Source,
  naming: Naming,
): Omit<DescribedInput, 'where'> {
  const place = PLACES[source];
  const { schema: compiled, rules: type } = preview.shown ?? preview.checker ?? {};
  if (!compiled && isAnyDto(type) && (source === 'body' || source === 'query')) {
    // Swagger reads such a class by itself, from its `@ApiProperty` decorators or its plugin.
    return {
      parameters: under === undefined ? [{ in: place, type, required: true }] : [],
      schemas: [],
      models: new Map(),
      hasFiles: false,
    };
  }
  const own = schemaOf(preview, naming);
  const [unlinked, plan] = under === undefined ? [own, compiled?.plan] : [nestedUnder(under, own), undefined];
  const { models } = unlinked;
  const parameters =
    source === 'body'
      ? [{ in: 'body', type: String, required: isNeeded(unlinked), schema: unlinked.schema }]
      : fieldParameters(unlinked, place, plan);
  const schemas = parameters.map(({ schema = {} }) => schema);
  const all = [...schemas, ...reachedFrom(schemas, models).map(({ schema }) => schema)];
  if (source !== 'body') return { parameters, schemas, models, hasFiles: false };
  return {
    parameters,
    schemas,
    models,
    hasFiles: all.some(hasFiles),
    encoding: formEncoding(unlinked, plan),
  };
}
