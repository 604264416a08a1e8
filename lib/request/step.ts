import { ErrorBag } from '../base/error-bag.js';
import type { Result } from '../base/result.js';
import { isContainer, type Fields, type MaybePromise } from '../base/values.js';
import type { ValidateOptions } from '../validator/options.js';
import type { Context } from './context.js';
import { andThen, attempt } from './maybe.js';
import type { RequestClass } from './request-class.js';
import type { Checker } from './rulebook.js';

/** One input on its way through one declaration. */
export interface Step {
  readonly context: Context;
  readonly hooks: RequestClass | undefined;
  readonly options: ValidateOptions;
  /** Whether `authorize()` has a say. It has none over data that is given to the service. */
  readonly isRequest: boolean;
  /** The rules that it met. */
  checker?: Checker;
}

/** The result of a request that was refused only once its rules were known. */
export const REFUSED: Result<never> = { valid: false, errors: new ErrorBag() };

export function isAuthorized({ hooks, context }: Step): MaybePromise<boolean> {
  return (
    typeof hooks?.authorize !== 'function' || andThen(hooks.authorize(context), (answer) => answer === true)
  );
}

function prepareInput(hooks: RequestClass, context: Context): MaybePromise<void> {
  const prepared = attempt(
    () => hooks.prepare?.(context.input, context),
    (error) => {
      // A method that expects fields trips over a body such as `5`, which the rules will name.
      if (isContainer(context.input) || (Object(error) as Error).name !== 'TypeError') throw error;
    },
  );
  return andThen(prepared, (input) => {
    if (input !== undefined) context.input = input as Fields;
  });
}

function word(hooks: RequestClass, name: 'messages' | 'attributes', step: Step): MaybePromise<void> {
  const { context, options } = step;
  if (typeof hooks[name] !== 'function') return undefined;
  return andThen(hooks[name](context), (own) => {
    options[name] = options[name] ? { ...own, ...options[name] } : own;
  });
}

/** Runs the methods that come before the rules. */
export function prepare(hooks: RequestClass, step: Step): MaybePromise<void> {
  const prepared = typeof hooks.prepare === 'function' ? prepareInput(hooks, step.context) : undefined;
  return andThen(prepared, () =>
    andThen(word(hooks, 'messages', step), () => word(hooks, 'attributes', step)),
  );
}

export function after(
  hooks: RequestClass,
  passed: Result<unknown>,
  step: Step,
): MaybePromise<Result<unknown>> {
  const errors = new ErrorBag();
  return andThen(hooks.after?.(passed.data as never, errors, step.context), (): Result<unknown> =>
    errors.issues.length > 0 ? { valid: false, errors } : passed,
  );
}
