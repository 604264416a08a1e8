import type { Segment } from '../base/path.js';
import { descriptionOf, enumKeys } from '../definition/doc.js';
import { enumName, nameOf } from '../definition/models.js';
import type { JsonSchema } from '../definition/rule.js';
import type { NestedPart, VariantPart } from '../definition/rule-set.js';
import type { Field } from '../plan/node.js';
import { described } from './combine.js';
import { memberTypes } from './json-type.js';

/** Something whose schema may be written once and referred to. */
export interface Subject {
  /** The shape, the variant or the members that it is. */
  readonly identity: unknown;
  readonly name?: string;
  readonly description?: string;
  /** Whether the user chose that name for the schema, rather than for a class. */
  readonly isNamedByHand?: boolean;
  /** The class that has the name. */
  readonly type?: object;
  /** Set on an option of a variant, whose schema has its tag as well. */
  readonly tag?: { readonly key: string; readonly value: string };
}

export interface Model extends Subject {
  /** Its own name, or else one made of its place. */
  readonly title: string;
  /** What the `$ref`s to it end in. */
  key: string | undefined;
  schema: JsonSchema;
}

export function subjectOf(part: NestedPart | VariantPart): Subject {
  if (part.kind === 'variant') return { identity: part };
  const rules = part.rules();
  return {
    identity: part,
    name: part.name || undefined,
    description: descriptionOf(rules),
    isNamedByHand: nameOf(rules) !== undefined,
    type: part.type,
  };
}

/** The names of a numeric enum's members, under the keywords that client generators read. */
export function memberNames(field: Field, members: unknown): JsonSchema {
  const pairs = field.paramsOf(enumKeys.name);
  if (pairs === undefined || !Array.isArray(members)) return {};
  const names = members.map((member) =>
    pairs.find((pair) => pair.startsWith(`${member}=`))?.replace(/^.*?=/, ''),
  );
  return names.includes(undefined) ? {} : { 'x-enum-varnames': names, 'x-enumNames': names };
}

/** The enum of a field with `Rule.enum().named()`. */
export function namedEnumOf(field: Field): { subject: Subject; schema: JsonSchema } | undefined {
  const [name] = field.paramsOf(enumName.name) ?? [];
  const check = field.checks.find(({ rule }) => rule.gives === 'member');
  if (name === undefined || check === undefined) return undefined;
  const [type] = memberTypes(check);
  const members = check.rule.jsonSchema?.(check.params, undefined)?.enum;
  const schema = { ...(type && { type }), enum: members, ...memberNames(field, members) };
  return { subject: { identity: JSON.stringify([name, schema]), name, isNamedByHand: true }, schema };
}

export function pascalCase(words: readonly unknown[]): string {
  const text = words.filter((word) => typeof word === 'string').join(' ');
  return text.replace(/(?:^|[^A-Za-z\d]+)([A-Za-z\d]?)/g, (_match, letter: string) => letter.toUpperCase());
}

/** The schemas that one plan refers to. */
export class Models {
  /** Those that something refers to, by key. */
  readonly referred = new Map<string, Model>();
  private readonly known = new Map<unknown, Model[]>();
  /** Those being written, the outermost first. */
  private readonly open: { readonly model: Model; readonly depth: number }[] = [];

  constructor(
    private readonly base: string,
    /** What the names made of places start with, where nothing around them has a name. */
    private readonly rootTitle = '',
  ) {}

  /** The model of a subject, if it is being written or is referred to already. */
  find({ identity, tag }: Subject): Model | undefined {
    const model = this.known
      .get(identity)
      ?.findLast((each) => each.tag?.key === tag?.key && each.tag?.value === tag?.value);
    return model?.key !== undefined || this.open.some((entry) => entry.model === model) ? model : undefined;
  }

  write(subject: Subject, segments: readonly Segment[], schemaOf: () => JsonSchema): Model {
    const outer = this.open.at(-1);
    const place = pascalCase([...segments.slice(outer?.depth), subject.tag?.value]);
    const title =
      (subject.name ?? `${outer?.model.title ?? this.rootTitle}${place}`).replace(/[^\w.-]/g, '') || 'Nested';
    const model: Model = { ...subject, title, key: undefined, schema: {} };
    this.known.set(subject.identity, [...(this.known.get(subject.identity) ?? []), model]);
    this.open.push({ model, depth: segments.length });
    model.schema = described(schemaOf(), subject.description);
    this.open.pop();
    return model;
  }

  refTo(model: Model): string {
    if (model.key === undefined) {
      model.key = freeName(model.title, (key) => this.referred.has(key));
      this.referred.set(model.key, model);
    }
    return `${this.base}${model.key}`;
  }
}

/** The name, with a number after it if it is taken. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); count++) free = `${name}${count}`;
  return free;
}
