import { RuleDefinitionError } from '../base/definition-error.js';
import {
  isRuleSet,
  PARTS,
  type FieldRules,
  type NestedPart,
  type RulePart,
  type RuleSet,
  type VariantPart,
} from '../definition/rule-set.js';

/** An object that a property's rules describe. */
export interface Nesting {
  /** `undefined` where it is wrongly written, which the planner reports with its field. */
  readonly part: NestedPart | VariantPart | undefined;
  /** Whether it stands among the property's own rules, in `Rule.each`, or among the options of `Rule.anyOf`. */
  readonly place: 'own' | 'each' | 'option';
}

/** The shapes and variants among a property's rules. */
export function nestingsIn(
  rules: FieldRules | RuleSet | RulePart,
  place: Nesting['place'] = 'own',
): Nesting[] {
  if (typeof rules !== 'object' || rules === null) return [];
  if (Array.isArray(rules)) return rules.flatMap((item) => nestingsIn(item, place));
  if (PARTS in rules) {
    try {
      return rules[PARTS]().flatMap((part) => nestingsIn(part, place));
    } catch (error) {
      if (error instanceof RuleDefinitionError) return [{ part: undefined, place }];
      throw error;
    }
  }
  const part = rules as Extract<RulePart, { kind: string }>;
  if (part.kind === 'nested' || part.kind === 'variant') return [{ part, place }];
  if (part.kind === 'message') return nestingsIn(part.rules, place);
  if (part.kind === 'each') return nestingsIn(part.rules, place === 'own' ? 'each' : place);
  if (part.kind !== 'anyOf') return [];
  return nestingsIn(part.options.filter((option) => !isRuleSet(option)) as FieldRules, 'option');
}
