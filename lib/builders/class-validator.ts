import { RuleDefinitionError } from '../base/definition-error.js';
import type { Fields } from '../base/values.js';
import {
  ruleCall,
  ruleObject,
  type FieldRules,
  type RuleItem,
  type RuleObject,
} from '../definition/rule-set.js';
import type { CheckedBranch } from '../infer/check.js';
import type { Flat } from '../infer/cost.js';
import type { Choice } from '../infer/marks.js';
import type { Member } from '../rules/builders/members.js';
import type { TextCheckName } from '../rules/class-validator/format-names.js';
import { when } from './branches.js';
import { each, shape } from './contents.js';

// What class-validator's decorators do and no other builder does on every value.

const NESTS = Symbol.for('nestjs-rulebase.validate-nested');

/**
 * Text that a check of validator.js takes. The options go to that check.
 *
 * @example
 * Rule.is('url', { require_tld: false });
 */
export function is(format: TextCheckName, ...options: unknown[]): RuleObject<'is'> {
  return ruleObject(ruleCall('is', [format], options));
}

/**
 * Identical to an item of a list, or to a value of an enum. As with `@IsEnum()`, the values of a numeric
 * enum include its names.
 *
 * @example
 * Rule.strictIn([10, 20, 50]);
 */
export function strictIn(...members: [object] | Member[]): RuleObject<'strict_in'> {
  const [first] = members;
  if (first === undefined) {
    throw new RuleDefinitionError('Rule.strictIn() needs a list or an enum. Is it imported in a cycle?');
  }
  const values = typeof first === 'object' && first !== null ? Object.values(first) : members;
  return ruleObject(ruleCall('strict_in', values.map(String), values));
}

/** `one` for a lone value, and for a list `item()` on each of its items. */
function oneOrList(one: FieldRules, item: () => FieldRules, forNull = one): RuleObject<''> {
  let list: RuleItem[] | undefined;
  return ruleObject({
    kind: 'dynamic',
    branches: [one],
    choose({ value }) {
      if (Array.isArray(value)) return (list ??= ['array', each(item())]);
      return value === null ? forNull : one;
    },
  });
}

/**
 * Rules for each item of a list, or for the value itself if it is no list.
 *
 * @example
 * Rule.oneOrEach('string'); // ?tag=a, and ?tag=a&tag=b
 */
export function oneOrEach<const Rules extends FieldRules>(rules: CheckedBranch<Rules>): RuleObject<''> {
  return oneOrList(rules as FieldRules, () => rules as FieldRules);
}

/**
 * A nested DTO as `@ValidateNested()` takes it: one object, or lists of them to any depth. To allow only one
 * of those, use `Rule.shape`.
 *
 * @example
 * Rule.validateNested(() => Address);
 */
export function validateNested(dto: () => object): RuleObject<''> {
  // A shape would take `null` for absent.
  const rule: RuleObject<''> = oneOrList(shape(dto), () => rule, 'object');
  return Object.assign(rule, { [NESTS]: true });
}

export function isValidateNested(item: RuleItem): boolean {
  return NESTS in Object(item);
}

/**
 * `Rule.when` with the condition of a `@ValidateIf()`, which gets the object that holds the field, and its value.
 *
 * @example
 * Rule.validateIf((order) => order.delivery === 'post', 'present|string');
 */
export function validateIf<const Rules extends FieldRules, Parent = Fields, Value = unknown>(
  condition: (parent: Parent, value: Value) => unknown,
  rules: CheckedBranch<Rules>,
): RuleObject<'', Flat<Choice<Rules | []>>> {
  return when<Rules>((_input, { parent, value }) => condition(parent as Parent, value as Value), rules);
}
