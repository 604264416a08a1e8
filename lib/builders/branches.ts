import type { RuleContext } from '../definition/context.js';
import { nameOf } from '../definition/models.js';
import {
  isRuleSet,
  ruleObject,
  type FieldRules,
  type RuleObject,
  type RuleSet,
} from '../definition/rule-set.js';
import { holds, type Condition } from '../rules/builders/condition.js';
import type { CheckedBranch, CheckedEach } from '../infer/check.js';
import type { Flat } from '../infer/cost.js';
import type { Alternatives, Choice } from '../infer/marks.js';
import type { AsOption, DtoClass } from '../infer/nested.js';
import { withShapes } from './nested.js';

// These builders hold rules of their own, which the type checker must see; so they live here and not with
// the others in lib/rules/builders.

type Branch = FieldRules | RuleSet;

/** What a user may write for a branch. */
type Written = Branch | DtoClass;

/**
 * Adds `rules` where the condition holds, and `otherwise` where it does not. A rule set describes the
 * value's own fields.
 *
 * @example
 * Rule.when((input) => input.country === 'US', 'required|digits:5', 'string');
 */
export function when<const Rules extends Written, const Otherwise extends Written = []>(
  condition: Condition,
  rules: CheckedBranch<Rules>,
  otherwise?: CheckedBranch<Otherwise>,
): RuleObject<'', Flat<Choice<Rules | Otherwise>>> {
  const branches = [rules, otherwise ?? []] as Branch[];
  if (typeof condition === 'function') {
    return ruleObject({
      kind: 'dynamic',
      branches,
      choose: (context) => branches[holds(condition, context) ? 0 : 1],
    });
  }
  const chosen = branches[holds(condition) ? 0 : 1];
  if (isRuleSet(chosen)) return ruleObject({ kind: 'dynamic', branches: [chosen], choose: () => chosen });
  return ruleObject(...[chosen].flat());
}

/**
 * Chooses the rules for each value under a `*`. A rule set describes the value's own fields.
 *
 * @example
 * rules({ 'lines.*.qty': Rule.forEach((value, path, context) => `integer|max:${stock(context.get('lines.*.sku'))}`) });
 */
export function forEach<const Rules extends Written, Value = unknown>(
  choose: (value: Value, path: string, context: RuleContext) => CheckedBranch<Rules>,
): RuleObject<'', Flat<Choice<Rules>>> {
  return ruleObject({
    kind: 'dynamic',
    choose: (context) => choose(context.value as Value, context.path, context) as Branch,
  });
}

/** A rule set with no name stays as it is, since it may also describe a list. */
function asOption(option: Branch): Branch {
  if (Array.isArray(option)) return option;
  return isRuleSet(option) && nameOf(option) === undefined ? option : withShapes(option);
}

/**
 * Passes if one of the options does. The first that passes makes the output. An option is a field's rules, a
 * rule set or a DTO.
 *
 * @example
 * Rule.anyOf(['email', { id: 'required|integer' }]);
 */
export function anyOf<const Options extends readonly Written[]>(
  options: CheckedEach<Options>,
): RuleObject<'', Flat<Alternatives<AsOption<Options[number]>>>> {
  return ruleObject({ kind: 'anyOf', options: (options as readonly Branch[]).map(asOption) });
}
