import { RuleDefinitionError } from '../base/definition-error.js';
import type { RuleContext } from '../definition/context.js';
import {
  lateRuleObject,
  type FieldRules,
  type RuleObject,
  type TransformPart,
} from '../definition/rule-set.js';
import type { CheckedField } from '../infer/check.js';
import type { Flat } from '../infer/cost.js';
import type { Choice, Transformed } from '../infer/marks.js';

/**
 * Changes a value that has passed all its rules. What the function returns is the field's output and its type.
 *
 * @example
 * rules({ cents: ['required|decimal:2', Rule.transform((text: string) => Math.round(Number(text) * 100))] });
 */
export function transform<Value, Output>(
  change: (value: Value, context: RuleContext) => Output,
): RuleObject<'', Flat<Transformed<Value, Output>>> {
  return lateRuleObject(() => {
    if (typeof change !== 'function') throw new RuleDefinitionError('Rule.transform() needs a function.');
    return [{ kind: 'transform', transform: change as TransformPart['transform'] }];
  });
}

/**
 * Rules that fail with this message. It has the placeholders that their own messages have.
 *
 * @example
 * rules({ password: ['required', Rule.message('min:8', 'Use :min characters or more.')] });
 */
export function message<const Rules extends FieldRules>(
  rules: CheckedField<Rules>,
  text: string,
): RuleObject<'', Flat<Choice<Rules>>> {
  return lateRuleObject(() => {
    if (typeof text !== 'string')
      throw new RuleDefinitionError('Rule.message() needs rules, then their message.');
    return [{ kind: 'message', rules: rules as FieldRules, message: text }];
  });
}
