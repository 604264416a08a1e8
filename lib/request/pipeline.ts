import { ErrorBag } from '../base/error-bag.js';
import { andThen, attempt } from '../base/maybe.js';
import { isContainer, isThenable, type Fields, type MaybePromise } from '../base/values.js';
import { Check } from './check.js';
import { hasMethods } from './request-class.js';
import { databaseFor } from './rules/database.js';
import { Declaration } from './rules/declaration.js';
import { withRuleClasses } from './rules/injector.js';

// What happens to a request, on every transport. A step that has nothing to wait for returns no promise.

type Step = (check: Check) => unknown;

/** Picks the language, gets the request class, and asks it. Any answer but `true` is a refusal. */
export function authorize(check: Check): unknown {
  if (check.authorized !== undefined) return undefined;
  return andThen(check.open(), () => {
    const { instance, context } = check;
    const answer =
      check.isTrusted || typeof instance?.authorize !== 'function' || instance.authorize(context);
    return andThen(answer, (late) => (check.authorized = late === true));
  });
}

function prepare({ instance, context, input }: Check): unknown {
  if (typeof instance?.prepare !== 'function' || input.isUnparsed) return undefined;
  const prepared = attempt(
    () => instance.prepare?.(context.input, context),
    (error) => {
      // A method that expects fields trips over a body such as `5`, which the rules will name.
      if (isContainer(context.input) || (Object(error) as Error).name !== 'TypeError') throw error;
    },
  );
  return andThen(prepared, (value) => value !== undefined && (context.input = value as Fields));
}

function wording(name: 'messages' | 'attributes'): Step {
  return ({ instance, context, options }) =>
    typeof instance?.[name] === 'function' &&
    andThen(instance[name](context), (own) => (options[name] = { ...own, ...options[name] }));
}

function rules(check: Check): unknown {
  const { declaration, context, input, options } = check;
  return andThen(declaration.rulesFor(check.instance, context), (returned) => {
    if (declaration.fixed === undefined && hasMethods(returned)) return handOver(check, returned);
    return withRuleClasses(() => {
      const checker = (check.checker = declaration.checkerOf(returned));
      const value = (check.checked = input.fit ? input.fit(context.input, checker) : context.input);
      if (value instanceof ErrorBag) return void (check.result = { valid: false, errors: value });
      options.database ??= databaseFor(check);
      const unprepared = context.input === input.value ? input : undefined;
      return andThen(checker.run(value, options, unprepared), (result) => void (check.result = result));
    });
  });
}

/** A class that `rules()` returns keeps its own methods, `authorize()` above all. */
function handOver(check: Check, returned: unknown): unknown {
  return andThen(Declaration.kept(returned, check.declaration.rulebook), (declaration) => {
    const inner = new Check(declaration, check.context, check.input, check.options, check.isTrusted);
    return andThen(runPipeline([inner]), () => check.adopt(inner));
  });
}

/** When only some fields were checked, there is no data to hand to it. */
function after(check: Check): unknown {
  const { instance, result, context, options } = check;
  if (typeof instance?.after !== 'function' || !result.valid || options.only) return undefined;
  const errors = new ErrorBag();
  return andThen(instance.after(result.data as never, errors, context), () => {
    if (errors.issues.length > 0) check.result = { valid: false, errors };
  });
}

const STEPS: readonly Step[] = [authorize, prepare, wording('messages'), wording('attributes'), rules, after];

/** Takes all of a request's checks through each step before the next. Gives `false` once one is refused. */
export function runPipeline(checks: readonly Check[], from = 0): MaybePromise<boolean> {
  for (let at = from; at < STEPS.length * checks.length; at++) {
    const check = checks[at % checks.length];
    const done = STEPS[Math.floor(at / checks.length)](check);
    if (isThenable(done))
      return andThen(done, () => check.authorized === true && runPipeline(checks, at + 1));
    if (check.authorized !== true) return false;
  }
  return true;
}
