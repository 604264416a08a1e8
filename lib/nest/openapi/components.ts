import { RuleDefinitionError } from '../../base/definition-error.js';
import type { JsonSchema } from '../../definition/rule.js';
import { mapSchemas } from '../../json-schema/dialect.js';
import { freeName, pascalCase, type Model } from '../../json-schema/models.js';
import { API_EXTENSION, API_SCHEMA } from './keys.js';
import type { Unlinked } from './schema.js';

type ModelsByRef = Unlinked['models'];

/** The schemas of one input or one response of a route. */
export interface SchemaUse {
  /** The handler, for a message. */
  readonly where: string;
  readonly schemas: readonly JsonSchema[];
  readonly models: ModelsByRef;
  readonly isOutput?: boolean;
}

/** A model as one route has it. */
interface Claim {
  readonly model: Model;
  readonly where: string;
  /** Equal for models that say the same. */
  readonly signature: string;
  readonly isOutput: boolean;
}

/** A copy in which each reference to a model, a discriminator's too, is what `change` makes of it. */
function mapReferences(
  schema: JsonSchema,
  models: ModelsByRef,
  change: (model: Model) => string,
): JsonSchema {
  const changed = (ref: unknown): unknown =>
    models.has(ref as string) ? change(models.get(ref as string) as Model) : ref;
  return mapSchemas(schema, (inner) => {
    if (inner.$ref !== undefined) inner.$ref = changed(inner.$ref);
    const { mapping } = Object(inner.discriminator) as { mapping?: object };
    if (mapping === undefined) return inner;
    const entries = Object.entries(mapping).map(([tag, ref]) => [tag, changed(ref)]);
    return {
      ...inner,
      discriminator: { ...(inner.discriminator as object), mapping: Object.fromEntries(entries) },
    };
  });
}

/** The models that these schemas lead to, the nearest first. */
export function reachedFrom(schemas: readonly JsonSchema[], models: ModelsByRef): Model[] {
  const found = new Set<Model>();
  const note = (model: Model): string => (found.add(model), '');
  for (const schema of schemas) mapReferences(schema, models, note);
  for (const { schema } of found) mapReferences(schema, models, note);
  return [...found];
}

function signatureOf(model: Model, models: ModelsByRef): string {
  const reached = [...new Set([model, ...reachedFrom([model.schema], models)])];
  const numbered = (each: Model): string =>
    `${reached.indexOf(each)} ${each.name === undefined ? '' : each.title}`;
  return JSON.stringify(reached.map(({ schema }) => mapReferences(schema, models, numbered)));
}

/** A reference needs no `allOf` around it where the field adds nothing to its model. */
function bare(schema: JsonSchema, models: ModelsByRef): JsonSchema {
  const { allOf, type, ...rest } = schema;
  const [first, ...others] = (allOf ?? []) as JsonSchema[];
  const target = others.length === 0 ? models.get(first?.$ref as string) : undefined;
  if (target === undefined || (type !== undefined && target.schema.type !== type)) return schema;
  // The dialect gives every list its `items`, which the model has too.
  if (JSON.stringify(rest.items) === '{}') delete rest.items;
  return Object.keys(rest).length === 0 ? first : { allOf, ...rest };
}

/** Generators take a branch with no type, such as one of two formats, for any value at all. */
function withTypedBranches(schema: JsonSchema): JsonSchema {
  const { type, nullable } = schema;
  if (type === undefined || type === 'object' || type === 'array') return schema;
  const typed = (branch: JsonSchema): JsonSchema =>
    (branch.type ?? branch.$ref)
      ? branch
      : withTypedBranches({ type, ...(nullable === true && { nullable }), ...branch });
  for (const keyword of ['anyOf', 'allOf']) schema[keyword] &&= (schema[keyword] as JsonSchema[]).map(typed);
  return schema;
}

/** A class by which Swagger learns of a schema. */
function standIn(name: string, schema: JsonSchema): object {
  const Model = Object.defineProperty(class {}, 'name', { value: name });
  // Swagger takes a model for an object unless told otherwise. Before version 8 it reads only the extensions.
  const keywords = { type: undefined, properties: undefined, ...schema };
  Reflect.defineMetadata(API_EXTENSION, keywords, Model);
  Reflect.defineMetadata(API_SCHEMA, [{ ...keywords, name }], Model);
  return Model;
}

