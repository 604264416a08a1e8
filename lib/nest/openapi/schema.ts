import type { StandardJSONSchemaV1 } from '@standard-schema/spec';
import { getOwn, isRecord } from '../../base/values.js';
import type { JsonSchema } from '../../definition/rule.js';
import { dtoOf } from '../../dto/dto.js';
import { isDto } from '../../dto/metadata.js';
import type { Preview } from '../../request/rules/preview.js';
import type { Checker } from '../../request/rules/checker.js';
import { addKeywords } from '../../json-schema/combine.js';
import { mapSchemas } from '../../json-schema/dialect.js';
import { API_PROPERTY, API_SCHEMA } from './keys.js';

export const VARIES = 'Its rules depend on the request, so they may differ from those shown.';

const UNKNOWN = 'Its fields cannot be listed here.';

/** What `@ApiProperty` may add to a field. Its type and bounds come from the rules, which are what is checked. */
const ANNOTATIONS = ['title', 'description', 'example', 'deprecated', 'format', 'writeOnly', 'externalDocs'];

/** A schema, and stand-in classes by which Swagger learns of the schemas that it refers to. */
export interface Documented {
  readonly schema: JsonSchema;
  readonly models: readonly object[];
}

function convert({ schema, rules }: Checker): JsonSchema | undefined {
  const target = 'openapi-3.0';
  try {
    if (schema) return schema.toJsonSchema({ target });
    // Zod would otherwise give up on the whole schema for one date in it.
    const libraryOptions = { unrepresentable: 'any' };
    return (rules as StandardJSONSchemaV1)['~standard'].jsonSchema.input({ target, libraryOptions });
  } catch {
    // Not every library or custom rule can say its schema, and documentation must not stop the boot.
    return undefined;
  }
}

function annotate(schema: unknown, type: unknown): void {
  if (!isRecord(schema) || !isDto(type)) return;
  for (const property of dtoOf(type).properties) {
    const field = getOwn(schema.properties, property.key);
    if (!isRecord(field)) continue;
    const written = Reflect.getMetadata(API_PROPERTY, type.prototype, property.name) ?? {};
    const { description } = field;
    for (const name of ANNOTATIONS) if (written[name] !== undefined) field[name] = written[name];
    addKeywords(field, { description });
    annotate(field.items ?? field, dtoOf(type).nestedType(property));
  }
}

/** `in:${user.role}` was compiled with a stand-in for the user, who has no role. */
function withoutStandIns(schema: JsonSchema): JsonSchema {
  const isTainted = ([keyword, value]: [string, unknown]): boolean =>
    ['enum', 'pattern', 'default'].includes(keyword) && /undefined/.test(JSON.stringify(value));
  return Object.fromEntries(Object.entries(schema).filter((entry) => !isTainted(entry)));
}

function modelOf(name: string, schema: JsonSchema): object {
  class Model {}
  // Swagger takes a model for an object unless told otherwise.
  Reflect.defineMetadata(API_SCHEMA, [{ type: undefined, properties: undefined, ...schema, name }], Model);
  return Model;
}

/** Moves a schema's definitions to the document's components, under names that start with `prefix`. */
function hoist({ definitions, $defs, $schema: _dialect, ...root }: JsonSchema, prefix: string): Documented {
  const bodies = new Map(Object.entries({ ...(definitions as object), ...($defs as object) }));
  const nameOf = (name: string): string => `${prefix}_${name}`.replace(/[^\w.-]/g, '_');
  const repoint = (schema: JsonSchema): JsonSchema => {
    if (typeof schema.$ref !== 'string') return schema;
    if (schema.$ref === '#') bodies.set('root', root);
    const name = schema.$ref === '#' ? 'root' : schema.$ref.replace(/^#\/[^/]+\//, '');
    return bodies.has(name) ? { ...schema, $ref: `#/components/schemas/${nameOf(name)}` } : schema;
  };
  const schema = mapSchemas(root, repoint);
  const models: object[] = [];
  // A definition may be the first to refer to the root, which the loop then reaches too.
  for (const [name, body] of bodies)
    models.push(modelOf(nameOf(name), mapSchemas(body as JsonSchema, repoint)));
  return { schema, models };
}

/** As much as is known of a declaration's input with no request, with a note where that is not all. */
export function schemaOf({ checker, varies }: Preview, prefix: string): Documented {
  const converted = checker && convert(checker);
  const fallback = { type: 'object', additionalProperties: true, description: UNKNOWN };
  const schema = varies && converted ? mapSchemas(converted, withoutStandIns) : (converted ?? fallback);
  annotate(schema, checker?.rules);
  return hoist(varies ? addKeywords(schema, { description: VARIES }) : schema, prefix);
}
