import { ErrorBag } from '../base/error-bag.js';
import { andThen, attempt } from '../base/maybe.js';
import type { Result } from '../base/result.js';
import { isContainer, isThenable, type Fields, type MaybePromise } from '../base/values.js';
import { watchReads } from '../host/read-watch.js';
import { InputCheck } from './check.js';
import { hasMethods } from './request-class.js';
import { databaseFor } from './database.js';
import { Declaration } from './rules/declaration.js';
import { withRuleClasses } from './rules/injector.js';

// What happens to a request, on every transport. A step that has nothing to wait for returns no promise.

type Step = (check: InputCheck) => unknown;

/** Any answer but `true` is a refusal. */
function authorize(check: InputCheck): unknown {
  const opening = check.open();
  if (opening) return opening.then(() => authorize(check));
  if (check.authorized !== undefined) return undefined;
  const { instance, context, isTrusted } = check;
  if (isTrusted || typeof instance?.authorize !== 'function') return (check.authorized = true);
  return andThen(instance.authorize(context), (answer) => (check.authorized = answer === true));
}

/** A record that is not there ends the request. The rules get the record through their options. */
function storedRecord(check: InputCheck): unknown {
  const { instance, context, options } = check;
  if (typeof instance?.storedRecord !== 'function' || check.record === 'given') return undefined;
  return andThen(instance.storedRecord(context), (record) => {
    if (record === undefined || record === null) check.record = 'missing';
    else context.stored = options.stored = record;
  });
}

function prepare({ instance, context, input }: InputCheck): unknown {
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

function rules(check: InputCheck): unknown {
  const { declaration, instance, context } = check;
  if (declaration.fixed) return validate(check, undefined);
  const returned = declaration.rulesFor(instance, context);
  return isThenable(returned) ? andThen(returned, (late) => apply(check, late)) : apply(check, returned);
}

function apply(check: InputCheck, returned: unknown): unknown {
  return hasMethods(returned) ? handOver(check, returned) : validate(check, returned);
}

function validate(check: InputCheck, returned: unknown): unknown {
  const result = withRuleClasses(() => verdict(check, returned));
  return isThenable(result) ? result.then((late) => (check.result = late)) : void (check.result = result);
}

function verdict(check: InputCheck, returned: unknown): MaybePromise<Result<unknown>> {
  const { declaration, context, input, options } = check;
  const checker = (check.checker = declaration.checkerOf(returned));
  if (!check.hasRules && declaration.rulebook.options.unknown !== 'keep') return { valid: true, data: {} };
  const value = (check.checked = input.fit ? input.fit(context.input, checker) : context.input);
  if (input.fit && value instanceof ErrorBag) return { valid: false, errors: value };
  options.database ??= databaseFor(check);
  return checker.run(value, options, context.input === input.value ? input : undefined);
}

/** A class that `rules()` returns keeps its own methods, `authorize()` above all. */
function handOver(check: InputCheck, returned: unknown): unknown {
  return andThen(Declaration.kept(returned, check.declaration.rulebook), (declaration) => {
    const inner = new InputCheck(declaration, check.context, check.input, check.options, check.isTrusted);
    inner.record = check.record;
    return andThen(runPipeline([inner]), () => check.adopt(inner));
  });
}

/** When only some fields were checked, there is no data to hand to it. */
function after(check: InputCheck): unknown {
  const { instance, result, context, options } = check;
  if (typeof instance?.after !== 'function' || !result.valid || options.only) return undefined;
  const errors = new ErrorBag();
  return andThen(instance.after(result.data as never, errors, context), () => {
    if (errors.issues.length > 0) check.result = { valid: false, errors };
  });
}

const STEPS: readonly Step[] = [
  authorize,
  storedRecord,
  prepare,
  wording('messages'),
  wording('attributes'),
  rules,
  after,
];
const SHORT: readonly Step[] = [authorize, rules];

/** Most routes need no other step, and every call is paid for on each request. */
function isShort({ provider, members }: Declaration): boolean {
  if (!members) return !provider;
  return !(
    members.storedRecord ||
    members.prepare ||
    members.messages ||
    members.attributes ||
    members.after
  );
}

/** Takes all checks through each step before the next. */
function runSteps(checks: readonly InputCheck[], steps: readonly Step[], from = 0): MaybePromise<boolean> {
  for (let at = from; at < steps.length * checks.length; at++) {
    const check = checks[at % checks.length];
    const done = steps[Math.floor(at / checks.length)](check);
    if (isThenable(done)) return andThen(done, () => check.isAdmitted && runSteps(checks, steps, at + 1));
    if (!check.isAdmitted) return false;
  }
  return true;
}

/** A record is looked up by the path, so an id that fails its rules must not reach `storedRecord()`. */
function runPathFirst(checks: readonly InputCheck[]): MaybePromise<boolean> {
  const findsRecord = ({ instance }: InputCheck): boolean => typeof instance?.storedRecord === 'function';
  if (!checks.some(findsRecord)) return runSteps(checks, STEPS);
  const path = checks.filter((check) => check.input.source === 'params' && !findsRecord(check));
  const others = checks.filter((check) => !path.includes(check));
  return andThen(
    runSteps(path, STEPS),
    (isAdmitted) => isAdmitted && (path.some(({ result }) => !result.valid) || runSteps(others, STEPS)),
  );
}

/** Runs all of a request's checks. Gives `false` for a 403 or a 404. */
export function runPipeline(checks: readonly InputCheck[]): MaybePromise<boolean> {
  if (checks.length === 1) return runSteps(checks, isShort(checks[0].declaration) ? SHORT : STEPS);
  return andThen(runSteps(checks, [authorize]), (isAdmitted) => isAdmitted && runPathFirst(checks));
}

/**
 * Asks `authorize()` before the input is there: a form that is not parsed yet, or the messages of a stream. Gives
 * `false` if it looked for the input, in which case its answer counts for nothing. `unread` is where it could look.
 */
export async function authorizeEarly(
  checks: readonly InputCheck[],
  unread: readonly (readonly [holder: object, keys: readonly string[]])[],
): Promise<boolean> {
  let needsInput = false;
  const watches = unread.map(([holder, keys]) => watchReads(holder, keys, () => void (needsInput = true)));
  try {
    for (const check of checks) {
      await authorize(check);
      if (!check.authorized) break;
    }
  } catch (error) {
    if (!needsInput) throw error;
  } finally {
    for (const stop of watches) stop();
  }
  return !needsInput;
}
