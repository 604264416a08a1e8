import { isIndex } from '../base/path.js';
import { setOwn } from '../base/values.js';
import { docKeywords } from '../definition/doc.js';
import type { JsonSchema } from '../definition/rule.js';
import type { TransformPart } from '../definition/rule-set.js';
import { isExcludable } from '../plan/needed.js';
import type { Field, PlanNode, Variant } from '../plan/node.js';
import type { UnknownKeys } from '../runtime/settings.js';
import { addKeywords, described, either, orNull } from './combine.js';
import type { Dialect } from './dialect.js';
import { memberNames, namedEnumOf, subjectOf, type Model, type Models, type Subject } from './models.js';
import { isAlwaysExcluded, isDynamic, isNullable, isRequired, needsSomeField, type Io } from './presence.js';
import { inWords, ruleKeywords } from './rule-keywords.js';
import { beforeConversions } from './spellings.js';

/** The longest tuple worth spelling out; `a.999999` must not make a million entries. */
const LONGEST_TUPLE = 64;

/**
 * Asks for a schema from which clients are generated. All that has a name is then referred to, and a field
 * shows just the form that is meant: the one that it is converted to, and has where it is not excluded.
 */
export interface ForClients {
  /** What the whole is, unless it is a shape with a name of its own. */
  readonly root: { readonly node: PlanNode; readonly subject: Subject };
  /** Adds to the schema of a DTO's fields. */
  annotate(type: object, schema: JsonSchema): void;
}

export interface WriterOptions {
  readonly dialect: Dialect;
  readonly io: Io;
  readonly unknown: UnknownKeys;
  readonly models: Models;
  readonly forClients?: ForClients;
}

/** Walks one plan, writing draft 2020-12 with only the keywords that the dialect knows. */
export class SchemaWriter {
  private readonly dialect: Dialect;
  private readonly io: Io;

  constructor(protected readonly options: WriterOptions) {
    this.dialect = options.dialect;
    this.io = options.io;
  }

  write(node: PlanNode): JsonSchema {
    const schema = this.describe(node);
    const { description, ...said } = docKeywords(node.field);
    return { ...described(schema, description), ...said };
  }

  /** All that a field's rules say of it. */
  protected describe(node: PlanNode): JsonSchema {
    const { field } = node;
    if (this.io === 'output' && isTransformed(field)) return {};
    let schema = ruleKeywords(field, this.io, this.dialect);
    if (this.io === 'output' && node.isParent) {
      // These counted keys that may since have been stripped.
      delete schema.minProperties;
      delete schema.required;
    }
    for (const { options = [] } of field.choices) {
      addKeywords(schema, { anyOf: options.map((option) => this.write(option)) });
    }
    if (this.options.forClients) this.nameEnum(schema, field);
    if (node.isParent) addKeywords(schema, this.inside(node, schema.type));
    if (node.keys) addKeywords(schema, this.keys(node.keys));
    if (this.io === 'input' && needsSomeField(node)) addKeywords(schema, { minProperties: 1 });
    if (isDynamic(node)) addKeywords(schema, { description: 'Its rules depend on the input.' });
    const isAsSent = this.io === 'input' && !this.options.forClients;
    if (isAsSent) schema = beforeConversions(schema, field);
    if (isNullable(node, this.io)) schema = orNull(schema);
    // An excluded field is dropped unread, so then any value is accepted.
    return isAsSent && isExcludable(field) ? either(schema, {}) : schema;
  }

  /** The keywords of a parent's contents, or a reference to them. */
  protected inside(node: PlanNode, type: unknown): JsonSchema {
    const { models, forClients } = this.options;
    const { segments } = node.field;
    const own = node.model && subjectOf(node.model);
    const root =
      node === forClients?.root.node && own?.name === undefined ? forClients.root.subject : undefined;
    const subject = root ? { ...root, identity: (own ?? root).identity } : own;
    // With more rules at each level it could unfold without end, so all that is known is that it is an object.
    if (!subject) return node.unfold ? {} : this.contents(node);
    const known = models.find(subject);
    const model =
      known ?? models.write(subject, segments, () => ({ type, ...this.contents(node.unfold?.() ?? node) }));
    // An unnamed model has a key only if it holds itself.
    const isReferred = known !== undefined || (forClients && (subject.name ?? model.key) !== undefined);
    return isReferred ? this.reference(model) : model.schema;
  }

  /** In `allOf`, since the older dialects ignore what stands beside a `$ref`. */
  private reference(model: Model): JsonSchema {
    return { allOf: [{ $ref: this.options.models.refTo(model) }] };
  }

  private contents(node: PlanNode): JsonSchema {
    if (node.variant) return this.variant(node, node.variant);
    const schema = this.fields(node);
    if (node.nested?.type) this.options.forClients?.annotate(node.nested.type, schema);
    return addKeywords({}, schema);
  }

  /** The keywords of a list's items and of an object's properties. */
  protected fields(node: PlanNode): JsonSchema {
    const { shape } = node.field;
    return {
      ...(shape !== 'record' && this.items(node)),
      ...(shape !== 'list' && this.properties(node)),
    };
  }

  /** Whether a tag is always there, as it was when it chose its option. */
  protected keepsTag(tag: PlanNode): boolean {
    return isRequired(tag, this.io) && !(this.io === 'output' && isTransformed(tag.field));
  }

  protected hasTextTag({ field }: PlanNode): boolean {
    const isConverted = !this.options.forClients && field.conversions.length > 0;
    return ruleKeywords(field, this.io, this.dialect).type === 'string' && !isConverted;
  }

