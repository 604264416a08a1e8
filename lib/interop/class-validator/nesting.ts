import { EACH, type Segment } from '../../base/path.js';
import { getOwn, isContainer, isRecord, setOwn, type Fields } from '../../base/values.js';
import { isValidateNested } from '../../builders/class-validator.js';
import {
  PARTS,
  type DynamicPart,
  type NestedPart,
  type RuleItem,
  type RulePart,
  type RuleSet,
} from '../../definition/rule-set.js';
import { parsePath } from '../../syntax/path.js';
import type { Class } from '../../dto/metadata.js';

// Where DTOs stand among a field's rules. Rules that are chosen for each value, and the options of `anyOf`, are
// left out: only the engine can tell which of them apply, so there a DTO must be one that it can check alone.

/** A DTO or a subclass of it, alone or in lists to any depth, as `@ValidateNested()` takes it. */
interface OpenNesting {
  readonly kind: 'open';
  readonly type: Class;
}

export type OpenedRule = Extract<RulePart, { kind: string }> | OpenNesting | { kind: 'rule'; rule: RuleItem };

export type KeyPath = readonly string[];

/** Gives what is to stand in the place of an object that has a DTO's rules. `tag` is the key that chose the DTO. */
type Enter = (type: Class, value: Fields, path: KeyPath, tag?: string) => object;

/** A field's rules, with every builder opened. */
export function openRules(rules: unknown): OpenedRule[] {
  if (Array.isArray(rules)) return rules.flatMap(openRules);
  if (typeof rules !== 'object' || rules === null || 'passes' in rules || 'passesAll' in rules) {
    return [{ kind: 'rule', rule: rules as RuleItem }];
  }
  if (!(PARTS in rules))
    return ['kind' in rules ? (rules as OpenedRule) : { kind: 'rule', rule: rules as RuleItem }];
  const parts = openRules((rules[PARTS] as () => unknown)());
  if (!isValidateNested(rules as RuleItem)) return parts;
  const [{ type }] = openRules((parts[0] as DynamicPart).branches) as NestedPart[];
  return type ? [{ kind: 'open', type: type as Class }] : parts;
}

const opened = new WeakMap<object, [Segment[], OpenedRule[]][]>();

function fieldsIn(ruleSet: RuleSet): [Segment[], OpenedRule[]][] {
  const fields =
    opened.get(ruleSet) ??
    Object.entries(ruleSet).map(([path, rules]) => [parsePath(path), openRules(rules)]);
  opened.set(ruleSet, fields);
  return fields;
}

/** The DTOs that these rules name. */
export function dtosIn(parts: readonly OpenedRule[], seen = new Set<object>()): Class[] {
  return parts.flatMap((part): Class[] => {
    if (part.kind === 'each') return dtosIn(openRules(part.rules), seen);
    if (part.kind === 'message') return dtosIn(openRules(part.rules), seen);
    if (part.kind === 'variant') return dtosIn([...part.options.values()], seen);
    if ((part.kind !== 'nested' && part.kind !== 'open') || seen.has(part)) return [];
    if (part.type) return [part.type as Class];
    seen.add(part);
    return fieldsIn((part as NestedPart).rules()).flatMap(([, inner]) => dtosIn(inner, seen));
  });
}

function enterRule(part: OpenedRule, value: unknown, path: KeyPath, enter: Enter, tag?: string): unknown {
  if (part.kind === 'message') return enterAt([], openRules(part.rules), value, path, enter);
  if (part.kind === 'each') return enterAt([EACH], openRules(part.rules), value, path, enter);
  if (part.kind !== 'nested' && part.kind !== 'open' && part.kind !== 'variant') return value;
  if (Array.isArray(value)) return enterAt([EACH], [part], value, path, enter);
  if (!isRecord(value)) return value;
  if (part.kind === 'variant') {
    const written = getOwn(value, part.tag);
    const option = typeof written === 'object' ? undefined : part.options.get(String(written));
    return option ? enterRule(option, value, path, enter, part.tag) : value;
  }
  if (part.type) return enter(part.type as Class, value, path, tag);
  for (const [below, parts] of fieldsIn((part as NestedPart).rules()))
    enterAt(below, parts, value, path, enter);
  return value;
}

/** Enters every object that `parts`, written for the path `below` this value, give a DTO's rules. */
export function enterAt(
  below: readonly Segment[],
  parts: readonly OpenedRule[],
  value: unknown,
  path: KeyPath,
  enter: Enter,
): unknown {
  if (below.length === 0) return parts.reduce((held, part) => enterRule(part, held, path, enter), value);
  if (!isContainer(value)) return value;
  const [first, ...rest] = below;
  for (const key of first === EACH ? Object.keys(value) : [first]) {
    const held = getOwn(value, key);
    const entered = enterAt(rest, parts, held, [...path, key], enter);
    if (!Object.is(entered, held)) setOwn(value, key, entered);
  }
  return value;
}
