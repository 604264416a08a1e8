import type { RuleSet } from '../definition/rule-set.js';
import type { CheckedRules } from '../infer/check.js';

/**
 * Returns its argument. It keeps the literal types for `Infer`, and makes a mistyped rule a compile error.
 *
 * @example
 * const post = rules({ title: 'required|string|max:255', status: 'in:draft,published' });
 */
export function rules<const Rules extends RuleSet>(ruleSet: CheckedRules<Rules>): Rules {
  return ruleSet as Rules;
}
