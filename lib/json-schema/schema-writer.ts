import { isIndex } from '../base/path.js';
import { setOwn } from '../base/values.js';
import type { JsonSchema } from '../definition/rule.js';
import type { NestedPart } from '../definition/rule-set.js';
import type { PlanNode } from '../plan/node.js';
import type { UnknownKeys } from '../runtime/settings.js';
import { addKeywords, either, orNull } from './combine.js';
import type { Dialect } from './dialect.js';
import { isAlwaysExcluded, isDynamic, isExcludable, isNullable, isRequired, type Io } from './presence.js';
import { ruleKeywords } from './rule-keywords.js';

/** The longest tuple worth spelling out; `a.999999` must not make a million entries. */
const LONGEST_TUPLE = 64;

/** Walks one plan, writing draft 2020-12 with only the keywords that the dialect knows. */
export class SchemaWriter {
  /** The DTOs that hold themselves, by name. */
  readonly definitions = new Map<string, JsonSchema>();

  /** The DTOs being written, each with its name once something inside it has referred back to it. */
  private readonly open = new Map<unknown, string | undefined>();

  constructor(
    private readonly dialect: Dialect,
    private readonly io: Io,
    private readonly unknown: UnknownKeys,
  ) {}

  write(node: PlanNode): JsonSchema {
    let schema = ruleKeywords(node.field, this.io, this.dialect);
    if (this.io === 'output' && node.isParent) {
      // These counted keys that may since have been stripped.
      delete schema.minProperties;
      delete schema.required;
    }
    for (const { options = [] } of node.field.choices) {
      addKeywords(schema, { anyOf: options.map((option) => this.write(option)) });
    }
    addKeywords(schema, node.nested ? this.dto(node, node.nested) : this.contents(node));
    if (isDynamic(node)) addKeywords(schema, { description: 'Its rules depend on the input.' });
    if (isNullable(node, this.io)) schema = orNull(schema);
    // An excluded field is dropped unread, so then any value is accepted.
    return this.io === 'input' && isExcludable(node.field) ? either(schema, {}) : schema;
  }

  private dto(node: PlanNode, part: NestedPart): JsonSchema {
    const identity = part.rules;
    if (this.open.has(identity)) {
      const name = this.open.get(identity) ?? this.reserveName(part);
      return { allOf: [{ $ref: `#/${this.dialect.definitions}/${name}` }] };
    }
    this.open.set(identity, undefined);
    const contents = this.contents(node);
    const name = this.open.get(identity);
    this.open.delete(identity);
    if (name !== undefined) this.definitions.set(name, { type: 'object', ...contents });
    return contents;
  }

  private reserveName(part: NestedPart): string {
    const base = part.name?.replace(/\W/g, '') || 'Nested';
    let name = base;
    for (let count = 2; this.definitions.has(name); count++) name = `${base}${count}`;
    this.definitions.set(name, {});
    this.open.set(part.rules, name);
    return name;
  }

  private contents(node: PlanNode): JsonSchema {
    if (!node.isParent) return {};
    const { shape } = node.field;
    return { ...(shape !== 'record' && this.items(node)), ...(shape !== 'list' && this.properties(node)) };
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
    return this.io === 'input' ? this.unknown === 'reject' : this.unknown !== 'keep' && !node.nested?.build;
  }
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
