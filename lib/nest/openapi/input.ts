import type { JsonSchema } from '../../definition/rule.js';
import { isAnyDto } from '../../dto/class-validator.js';
import { mapSchemas } from '../../json-schema/dialect.js';
import type { PlanNode } from '../../plan/node.js';
import type { Source } from '../../request/options.js';
import type { Preview } from '../../request/rules/preview.js';
import { reachedFrom, type Use } from './components.js';
import { schemaOf, targetOf, type Naming, type Unlinked } from './schema.js';
import type { ApiParameter } from './written.js';

/** What one declaration adds to its operation. */
export interface DescribedInput extends Use {
  readonly parameters: readonly ApiParameter[];
  readonly hasFiles: boolean;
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

/** How a field is written in a query, where that is not OpenAPI's default. */
function styleOf(field: JsonSchema, node: PlanNode | undefined): object {
  const separator = node?.field.conversions.find(({ rule }) => rule.name === 'split')?.params;
  if (separator === ',') return { style: 'form', explode: false };
  const [first = field] = (field.anyOf ?? []) as JsonSchema[];
  return (field.type ?? first.type) === 'object' ? { style: 'deepObject', explode: true } : {};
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
      ...(place === 'query' && styleOf(field, node)),
      schema: spelled(field, node),
    };
  });
}

function bodyParameter({ schema, models }: Unlinked): ApiParameter {
  const whole = targetOf(schema, models)?.schema ?? schema;
  // A missing body counts as `{}`.
  const required = whole.type !== 'object' || (whole.required ?? whole.oneOf) !== undefined;
  return { in: 'body', type: String, required, schema };
}

export function describeInput(
  preview: Preview,
  source: Source,
  naming: Naming,
): Omit<DescribedInput, 'where'> {
  const place = PLACES[source];
  const { schema: compiled, rules: type } = preview.checker ?? {};
  if (!compiled && isAnyDto(type) && (source === 'body' || source === 'query')) {
    // Swagger reads such a class by itself, from its `@ApiProperty` decorators or its plugin.
    return {
      parameters: [{ in: place, type, required: true }],
      schemas: [],
      models: new Map(),
      hasFiles: false,
    };
  }
  const unlinked = schemaOf(preview, naming);
  const { models } = unlinked;
  const parameters =
    source === 'body' ? [bodyParameter(unlinked)] : fieldParameters(unlinked, place, compiled?.plan);
  const schemas = parameters.map(({ schema = {} }) => schema);
  const all = [...schemas, ...reachedFrom(schemas, models).map(({ schema }) => schema)];
  return { parameters, schemas, models, hasFiles: source === 'body' && all.some(hasFiles) };
}
