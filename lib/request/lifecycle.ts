import { RuleDefinitionError } from '../base/definition-error.js';
import { ErrorBag } from '../base/error-bag.js';
import type { Result } from '../base/result.js';
import { isRecord, type MaybePromise } from '../base/values.js';
import { localize, type Context } from './context.js';
import type { Host } from './host.js';
import { andThen, inTurn } from './maybe.js';
import { assertNeedsMet } from './needs.js';
import { SOURCES, type RuleBaseOptions, type Source, type ValidateRequestOptions } from './options.js';
import { probe, type Probe } from './probe.js';
import { RequestRules } from './request-rules.js';
import type { Rulebook } from './rulebook.js';
import { isAuthorized, REFUSED, type Step } from './step.js';

/** Rules for one source of a handler's input, as they stand once the app has booted. */
export interface Declaration extends Probe {
  /** What was declared. */
  readonly source: unknown;
  readonly options: ValidateRequestOptions;
  readonly rules: RequestRules;
}

/** The input that one declaration checks. */
export interface Input {
  readonly declaration: Declaration;
  readonly source: Source;
  readonly value: unknown;
  /** Whether it is a query string or a form. */
  readonly form: boolean;
}

export interface Checked {
  readonly input: Input;
  readonly step: Step;
  readonly result: Result<unknown>;
}

/** What came of an authorized request. */
export interface Outcome {
  readonly context: Context;
  readonly checks: readonly Checked[];
  /** The data or the errors of all sources together. */
  readonly result: Result<unknown>;
}

/** Puts the place of a declaration in front of a mistake in it. */
export function locate(error: unknown, place: string, source?: unknown): unknown {
  if (!(error instanceof RuleDefinitionError)) return error;
  const name = typeof source === 'function' && source.name ? `${source.name} on ` : '';
  return new RuleDefinitionError(`${name}${place}: ${error.message}`, { cause: error.cause });
}

export function declare(
  source: unknown,
  options: ValidateRequestOptions,
  rulebook: Rulebook,
  host: Host,
): MaybePromise<Declaration> {
  if (options.source !== undefined && !SOURCES.includes(options.source)) {
    throw new RuleDefinitionError(`"${options.source}" is no source. Use one of ${SOURCES.join(', ')}.`);
  }
  if (options.onFail !== undefined && options.onFail !== 'throw' && options.onFail !== 'continue') {
    throw new RuleDefinitionError(`onFail is "throw" or "continue", not "${String(options.onFail)}".`);
  }
  // Every request has headers, and every route its own parameters, that the rules do not speak of.
  const isOpen = options.source === 'headers' || options.source === 'params';
  const own = isOpen && rulebook.options.unknown === 'reject' ? rulebook.with('strip') : rulebook;
  return andThen(RequestRules.from(source, own, host), (rules) =>
    andThen(probe(rules), (found) => {
      assertNeedsMet((found.checker ?? found.outline)?.schema);
      return { source, options, rules, ...found };
    }),
  );
}

/** One object from the data of several sources. The path wins over the body, as `authorize()` judged by it. */
function mergeData(checks: readonly Checked[]): unknown {
  const ranked = SOURCES.flatMap((source) => checks.filter(({ input }) => input.source === source));
  const all = ranked.map(({ result }) => result.data);
  const list = all.find(Array.isArray);
  if (list) return list;
  const dto = all.findLast((data) => isRecord(data) && Object.getPrototypeOf(data) !== Object.prototype);
  const descriptors = all
    .filter(isRecord)
    .map((data) => Object.entries(Object.getOwnPropertyDescriptors(data)));
  return Object.create(Object.getPrototypeOf(dto ?? {}), Object.fromEntries(descriptors.flat()));
}

function merge(checks: readonly Checked[]): Result<unknown> {
  if (checks.length === 1) return checks[0].result;
  const bags = checks.flatMap(({ result }) => result.errors ?? []);
  if (bags.length === 0) return { valid: true, data: mergeData(checks) };
  const truncated = bags.some((bag) => bag.truncated);
  return {
    valid: false,
    errors: new ErrorBag(
      bags.flatMap((bag) => bag.issues),
      truncated,
    ),
  };
}

/** Asks every `authorize()`. Gives each input's step, or nothing if one of them refuses. */
export function admit(
  context: Context,
  inputs: readonly Input[],
  options: RuleBaseOptions,
  only?: readonly string[],
): MaybePromise<Step[] | undefined> {
  const { request, user } = context;
  let allowed = true;
  context.input = inputs[0].value as Context['input'];
  const steps = andThen(localize(context, options), ({ locale }) =>
    inTurn(inputs, (input) =>
      andThen(input.declaration.rules.supplier?.get(request), (hooks) => {
        const step: Step = {
          context: inputs.length === 1 ? context : context.with(input.value),
          hooks,
          options: { locale, user, request, form: input.form, only },
          isRequest: true,
          checker: undefined,
        };
        return andThen(allowed && isAuthorized(step), (answer) => {
          allowed = answer;
          return step;
        });
      }),
    ),
  );
  return andThen(steps, (all) => (allowed ? all : undefined));
}

/** Authorizes a request and then validates each of its inputs. Gives nothing if it is not authorized. */
export function checkRequest(
  context: Context,
  inputs: readonly Input[],
  options: RuleBaseOptions,
  only?: readonly string[],
): MaybePromise<Outcome | undefined> {
  return andThen(admit(context, inputs, options, only), (steps) => {
    if (steps === undefined) return undefined;
    let index = 0;
    const checked = inTurn(inputs, (input) => {
      const step = steps[index++];
      return andThen(input.declaration.rules.validate(step), (result) => ({ input, step, result }));
    });
    return andThen(checked, (checks) =>
      checks.some(({ result }) => result === REFUSED)
        ? undefined
        : { context, checks, result: merge(checks) },
    );
  });
}

/** Whether the handler runs. */
export function proceeds({ result, checks }: Outcome): boolean {
  return (
    result.valid ||
    checks.every((each) => each.result.valid || each.input.declaration.options.onFail === 'continue')
  );
}
