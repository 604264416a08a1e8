import { ErrorBag } from '../base/error-bag.js';
import type { Result } from '../base/result.js';
import { isRecord, isThenable } from '../base/values.js';
import type { ValidateOptions } from '../validator/options.js';
import { localize, type Context } from './context.js';
import { SOURCES } from './options.js';
import type { RequestClass } from './request-class.js';
import type { Checker, Input } from './rules/checker.js';
import type { Declaration } from './rules/declaration.js';

const UNCHECKED: Result<never> = { valid: false, errors: new ErrorBag() };

/** One input of one request, on its way through the pipeline. */
export class Check {
  instance: RequestClass | undefined;
  authorized: boolean | undefined;
  checker: Checker | undefined;
  /** What the rules were given. */
  checked: unknown;
  result: Result<unknown> = UNCHECKED;
  /** The check of a class that `rules()` returned. */
  inner: Check | undefined;
  #isOpen = false;

  /** `isTrusted` is for data that is no request, over which `authorize()` has no say. */
  constructor(
    readonly declaration: Declaration,
    readonly context: Context,
    public input: Input,
    readonly options: ValidateOptions,
    readonly isTrusted = false,
  ) {}

  /** Finds the request's language and the instance of its request class, once. */
  open(): PromiseLike<unknown> | undefined {
    if (this.#isOpen) return undefined;
    const { declaration, context, options } = this;
    const locale = options.locale ?? localize(context, declaration.rulebook.options);
    if (typeof locale !== 'string') return locale.then((late) => ((options.locale = late), this.open()));
    options.locale = context.locale = locale;
    const instance = declaration.provider?.get(context.request);
    return isThenable(instance) ? instance.then((late) => this.#opened(late)) : this.#opened(instance);
  }

  #opened(instance: RequestClass | undefined): undefined {
    this.instance = instance;
    this.#isOpen = true;
  }

  /** Errors as the client is told them: under the input's own name, where it is a part of what was sent. */
  reported(errors: ErrorBag): ErrorBag {
    const { under } = this.input;
    if (under === undefined) return errors;
    const moved = errors.issues.map(({ path, rule, params, message }) => ({
      path: path ? `${under}.${path}` : under,
      rule,
      params,
      message,
    }));
    return new ErrorBag(moved, errors.truncated);
  }

  adopt(inner: Check): void {
    const { authorized, checker, checked, result } = inner;
    Object.assign(this, { inner, authorized, checker, checked, result });
  }
}

/** A check of a request's input. */
export function checkOf(
  declaration: Declaration,
  context: Context,
  input: Input,
  only?: readonly string[],
): Check {
  context.input = input.value as Context['input'];
  const { user, request } = context;
  const options = { locale: undefined, user, request, form: input.form, only, database: undefined };
  return new Check(declaration, context, input, options);
}

/** One object from the data of several checks. The path wins over the body, as `authorize()` judged by it. */
export function mergeData(checks: readonly Check[]): unknown {
  if (checks.length === 1) return checks[0].result.data;
  const rank = ({ input }: Check): number => SOURCES.indexOf(input.source);
  const all = checks.toSorted((a, b) => rank(a) - rank(b)).map(({ result }) => result.data);
  const list = all.find(Array.isArray);
  if (list) return list;
  const records = all.filter(isRecord);
  const dto = records.findLast((data) => Object.getPrototypeOf(data) !== Object.prototype);
  const fields = records.flatMap((data) => Object.entries(Object.getOwnPropertyDescriptors(data)));
  return Object.create(Object.getPrototypeOf(dto ?? {}), Object.fromEntries(fields));
}

/** The data or the errors of all checks together. */
export function resultOf(checks: readonly Check[]): Result<unknown> {
  if (checks.length === 1) return checks[0].result;
  const bags = checks.flatMap(({ result }) => result.errors ?? []);
  if (bags.length === 0) return { valid: true, data: mergeData(checks) };
  const issues = bags.flatMap((bag) => bag.issues);
  const truncated = bags.some((bag) => bag.truncated);
  return { valid: false, errors: bags.length === 1 ? bags[0] : new ErrorBag(issues, truncated) };
}

/** Whether the handler runs. */
export function proceeds(checks: readonly Check[]): boolean {
  return checks.every(({ result, declaration }) => result.valid || declaration.options.onFail === 'continue');
}
