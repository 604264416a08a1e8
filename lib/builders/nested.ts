import { RuleDefinitionError } from '../base/definition-error.js';
import { isThenable } from '../base/values.js';
import { dtoPart, nameOf } from '../definition/models.js';
import {
  isRuleClass,
  isRuleSet,
  lateRuleObject,
  type FieldRules,
  type NestedPart,
  type RuleItem,
  type RuleSet,
} from '../definition/rule-set.js';

/** The planner notices recursion by a part's identity, so each rule set and each function has one part. */
const known = new WeakMap<object, NestedPart>();

/** A closure rule takes the value, so a function that takes nothing names a rule set or a DTO. */
export function isThunk(item: unknown): item is () => unknown {
  if (typeof item !== 'function' || item.length > 0 || isRuleClass(item)) return false;
  return !/^[^)]*\.\.\./.test(Function.prototype.toString.call(item));
}

function isPlainRuleSet(source: unknown): source is RuleSet {
  return isRuleSet(source as RuleSet) && !isThenable(source) && !('~standard' in (source as object));
}

function problemWith(source: unknown): string {
  if (source === undefined)
    return 'undefined. If it is declared later, or imported in a cycle, write () => it';
  if (typeof source === 'string') return `the text "${source}"`;
  if (typeof source === 'function')
    return isRuleClass(source) ? `a class without rules: ${source.name} has no @Rules()` : 'a function';
  if (typeof source !== 'object' || source === null) return String(source);
  if (isThenable(source)) return 'a promise';
  return '~standard' in source ? 'a compiled schema' : "one field's rules";
}

function read(source: unknown, taker: string): NestedPart {
  const part = known.get(source as object) ?? dtoPart(source);
  if (part !== undefined) return part;
  if (!isPlainRuleSet(source)) {
    throw new RuleDefinitionError(`${taker} needs a rule set or a DTO, but got ${problemWith(source)}.`);
  }
  const made: NestedPart = { kind: 'nested', name: nameOf(source), rules: () => source };
  known.set(source, made);
  return made;
}

/** The part for a rule set, a DTO, or a function that returns one. `taker` is who was given it. */
export function nestedPart(source: unknown, taker: string): NestedPart {
  if (known.has(source as object) || dtoPart(source) !== undefined || !isThunk(source))
    return read(source, taker);
  const part = read(source(), taker);
  known.set(source, part);
  return part;
}

/** A field's rules, where a rule set, a DTO or a function that returns one may stand for its `Rule.shape`. */
export function withShapes(rules: FieldRules | RuleSet): FieldRules {
  if (Array.isArray(rules)) return rules.map(withShapes) as RuleItem[];
  if (isRuleSet(rules) || isThunk(rules)) return lateRuleObject(() => [nestedPart(rules, 'A nested object')]);
  if (typeof rules !== 'function') return rules;
  return lateRuleObject(() => [dtoPart(rules) ?? rules]);
}
