import { RuleDefinitionError } from '../base/definition-error.js';
import type { RuleContext } from '../definition/context.js';
import {
  lateRuleObject,
  type FieldRules,
  type RuleObject,
  type TransformPart,
} from '../definition/rule-set.js';

export function transform<Value, Output>(
  change: (value: Value, context: RuleContext) => Output,
): RuleObject<''> {
  return lateRuleObject(() => {
    if (typeof change !== 'function') throw new RuleDefinitionError('Rule.transform() needs a function.');
    return [{ kind: 'transform', transform: change as TransformPart['transform'] }];
  });
}

export function message(rules: FieldRules, text: string): RuleObject<''> {
  return lateRuleObject(() => {
    if (typeof text !== 'string')
      throw new RuleDefinitionError('Rule.message() needs rules, then their message.');
    return [{ kind: 'message', rules, message: text }];
  });
}
