import { RuleDefinitionError } from '../base/definition-error.js';
import type { Gives } from '../definition/rule.js';
import { atField } from '../plan/draft.js';
import type { Check, Field, PlanNode } from '../plan/node.js';

// What a plan of rules means for a response. The serializer and the response's JSON Schema both ask here.

function builtIns({ checks }: Field): Check[] {
  return checks.filter(({ builtIn }) => builtIn);
}

function isHidden({ field }: PlanNode): boolean {
  return builtIns(field).some(({ rule }) => ['exclude', 'prohibited', 'missing'].includes(rule.name));
}

/** Refuses rules that choose for each value. They are not run here, so they would hide nothing. */
export function assertUnconditional({ field, dynamic }: PlanNode): void {
  const hiding = builtIns(field).find(({ rule }) => /^(?:exclude_|prohibit|missing_)/.test(rule.name));
  const refused =
    (hiding && `"${hiding.rule.name}"`) ??
    (field.choices.length > 0 ? 'Rule.anyOf()' : undefined) ??
    (dynamic?.some(({ onlyRequires }) => !onlyRequires)
      ? 'a rule that is chosen by a function, as in Rule.when() or Rule.forEach(),'
      : undefined);
  if (refused === undefined) return;
  const problem =
    `${refused} cannot be used in a response, where no condition is run. ` +
    'Leave the field out with omit(), give it plain rules, or use Rule.variant().';
  throw atField(new RuleDefinitionError(problem), field.segments);
}

/** The rule for whose sake a field must have a value, if there is one. */
export function requiredBy(node: PlanNode): string | undefined {
  const { field } = node;
  if (field.sometimes || isHidden(node)) return undefined;
  const own = builtIns(field).find(({ rule }) => rule.presence === 'required' || rule.presence === 'present');
  if (own !== undefined) return own.rule.name;
  // As in a request, `team.id: required` needs a team, unless the team is a shape or may be null.
  const isImplied = !node.nested && !node.variant && !node.unfold && !field.nullable;
  return isImplied ? node.children.map(requiredBy).find(Boolean) : undefined;
}

/** The checks that a value is one of some members. On a list they are about its items. */
export function membershipOf(field: Field): Check[] {
  return builtIns(field).filter(({ rule }) => rule.gives === 'member' || rule.name === 'strict_in');
}

/** What a field that is no list or object is sent as. */
export type SentKind =
  | 'bigint'
  | 'integer'
  | 'number'
  | 'boolean'
  | 'formatted date'
  | 'date'
  | 'decimal'
  | 'object id'
  | 'string'
  | 'text'
  | 'any';

/** In the order of the casts' precedence, so that a field has the same type in both directions. */
const KINDS: readonly (readonly [kind: SentKind, nameOrGives: string | Gives])[] = [
  ['bigint', 'bigint'],
  ['integer', 'integer'],
  ['number', 'number'],
  ['boolean', 'boolean'],
  ['formatted date', 'date_format'],
  ['date', 'date'],
  ['date', 'iso_datetime'],
  ['decimal', 'decimal'],
  ['object id', 'object_id'],
  ['string', 'string'],
  ['text', 'text'],
];

/** A field's kind, with the check that gives it. */
export function kindOf(field: Field): { readonly kind: SentKind; readonly check?: Check } {
  const checks = builtIns(field);
  for (const [kind, word] of KINDS) {
    const check = checks.find(({ rule }) => rule.name === word || rule.gives === word);
    if (check !== undefined) return { kind, check };
  }
  return { kind: 'any' };
}

/** A key that the rules name. */
export interface SentKey {
  readonly key: string;
  /** Where an entity has its value. That is the key, unless a DTO renames it with `@Expose({ name })`. */
  readonly property: string;
  /** Absent where the key has no rules, as in `array:a,b`. */
  readonly node: PlanNode | undefined;
  readonly requiredBy: string | undefined;
}

/** What is sent of a list or an object. */
export interface SentContents {
  readonly named: readonly SentKey[];
  /** The keys that are never sent, not even under `*`. */
  readonly hidden: ReadonlySet<string>;
  /** Set where all other keys or items are sent too. */
  readonly rest: { readonly node: PlanNode | undefined } | undefined;
}

/** The only keys that `array:a,b`, `array_keys:a,b` or `Rule.keys('in:a,b')` allow. */
function listedKeys({ field, keys, nested }: PlanNode): readonly string[] | undefined {
  if (nested) return undefined;
  const lists = [
    ...builtIns(field).filter(({ rule }) => rule.name === 'array' || rule.name === 'array_keys'),
    ...(keys ? membershipOf(keys.field) : []),
  ].filter(({ texts }) => texts.length > 0);
  return lists[0]?.texts.filter((key) => lists.every(({ texts }) => texts.includes(key)));
}

/** The container that a field must be, if any. */
export function shapeOf(node: PlanNode): Field['shape'] {
  return node.field.shape ?? (listedKeys(node) && 'record');
}

/** `undefined` for a container with no rules below it, which is sent whole. */
export function contentsOf(node: PlanNode): SentContents | undefined {
  const { field, children, each, keys, isParent } = node;
  const listed = listedKeys(node);
  // A list that only `split` implies has not been declared an `array`, so it is not sent whole.
  const hasBareItems = field.implied || keys !== undefined || membershipOf(field).length > 0;
  if (!isParent && listed === undefined && !hasBareItems) return undefined;

  const properties = node.nested?.output?.();
  const named: SentKey[] = [];
  const hidden = new Set<string>();
  for (const child of children) {
    const { key } = child;
    const property = properties?.has(key) ? properties.get(key) : key;
    if (property === undefined || isHidden(child)) hidden.add(key);
    else named.push({ key, property, node: child, requiredBy: requiredBy(child) });
  }
  if (each && isHidden(each)) return { named, hidden, rest: undefined };
  for (const key of new Set(listed))
    if (!children.some((child) => child.key === key))
      named.push({ key, property: key, node: each, requiredBy: undefined });
  const hasRest = listed === undefined && (each !== undefined || (hasBareItems && !isParent));
  return { named, hidden, rest: hasRest ? { node: each } : undefined };
}
