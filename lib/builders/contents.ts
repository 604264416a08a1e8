import { RuleDefinitionError } from '../base/definition-error.js';
import { isRecord } from '../base/values.js';
import {
  lateRuleObject,
  ruleObject,
  type FieldRules,
  type RuleObject,
  type RuleSet,
  type VariantPart,
} from '../definition/rule-set.js';
import { nestedPart, withShapes } from './nested.js';

export function shape(source: object): RuleObject<''> {
  return lateRuleObject(() => [nestedPart(source, 'Rule.shape()')]);
}

function variantPart(tag: unknown, sources: unknown): VariantPart {
  if (typeof tag !== 'string' || tag === '') {
    throw new RuleDefinitionError('Rule.variant() needs the name of the field that holds the tag.');
  }
  const entries = isRecord(sources) ? Object.entries(sources) : [];
  if (entries.length === 0) {
    throw new RuleDefinitionError(`Rule.variant() needs a rule set or a DTO for at least one "${tag}".`);
  }
  if (entries.some(([value]) => value.trim() === '')) {
    throw new RuleDefinitionError(`Rule.variant() has a blank "${tag}", which would count as missing.`);
  }
  const options = entries.map(
    ([value, source]) => [value, nestedPart(source, `The variant "${value}"`)] as const,
  );
  return { kind: 'variant', tag, options: new Map(options) };
}

export function variant(tag: string, options: object): RuleObject<''> {
  let part: VariantPart | undefined;
  return lateRuleObject(() => [(part ??= variantPart(tag, options))]);
}

export function each(rules: FieldRules | RuleSet): RuleObject<''> {
  return ruleObject({ kind: 'each', rules: withShapes(rules) });
}

export function keys(rules: FieldRules): RuleObject<''> {
  return ruleObject({ kind: 'keys', rules });
}
