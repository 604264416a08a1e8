import { RuleDefinitionError } from '../../base/definition-error.js';
import { isContainer, isThenable, type Fields } from '../../base/values.js';
import type { RuleContext } from '../../definition/context.js';
import { ruleObject, type RuleObject } from '../../definition/rule-set.js';
import type { Several } from './arguments.js';
import { callRule, type Argument } from './text.js';

/** A method, so that a function may declare a narrower type for the input. */
type Predicate = { test(input: Fields, context: RuleContext): unknown }['test'];

/** Known now, or worked out for each value from the whole input. */
export type Condition = boolean | null | undefined | Predicate;

export function holds(condition: Condition, context?: RuleContext): boolean {
  const input = isContainer(context?.input) ? (context.input as Fields) : {};
  const answer = typeof condition === 'function' ? condition(input, context as RuleContext) : condition;
  if (!isThenable(answer)) return Boolean(answer);
  // The error below is the one to report; a rejection must not also end the process.
  answer.then(undefined, () => undefined);
  throw new RuleDefinitionError(
    'A condition must answer at once. Await it in an async rules() and pass the result.',
  );
}

export interface ConditionalBuilder<Text extends string> {
  (condition: Condition): RuleObject<Text>;
  (field: string, value: Several<Argument>[number], ...values: Several<Argument>): RuleObject<Text>;
}

/** The builder of a rule such as `required_if`, which takes a condition as well as the string's parameters. */
export function conditionalBuilder<Rule extends string, When extends 'if' | 'unless'>(
  rule: Rule,
  when: When,
): ConditionalBuilder<`${Rule}_${When}`> {
  return (condition: Condition | string, ...values: Several<Argument>) => {
    if (typeof condition === 'string') return callRule(`${rule}_${when}`, [condition, ...values]);
    const choose = (context?: RuleContext): string =>
      holds(condition, context) === (when === 'if') ? rule : '';
    if (typeof condition !== 'function') return ruleObject(choose());
    return ruleObject({ kind: 'dynamic', choose, onlyRequires: rule === 'required' });
  };
}
