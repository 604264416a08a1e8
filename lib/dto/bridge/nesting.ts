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
import type { Class } from '../metadata.js';

// Where DTOs stand among a field's rules. Rules that are chosen for each value, and the options of `anyOf`, are
// left out: only the engine can tell which of them apply, so there a DTO must be one that it can check alone.

/** A DTO or a subclass of it, alone or in lists to any depth, as `@ValidateNested()` takes it. */
export interface OpenPart {
  readonly kind: 'open';
  readonly type: Class;
}

export type Part = Extract<RulePart, { kind: string }> | OpenPart | { kind: 'rule'; rule: RuleItem };

export type Path = readonly string[];

/** Gives what is to stand in the place of an object that has a DTO's rules. `tag` is the key that chose the DTO. */
export type Enter = (type: Class, value: Fields, path: Path, tag?: string) => object;

/** A field's rules, with every builder opened. */
export function partsIn(rules: unknown): Part[] {
  if (Array.isArray(rules)) return rules.flatMap(partsIn);
  if (typeof rules !== 'object' || rules === null || 'passes' in rules || 'passesAll' in rules) {
    return [{ kind: 'rule', rule: rules as RuleItem }];
  }
  if (!(PARTS in rules))
    return ['kind' in rules ? (rules as Part) : { kind: 'rule', rule: rules as RuleItem }];
  const parts = partsIn((rules[PARTS] as () => unknown)());
  if (!isValidateNested(rules as RuleItem)) return parts;
  const [{ type }] = partsIn((parts[0] as DynamicPart).branches) as NestedPart[];
  return type ? [{ kind: 'open', type: type as Class }] : parts;
}

const opened = new WeakMap<object, [Segment[], Part[]][]>();

function fieldsIn(ruleSet: RuleSet): [Segment[], Part[]][] {
  const fields =
    opened.get(ruleSet) ?? Object.entries(ruleSet).map(([path, rules]) => [parsePath(path), partsIn(rules)]);
  opened.set(ruleSet, fields);
  return fields;
}

/** The DTOs that these rules name. */
export function dtosIn(parts: readonly Part[], seen = new Set<object>()): Class[] {
  return parts.flatMap((part): Class[] => {
    if (part.kind === 'each') return dtosIn(partsIn(part.rules), seen);
    if (part.kind === 'message') return dtosIn(partsIn(part.rules), seen);
    if (part.kind === 'variant') return dtosIn([...part.options.values()], seen);
    if ((part.kind !== 'nested' && part.kind !== 'open') || seen.has(part)) return [];
    if (part.type) return [part.type as Class];
    seen.add(part);
    return fieldsIn((part as NestedPart).rules()).flatMap(([, inner]) => dtosIn(inner, seen));
  });
}

function enterPart(part: Part, value: unknown, path: Path, enter: Enter, tag?: string): unknown {
  if (part.kind === 'message') return enterAt([], partsIn(part.rules), value, path, enter);
  if (part.kind === 'each') return enterAt([EACH], partsIn(part.rules), value, path, enter);
  if (part.kind !== 'nested' && part.kind !== 'open' && part.kind !== 'variant') return value;
  if (Array.isArray(value)) return enterAt([EACH], [part], value, path, enter);
  if (!isRecord(value)) return value;
  if (part.kind === 'variant') {
    const written = getOwn(value, part.tag);
    const option = typeof written === 'object' ? undefined : part.options.get(String(written));
    return option ? enterPart(option, value, path, enter, part.tag) : value;
  }
  if (part.type) return enter(part.type as Class, value, path, tag);
  for (const [below, parts] of fieldsIn((part as NestedPart).rules()))
    enterAt(below, parts, value, path, enter);
  return value;
}

/** Enters every object that `parts`, written for the path `below` this value, give a DTO's rules. */
export function enterAt(
  below: readonly Segment[],
  parts: readonly Part[],
  value: unknown,
  path: Path,
  enter: Enter,
): unknown {
  if (below.length === 0) return parts.reduce((held, part) => enterPart(part, held, path, enter), value);
  if (!isContainer(value)) return value;
  const [first, ...rest] = below;
  for (const key of first === EACH ? Object.keys(value) : [first]) {
    const held = getOwn(value, key);
    const entered = enterAt(rest, parts, held, [...path, key], enter);
    if (!Object.is(entered, held)) setOwn(value, key, entered);
  }
  return value;
}
