import { EACH } from '../core/path.js';
import { foldName } from '../definition/names.js';
import {
  PARTS,
  ruleObject,
  type FieldRules,
  type RuleObject,
  type RulePart,
  type RuleSet,
} from '../definition/rule-set.js';
import { isRuleSet } from '../plan/draft.js';
import { parsePath } from '../syntax/path.js';
import { splitPipes } from '../syntax/pipes.js';
import type { PartialRules } from './facts.js';

function isDefault(rule: string | { readonly name: string }): boolean {
  return foldName(typeof rule === 'string' ? rule : rule.name) === 'default';
}

function waiveBranch(rules: FieldRules | RuleSet): FieldRules | RuleSet {
  return isRuleSet(rules) ? partial(rules) : ruleObject(...withoutDefault(rules, false));
}

function withoutDefault(item: FieldRules | RulePart, inArray: boolean): RulePart[] {
  if (typeof item === 'string') {
    const kept = splitPipes(item, inArray).filter(({ name }) => !isDefault(name));
    return kept.map(({ name, argument }) => (argument === undefined ? name : `${name}:${argument}`));
  }
  if (typeof item !== 'object' || item === null) return [item];
  if (Array.isArray(item)) return item.flatMap((inner) => withoutDefault(inner, true));
  if (PARTS in item) return withoutDefault(item[PARTS]() as FieldRules, true);
  const part = item as RulePart & object;
  if (!('kind' in part)) return [part];
  if (part.kind === 'call') return isDefault(part.rule) ? [] : [part];
  if (part.kind !== 'dynamic') return [part];
  // The planner knows a choice that it has seen before by its identity.
  const waived = new Map(part.branches?.map((branch) => [branch, waiveBranch(branch)]));
  return [
    {
      kind: 'dynamic',
      branches: [...waived.values()],
      choose(context) {
        const chosen = part.choose(context);
        return chosen === '' ? chosen : (waived.get(chosen) ?? waiveBranch(chosen));
      },
    },
  ];
}

/** One field's rules, applied only if the field is sent. */
function ifSent(rules: FieldRules): RuleObject {
  return ruleObject('sometimes', ...withoutDefault(rules, false));
}

/**
 * The same rules for a PATCH: any field may be left out, at any depth, and none gets a default. What is sent
 * is checked as before, and the rows of a list must be whole.
 *
 * @example
 * const patchProduct = partial(product);
 */
export function partial<const Rules extends RuleSet>(ruleSet: Rules): PartialRules<Rules>;
export function partial(ruleSet: RuleSet): RuleSet {
  return Object.fromEntries(
    Object.entries(ruleSet).map(([path, rules]) => [
      path,
      parsePath(path).includes(EACH) ? rules : ifSent(rules),
    ]),
  );
}
