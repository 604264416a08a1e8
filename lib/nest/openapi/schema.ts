import type { StandardJSONSchemaV1 } from '@standard-schema/spec';
import { getOwn, isRecord } from '../../base/values.js';
import { nestedPart } from '../../builders/nested.js';
import type { JsonSchema } from '../../definition/rule.js';
import { dtoOf } from '../../dto/dto.js';
import { isDto } from '../../dto/metadata.js';
import { addKeywords } from '../../json-schema/combine.js';
import { DIALECTS, mapSchemas } from '../../json-schema/dialect.js';
import { Models, subjectOf, type Model, type Subject } from '../../json-schema/models.js';
import type { Io } from '../../json-schema/presence.js';
import { SchemaWriter } from '../../json-schema/schema-writer.js';
import { isRuleSet } from '../../definition/rule-set.js';
import type { Preview } from '../../request/rules/preview.js';
import { ResponseWriter } from '../../response/schema-writer.js';
import type { CompiledSchema } from '../../validator/schema.js';
import { API_PROPERTY } from './keys.js';
import { writtenSchemaOf } from './own-models.js';

export const VARIES = 'Its rules depend on the request, so they may differ from those shown.';

const UNKNOWN = 'Its fields cannot be listed here.';

const TARGET = 'openapi-3.0';

/** What `@ApiProperty` may add to a field. Its type and bounds come from the rules, which are what is checked. */
const ANNOTATIONS = ['title', 'description', 'example', 'deprecated', 'format', 'writeOnly', 'externalDocs'];

/** The schema of one input, and the models that it refers to, which have no names in the document yet. */
export interface Unlinked {
  readonly schema: JsonSchema;
  /** By the `$ref` that stands for each. */
  readonly models: ReadonlyMap<string, Model>;
}

/** Where an input's schema gets its names. */
export interface Naming {
  /** The rules as they were declared. A request class gives the whole its name. */
  readonly declared: unknown;
  /** What the names of its unnamed parts start with. */
  readonly title: string;
  /** What the names of another library's definitions start with. */
  readonly prefix: string;
}

function annotate(type: object, schema: JsonSchema): void {
  if (!isDto(type)) return;
  for (const property of dtoOf(type).properties) {
    const field = getOwn(schema.properties, property.key);
    if (!isRecord(field)) continue;
    const written = Reflect.getMetadata(API_PROPERTY, type.prototype, property.name) ?? {};
    const { description } = field;
    for (const name of ANNOTATIONS) if (written[name] !== undefined) field[name] = written[name];
    addKeywords(field, { description });
  }
}

/** A name given by hand goes before that of the request class which returns the set. */
function rootOf({ source }: CompiledSchema, declared: unknown): Subject {
  const own: Subject = isRuleSet(source) ? subjectOf(nestedPart(source, 'A route')) : { identity: source };
  const isClass = typeof declared === 'function' && declared.name !== '';
  return own.name === undefined && isClass ? { ...own, name: declared.name, type: declared } : own;
}

/** `@ApiSchema` may rename and describe the class. */
function asWritten(model: Model): Model {
  const { name = model.title, description } = model.type ? writtenSchemaOf(model.type) : {};
  const schema = addKeywords(mapSchemas(model.schema, DIALECTS[TARGET].rewrite), { description });
  return { ...model, title: name, schema };
}

function ours(compiled: CompiledSchema, { declared, title }: Naming, io: Io): Unlinked {
  const { plan, options } = compiled;
  const dialect = DIALECTS[TARGET];
  const models = new Models('', title);
  const forClients = { root: { node: plan, subject: rootOf(compiled, declared) }, annotate };
  const writer = new (io === 'input' ? SchemaWriter : ResponseWriter)({
    dialect,
    io,
    unknown: options.unknown ?? 'strip',
    models,
    forClients,
  });
  const schema = mapSchemas(writer.write(plan), dialect.rewrite);
  return { schema, models: new Map([...models.referred].map(([key, model]) => [key, asWritten(model)])) };
}

function foreign(rules: unknown, { prefix }: Naming, io: Io): Unlinked {
  // Zod would otherwise give up on the whole schema for one date in it.
  const options = { target: TARGET, libraryOptions: { unrepresentable: 'any' } };
  const {
    definitions,
    $defs,
    $schema: _dialect,
    ...schema
  } = (rules as StandardJSONSchemaV1)['~standard'].jsonSchema[io](options);
  const modelOf = (key: string, name: string, body: unknown): [string, Model] => {
    const title = `${prefix}_${name}`.replace(/[^\w.-]/g, '_');
    return [key, { identity: body, title, key, schema: body as JsonSchema }];
  };
  const models = Object.entries({ definitions, $defs }).flatMap(([keyword, bodies]) =>
    Object.entries(bodies ?? {}).map(([name, body]) => modelOf(`#/${keyword}/${name}`, name, body)),
  );
  return { schema, models: new Map([modelOf('#', 'root', { ...schema }), ...models]) };
}

/** Rules of any kind. Only our own have a schema. */
interface AnyRules {
  readonly rules: unknown;
  readonly schema?: CompiledSchema;
}

function convert(checker: AnyRules | undefined, naming: Naming, io: Io): Unlinked {
  try {
    if (checker)
      return checker.schema ? ours(checker.schema, naming, io) : foreign(checker.rules, naming, io);
  } catch {
    // Not every library or custom rule can say its schema, and documentation must not stop the boot.
  }
  return { schema: { type: 'object', additionalProperties: true, description: UNKNOWN }, models: new Map() };
}

/** Another library's schema was made with a stand-in for the user, who has no role to put in an enum. */
function withoutStandIns(schema: JsonSchema): JsonSchema {
  const isTainted = ([keyword, value]: [string, unknown]): boolean =>
    ['enum', 'pattern', 'default'].includes(keyword) &&
    [value].flat().some((each) => typeof each === 'function' || /undefined/.test(JSON.stringify(each)));
  return Object.fromEntries(Object.entries(schema).filter((entry) => !isTainted(entry)));
}

/** The model that a schema refers to, if it refers to just one. */
export function targetOf(schema: JsonSchema, models: Unlinked['models']): Model | undefined {
  const [first, ...others] = (schema.allOf ?? [schema]) as JsonSchema[];
  return others.length === 0 ? models.get(first?.$ref as string) : undefined;
}

/** As much as is known of a declaration's input with no request, with a note where that is not all. */
export function schemaOf(preview: Preview, naming: Naming): Unlinked {
  const checker = preview.shown ?? preview.checker;
  const converted = convert(checker, naming, 'input');
  if (!preview.varies) return converted;
  const { models } = converted;
  const cleaned = (each: JsonSchema): JsonSchema =>
    checker?.schema ? each : mapSchemas(each, withoutStandIns);
  const schema = cleaned(converted.schema);
  for (const model of models.values()) model.schema = cleaned(model.schema);
  // A named set or a DTO may be shared with routes whose rules do not vary.
  const root = targetOf(schema, models);
  addKeywords(root && root.type === naming.declared ? root.schema : schema, { description: VARIES });
  return { schema, models };
}

/** The schema of what a response's rules send for one object. */
export function responseSchemaOf(response: AnyRules, naming: Naming): Unlinked {
  return convert(response, naming, 'output');
}
