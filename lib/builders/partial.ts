import { EACH } from '../base/path.js';
import { foldName } from '../definition/names.js';
import {
  isRuleSet,
  lateRuleObject,
  PARTS,
  ruleCall,
  ruleObject,
  type DynamicPart,
  type FieldRules,
  type RuleItem,
  type RuleObject,
  type RulePart,
  type RuleSet,
} from '../definition/rule-set.js';
import { partialRule } from '../rules/presence/partial.js';
import { parsePath } from '../syntax/path.js';
import { splitPipes } from '../syntax/pipes.js';
import type { PartialRules } from '../infer/facts.js';

function isDefault(rule: string | { readonly name: string }): boolean {
  return foldName(typeof rule === 'string' ? rule : rule.name) === 'default';
}

function waiveBranch(rules: FieldRules | RuleSet): FieldRules | RuleSet {
  return isRuleSet(rules) ? partial(rules) : withoutDefault(rules);
}

function waiveChoice({ choose, branches, onlyRequires }: DynamicPart): DynamicPart {
  // The planner knows a choice that it has seen before by its identity.
  const waived = new Map(branches?.map((branch) => [branch, waiveBranch(branch)]));
  return {
    kind: 'dynamic',
    onlyRequires,
    branches: [...waived.values()],
    choose(context) {
      const chosen = choose(context);
      const isPlain = typeof chosen === 'string' && !foldName(chosen).includes('default');
      return isPlain ? chosen : (waived.get(chosen) ?? waiveBranch(chosen));
    },
  };
}

function waivePart(part: RulePart): RulePart[] {
  if (typeof part === 'object' && 'kind' in part) {
    if (part.kind === 'call') return isDefault(part.rule) ? [] : [part];
    if (part.kind === 'message') return [{ ...part, rules: withoutDefault(part.rules) }];
    return [part.kind === 'dynamic' ? waiveChoice(part) : part];
  }
  return withoutDefault([part]);
}

/** A field's rules with no `default`, wherever among them it stands. */
function withoutDefault(rules: FieldRules, inArray = false): RuleItem[] {
  if (Array.isArray(rules)) return rules.flatMap((item: FieldRules) => withoutDefault(item, true));
  if (typeof rules === 'string') {
    const kept = splitPipes(rules, inArray).filter(({ name }) => !isDefault(name));
    return kept.map(({ name, argument }) => (argument === undefined ? name : `${name}:${argument}`));
  }
  const item = rules as RuleItem & object;
  if (!(PARTS in Object(item))) return [item];
  return [lateRuleObject(() => (item as RuleObject)[PARTS]().flatMap(waivePart))];
}

/** One field's rules for a PATCH, which may leave it out. */
export function partialField(rules: FieldRules): RuleItem[] {
  return [ruleObject(ruleCall(partialRule)), ...withoutDefault(rules)];
}

/**
 * The same rules for a PATCH: any field may be left out, at any depth, and none gets a default. What is sent
 * is checked as before, and the rows of a list must be whole. A requirement that a sent value triggers still holds.
 *
 * @example
 * const patchProduct = partial(product);
 */
export function partial<const Rules extends RuleSet>(ruleSet: Rules): PartialRules<Rules>;
export function partial(ruleSet: RuleSet): RuleSet {
  return Object.fromEntries(
    Object.entries(ruleSet).map(([path, rules]) => [
      path,
      parsePath(path).includes(EACH) ? rules : ruleObject(...partialField(rules)),
    ]),
  );
}
