import { ErrorBag } from '../base/error-bag.js';
import type { Result } from '../base/result.js';
import { isRecord, isThenable, setOwn } from '../base/values.js';
import type { ValidateOptions } from '../validator/options.js';
import { localize } from './context.js';
import type { Context } from './input/context.js';
import { SOURCES, type Source } from './options.js';
import type { RequestClass } from './request-class.js';
import type { Checker, Input } from './rules/checker.js';
import type { Declaration } from './rules/declaration.js';

const UNCHECKED: Result<never> = { valid: false, errors: new ErrorBag() };

/** Rules whose fields cannot be listed, such as `*` or a variant, are taken to name every field. */
export function namesField(checker: Checker, field: string, source: Source): boolean {
  const { fields, parts } = checker;
  const { each, variant, resolve } = (parts ? undefined : checker.schema?.plan) ?? {};
  if (!fields || each || variant || resolve) return true;
  const wanted = field.toLowerCase();
  return source === 'headers' ? fields.some((name) => name.toLowerCase() === wanted) : fields.includes(field);
}

/** One input of one request, on its way through the pipeline. */
export class InputCheck {
  instance: RequestClass | undefined;
  authorized: boolean | undefined;
  /** `'given'` where the caller brought the stored record, so that `storedRecord()` is not asked. */
  record: 'given' | 'missing' | undefined;
  /** Where its output goes in the source, if it checks only what is under one key. */
  key: string | undefined;
  checker: Checker | undefined;
  /** What the rules were given. */
  checked: unknown;
  result: Result<unknown> = UNCHECKED;
  /** The check of a class that `rules()` returned. */
  inner: InputCheck | undefined;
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

  /** Whether the request may go on to the rules. If not, it is a 403 or a 404. */
  get isAdmitted(): boolean {
    return this.authorized === true && this.record !== 'missing';
  }

  /** A request class with no `rules()` only decides who may call. It leaves the input as it was sent. */
  get hasRules(): boolean {
    if (this.inner) return this.inner.hasRules;
    return this.declaration.fixed !== undefined || typeof this.instance?.rules === 'function';
  }

  /** Whether this request's rules decide what a field of the source holds. */
  names(field: string): boolean {
    if (this.key !== undefined) return this.key === field;
    return this.hasRules && (!this.checker || namesField(this.checker, field, this.input.source));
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

  adopt(inner: InputCheck): void {
    const { authorized, record, checker, checked, result } = inner;
    Object.assign(this, { inner, authorized, record, checker, checked, result });
  }
}

/** A check of a request's input. */
export function checkOf(
  declaration: Declaration,
  context: Context,
  input: Input,
  only?: readonly string[],
): InputCheck {
  context.input = input.value as Context['input'];
  const { user, request } = context;
  const options = { locale: undefined, user, request, form: input.form, only, database: undefined };
  return new InputCheck(declaration, context, input, options);
}

/** One object from the output of several checks. The path wins over the body, as `authorize()` judged by it. */
export function mergeData(checks: readonly InputCheck[]): unknown {
  const rank = ({ input }: InputCheck): number => SOURCES.indexOf(input.source);
  const all = checks
    .toSorted((a, b) => rank(a) - rank(b))
    .map(({ key, result }) => (key === undefined ? result.data : { [key]: result.data }));
  if (all.length === 1) return all[0];
  const list = all.find(Array.isArray);
  if (list) return list;
  const records = all.filter(isRecord);
  const dto = records.findLast((data) => Object.getPrototypeOf(data) !== Object.prototype);
  const fields = records.flatMap((data) => Object.entries(Object.getOwnPropertyDescriptors(data)));
  return Object.create(Object.getPrototypeOf(dto ?? {}), Object.fromEntries(fields));
}

/** Fields of a source that parameters take as they were sent, wherever the rules do not name them. */
export type KeptFields = readonly string[] | 'all';

/** What a source holds once its checks have run: their output, and the fields that are kept as they were sent. */
export function sourceAfter(
  checks: readonly InputCheck[],
  sent: unknown,
  kept: KeptFields | undefined,
): unknown {
  const [first] = checks;
  if (checks.length === 1 && !kept && first.key === undefined && first.hasRules) return first.result.data;
  const ruled = checks.filter(({ hasRules }) => hasRules);
  if (ruled.length === 0) return sent;
  const data = mergeData(ruled) ?? {};
  if (!kept || !isRecord(sent) || !isRecord(data)) return data;
  const all = Object.create(Object.getPrototypeOf(data), Object.getOwnPropertyDescriptors(data));
  for (const key of Object.keys(sent)) {
    // A query parser may leave `tags[]` as one key.
    const names = [key, key.split('[')[0]];
    const isKept = kept === 'all' || names.some((name) => kept.includes(name));
    const isNamed = (name: string): boolean =>
      Object.hasOwn(data, name) || ruled.some((each) => each.names(name));
    if (isKept && !names.some(isNamed)) setOwn(all, key, sent[key]);
  }
  return all;
}

/** The data or the errors of all checks together. */
export function resultOf(all: readonly InputCheck[]): Result<unknown> {
  if (all.length === 1 && all[0].input.under === undefined) return all[0].result;
  const bags = all.flatMap((check) => (check.result.valid ? [] : check.reported(check.result.errors)));
  if (bags.length === 0) {
    const ruled = all.filter(({ hasRules }) => hasRules);
    return ruled.length > 1 ? { valid: true, data: mergeData(ruled) } : (ruled[0] ?? all[0]).result;
  }
  const issues = bags.flatMap((bag) => bag.issues);
  const truncated = bags.some((bag) => bag.truncated);
  return { valid: false, errors: bags.length === 1 ? bags[0] : new ErrorBag(issues, truncated) };
}

/** Whether the handler runs. */
export function proceeds(checks: readonly InputCheck[]): boolean {
  return checks.every(({ result, declaration }) => result.valid || declaration.options.onFail === 'continue');
}
