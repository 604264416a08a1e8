import { isAsyncFunction, isThenable } from '../../base/values.js';
import type { AnyRule } from '../../definition/rule.js';
import type { RuleClosure } from '../../definition/rule-set.js';

/** What a closure passed to `fail`, standing in for a verdict of `false`. */
export class Objections {
  constructor(readonly messages: readonly (string | undefined)[]) {}
}

export const closureRule: AnyRule = {
  name: 'custom',
  message: 'The :attribute field is not valid.',
  parse: (_params, _field, closure) => closure,
  isAsync: isAsyncFunction,
  passes(value, closure, context) {
    const messages: (string | undefined)[] = [];
    const outcome = (closure as RuleClosure)(value, (message) => void messages.push(message), context);
    const verdict = (): boolean => (messages.length === 0 || new Objections(messages)) as boolean;
    return isThenable(outcome) ? Promise.resolve(outcome).then(verdict) : verdict();
  },
};
