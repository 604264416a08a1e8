import type { JsonSchema } from '../../definition/rule.js';
import type { Preview } from '../../request/rules/preview.js';
import type { Source } from '../../request/options.js';
import { isAnyDto } from '../../dto/class-validator.js';
import { mapSchemas } from '../../json-schema/dialect.js';
import { schemaOf } from './schema.js';

/** A parameter as Swagger's decorators record it. To them the body is one too. */
export interface ApiParameter {
  readonly in: string;
  readonly name?: string;
  readonly [option: string]: unknown;
}

/** What one declaration adds to its operation. */
export interface DescribedInput {
  readonly parameters: readonly ApiParameter[];
  readonly models: readonly object[];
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

function fieldParameters(schema: JsonSchema, place: string): ApiParameter[] {
  const { properties, required = [] } = schema as {
    properties?: Record<string, JsonSchema>;
    required?: string[];
  };
  if (properties === undefined) {
    // A free-form object is OpenAPI's way to say "any keys". Only a query can have one.
    const isOpen = place === 'query' && Boolean(schema.additionalProperties);
    return isOpen
      ? [{ name: 'query', in: place, required: false, style: 'form', explode: true, schema }]
      : [];
  }
  return Object.entries(properties).map(([name, field]) => ({
    name,
    in: place,
    required: place === 'path' || required.includes(name),
    ...(field.description !== undefined && { description: field.description }),
    ...(place === 'query' && field.type === 'object' && { style: 'deepObject', explode: true }),
    schema: field,
  }));
}

export function describeInput(preview: Preview, source: Source, prefix: string): DescribedInput {
  const place = PLACES[source];
  const type = preview.checker?.schema ? undefined : preview.checker?.rules;
  if (isAnyDto(type) && (source === 'body' || source === 'query')) {
    // Swagger reads such a class by itself, from its `@ApiProperty` decorators or its plugin.
    return { parameters: [{ in: place, type, required: true }], models: [], hasFiles: false };
  }
  const { schema, models } = schemaOf(preview, prefix);
  if (source !== 'body') return { parameters: fieldParameters(schema, place), models, hasFiles: false };
  // A missing body counts as `{}`.
  const required = schema.type !== 'object' || schema.required !== undefined;
  return { parameters: [{ in: place, type: String, required, schema }], models, hasFiles: hasFiles(schema) };
}
