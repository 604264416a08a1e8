import { withDescription } from '../definition/doc.js';
import { withName } from '../definition/models.js';
import type { RuleSet } from '../definition/rule-set.js';
import type { CheckedRules } from '../infer/check.js';

/**
 * Returns the rule set. It keeps the literal types for `Infer`, and makes a mistyped rule a compile error.
 * With a `name`, the set is one named schema in OpenAPI, which `description` describes.
 *
 * @example
 * const post = rules({ title: 'required|string|max:255', status: 'in:draft,published' }, { name: 'Post' });
 */
export function rules<const Rules extends RuleSet>(
  ruleSet: CheckedRules<Rules>,
  options?: { readonly name?: string; readonly description?: string },
): Rules {
  const { name, description } = options ?? {};
  const named = name === undefined ? (ruleSet as RuleSet) : withName(ruleSet as RuleSet, name);
  if (description === undefined) return named as Rules;
  return withDescription(named === ruleSet ? { ...named } : named, description) as Rules;
}