  private variant({ model: part, field }: PlanNode, { tag, options }: Variant): JsonSchema {
    const { models, forClients } = this.options;
    const mapping: Record<string, string> = {};
    const schemas = [...options].map(([value, option]) => {
      const write = (): JsonSchema => ({ type: 'object', ...this.contents(option) });
      if (!forClients) return write();
      const own = part?.kind === 'variant' ? part.options.get(value) : undefined;
      const subject = { ...(own ? subjectOf(own) : { identity: option }), tag: { key: tag.key, value } };
      const $ref = models.refTo(models.find(subject) ?? models.write(subject, field.segments, write));
      setOwn(mapping, value, $ref);
      return { $ref };
    });
    const tags = [...options.values()].flatMap(({ children }) =>
      children.filter(({ key }) => key === tag.key),
    );
    // Without its tag, or with one that was changed, a value may fit several options.
    if (!tags.every((each) => this.keepsTag(each))) return { anyOf: schemas };
    if (!this.dialect.knows('discriminator') || !tags.every((each) => this.hasTextTag(each)))
      return { oneOf: schemas };
    return { oneOf: schemas, discriminator: { propertyName: tag.key, ...(forClients && { mapping }) } };
  }

  private keys(node: PlanNode): JsonSchema {
    const schema = this.write(node);
    // A key is text, whatever its rules would make of a value.
    const isText = [schema.type ?? 'string'].flat().includes('string') && node.field.choices.length === 0;
    const isAsJudged =
      this.io === 'input' || !node.field.caster?.builtIn || node.field.caster.rule.gives === 'member';
    if (isText && isAsJudged && this.dialect.knows('propertyNames'))
      return { propertyNames: { ...schema, type: 'string' } };
    const { conversions, checks } = node.field;
    return { description: `Rules for its keys: ${[...conversions, ...checks].map(inWords).join(', ')}.` };
  }

  /** Puts a reference in place of the members of `Rule.enum().named()`, which for a list are its items'. */
  protected nameEnum(schema: JsonSchema, field: Field): void {
    const named = namedEnumOf(field);
    const holder = (field.shape === undefined ? schema : schema.items) as JsonSchema | undefined;
    if (holder && !named) Object.assign(holder, memberNames(field, holder.enum));
    // Another rule of the field may have narrowed the members, or may spell them in another type.
    if (!named || JSON.stringify(holder?.enum) !== JSON.stringify(named.schema.enum)) return;
    const { models } = this.options;
    const model =
      models.find(named.subject) ?? models.write(named.subject, field.segments, () => named.schema);
    delete holder?.enum;
    addKeywords(holder as JsonSchema, this.reference(model));
  }

  private items({ children, each }: PlanNode): JsonSchema {
    const rest = each ? this.write(each) : undefined;
    const positions = children.filter(({ key }) => isIndex(key));
    if (positions.length === 0)
      return { items: rest, uniqueItems: (this.io === 'input' && each && isUnique(each)) || undefined };
    const length = Math.max(...positions.map(({ key }) => Number(key) + 1));
    // The output closes up around an item that is left out, so there positions mean nothing.
    if (this.io === 'output' || length > LONGEST_TUPLE || !this.dialect.knows('prefixItems')) return {};
    const prefixItems = Array.from({ length }, () => rest ?? {});
    for (const child of positions) prefixItems[Number(child.key)] = this.write(child);
    const needed = positions.filter((child) => isRequired(child, this.io)).map(({ key }) => Number(key) + 1);
    return { prefixItems, items: rest, minItems: needed.length > 0 ? Math.max(...needed) : undefined };
  }

  private properties(node: PlanNode): JsonSchema {
    const properties: Record<string, JsonSchema> = {};
    const required: string[] = [];
    const add = (key: string, schema: JsonSchema, needed: boolean): void => {
      setOwn(properties, key, schema);
      if (needed) required.push(key);
    };
    for (const child of node.children) {
      if (this.io === 'output' && isAlwaysExcluded(child.field)) continue;
      const needed = isRequired(child, this.io);
      add(child.key, this.write(child), needed);
      const twin = this.io === 'input' && confirmationKey(child, node);
      if (twin) add(twin, this.confirmation(child), needed);
    }
    return {
      properties: node.children.length > 0 ? properties : undefined,
      required: required.length > 0 ? required : undefined,
      additionalProperties: node.each ? this.write(node.each) : this.isClosed(node) ? false : undefined,
    };
  }

  private confirmation(of: PlanNode): JsonSchema {
    const { type } = ruleKeywords(of.field, this.io, this.dialect);
    const schema = addKeywords({}, { type, description: `The same as \`${of.key}\`.` });
    if (isExcludable(of.field)) delete schema.type;
    return of.field.nullable ? orNull(schema) : schema;
  }

  private isClosed(node: PlanNode): boolean {
    if (node.resolve) return false;
    // A DTO's instance may have fields of its own.
    return this.io === 'input'
      ? this.options.unknown === 'reject'
      : this.options.unknown !== 'keep' && !node.nested?.build;
  }
}

/** What `Rule.transform` returns is not known. What `@Type` does is taken to keep the JSON form. */
function isTransformed({ transforms }: Field): boolean {
  return transforms.some(({ params }) => !(params as TransformPart).refuses);
}

/** `distinct` skips `null` and excluded items, which may then repeat. */
function isUnique(item: PlanNode): boolean {
  return (
    item.field.has('distinct') && !item.isParent && !isNullable(item, 'input') && !isExcludable(item.field)
  );
}

/** The sibling that `confirmed` reads, unless it has rules of its own. */
function confirmationKey({ key, field }: PlanNode, parent: PlanNode): string | undefined {
  const params = field.paramsOf('confirmed');
  if (!params) return undefined;
  const twin = params[0] ?? `${key}_confirmation`;
  return parent.known.has(twin) && !parent.children.some((child) => child.key === twin) ? twin : undefined;
}
