import { RuleDefinitionError } from '../../base/definition-error.js';
import { isContainer } from '../../base/values.js';
import { ruleCall, ruleObject, type RuleObject } from '../../definition/rule-set.js';
import { flatten, type Several } from './arguments.js';

/** What a builder takes where the rule string has text. */
export type Argument = string | number | bigint | boolean | Date | null;

function toParam(rule: string, value: Argument): string {
  if (value === undefined) throw new RuleDefinitionError(`A parameter of "${rule}" is undefined.`);
  return (value instanceof Date && value.toJSON()) || String(value);
}

/** The builder form of a rule string. Each argument is one parameter, whatever commas or pipes it holds. */
export function callRule(rule: string, args: Several<Argument>): RuleObject<never> {
  const values = flatten(args);
  // An optional argument may be passed along as `undefined`.
  while (values.length > 0 && values[values.length - 1] === undefined) values.pop();
  const params = values.map((value) => toParam(rule, value));
  return ruleObject(ruleCall(rule, params));
}

/** The builder of `regex` or `not_regex`. */
export function patternBuilder<Name extends string>(
  rule: Name,
): (pattern: RegExp | string) => RuleObject<Name> {
  return (pattern) =>
    ruleObject(ruleCall(rule, [String(pattern)], pattern instanceof RegExp ? pattern : undefined));
}

type DefaultText<Value> = undefined extends Value ? '' : [Value] extends [''] ? 'default:' : 'default';

/**
 * The value of a field that is absent or blank, or a function that makes one for each validation. It goes
 * through the field's other rules.
 *
 * @example
 * rules({ tags: ['array', Rule.default([])], token: ['uuid', Rule.default(() => randomUUID())] });
 */
export function defaultTo<const Value>(
  value: Value,
): RuleObject<DefaultText<Value extends () => infer Made ? Made : Value>> {
  if (value === undefined) return ruleObject();
  if (typeof value === 'function') return ruleObject(ruleCall('default', [], { compute: value }));
  const text = isContainer(value)
    ? JSON.stringify(value, (_key, item: unknown) => (typeof item === 'bigint' ? String(item) : item))
    : String(value);
  return ruleObject(ruleCall('default', [text], { value }));
}

/**
 * Asks the `can` option whether the user has this ability. The field's value follows `args`.
 *
 * @example
 * Rule.can('assign', Project);
 */
export function can(ability: string, ...args: unknown[]): RuleObject<''> {
  return ruleObject(ruleCall('can', [ability], args));
}