/**
 * Requests choose first, so that a response changes none of their names. Then what has a name of its own chooses
 * first, and a model before the option that adds a tag to it.
 */
function rankOf({ model, isOutput }: Claim): number {
  return (isOutput ? 3 : 0) + (model.name === undefined ? 2 : model.tag ? 1 : 0);
}

/** A set that `rules()` makes anew is known only by what it says, which a route's `unknown` changes. */
function ifOpen({ signature }: Claim): string {
  return signature.replace(/,?"additionalProperties":false/g, '');
}

function userOf({ where, isOutput }: Claim): string {
  return `one that ${where} ${isOutput ? 'sends' : 'takes'}`;
}

function refuseClash(name: string, one: string, other: string): never {
  throw new RuleDefinitionError(
    `Two different schemas are named "${name}": ${one} and ${other}. Rename one of them.`,
  );
}

/** The names of an app's models in `components.schemas`. */
export class Components {
  readonly #holders = new Map<string, Claim>();
  readonly #bySignature = new Map<string, [name: string, holder: Claim][]>();
  readonly #names = new Map<Model, string>();

  /** `taken` has the names of the classes that Swagger describes by itself. */
  constructor(
    uses: readonly SchemaUse[],
    private readonly taken: ReadonlySet<string>,
  ) {
    const claims = uses.flatMap(({ where, schemas, models, isOutput = false }) =>
      reachedFrom(schemas, models).map((model) => ({
        model,
        where,
        isOutput,
        signature: signatureOf(model, models),
      })),
    );
    for (const claim of claims.sort((one, other) => rankOf(one) - rankOf(other))) {
      this.#names.set(claim.model, this.sharedName(claim) ?? this.newName(claim));
    }
  }

  /** A schema whose references are to the document's components. */
  link(schema: JsonSchema, models: ModelsByRef): JsonSchema {
    const plain = mapSchemas(schema, (inner) => withTypedBranches(bare(inner, models)));
    return mapReferences(plain, models, (model) => `#/components/schemas/${this.#names.get(model)}`);
  }

  /** What a handler must list as its extra models, so that a document of only its module is whole. */
  modelsOf({ schemas, models }: SchemaUse): object[] {
    return reachedFrom(schemas, models).map((model) =>
      standIn(this.#names.get(model) as string, this.link(model.schema, models)),
    );
  }

  private sharedName({ model, signature, isOutput }: Claim): string | undefined {
    // An enum is the same in both directions.
    const isSame = ({ model: held, isOutput: isHeldForOutput }: Claim): boolean =>
      (isHeldForOutput === isOutput || model.schema.enum !== undefined) &&
      (held.title === model.title || (model.name === undefined && held.identity === model.identity));
    return this.#bySignature.get(signature)?.find(([, holder]) => isSame(holder))?.[0];
  }

  /** A response's model steps aside for a request's, and for a class that Swagger describes. */
  private titleOf({ model: { title }, isOutput }: Claim): string {
    const isUsed = this.taken.has(title) || this.#holders.get(title)?.isOutput === false;
    return isOutput && isUsed ? `${title}Output` : title;
  }

  private newName(claim: Claim): string {
    const { identity, isNamedByHand, name, tag } = claim.model;
    const title = this.titleOf(claim);
    const holder = this.#holders.get(title);
    // One thing may need two schemas: with a tag and without, or under other options.
    const isOther =
      holder !== undefined && holder.model.identity !== identity && ifOpen(holder) !== ifOpen(claim);
    if (isOther && name !== undefined && (isNamedByHand || holder.model.isNamedByHand))
      refuseClash(title, userOf(holder), userOf(claim));
    if (isNamedByHand && this.taken.has(title))
      refuseClash(title, userOf(claim), 'a class that Swagger describes');

    const suffix = this.taken.has(title) ? 'Input' : holder && !isOther && tag ? pascalCase([tag.value]) : '';
    const free = freeName(title + suffix, (each) => this.#holders.has(each) || this.taken.has(each));
    this.#holders.set(free, claim);
    this.#bySignature.set(claim.signature, [
      ...(this.#bySignature.get(claim.signature) ?? []),
      [free, claim],
    ]);
    return free;
  }
}
