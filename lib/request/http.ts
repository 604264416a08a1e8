import { ErrorBag } from '../base/error-bag.js';
import { andThen, attempt } from '../base/maybe.js';
import { getOwn, isRecord, isThenable, type MaybePromise } from '../base/values.js';
import { checkOf, mergeData, type Check } from './check.js';
import { Context, type Incoming } from './context.js';
import { NO_BODY, readBody, type Body } from './input/body.js';
import { readInput, replaceInput, sourcesIn, type Place } from './input/input.js';
import { discardUploads } from './input/uploads/stored.js';
import type { Source } from './options.js';
import type { Trial } from './output/precognition.js';
import { runPipeline } from './pipeline.js';
import type { Checker, Input } from './rules/checker.js';
import type { Declaration } from './rules/declaration.js';

/** A parameter of the handler that takes input which no declaration checks. */
export interface RawParameter {
  readonly source: Source;
  readonly field: string | undefined;
}

/** A declaration, and where in a request its input is. */
export interface Placed {
  readonly declaration: Declaration;
  readonly place: Place;
  /** These may get nothing under a name that the rules cover. */
  readonly raw?: readonly RawParameter[];
  /** Fields that another declaration takes from the same place, and that this one must not refuse as unknown. */
  readonly beside?: readonly string[];
}

/** Refuses a field that was sent where it would reach the handler without meeting its rules. */
function barringRaw(input: Input, { raw = [], declaration }: Placed, context: Context): Input {
  const isSent = (name: string, { source, field }: RawParameter): boolean => {
    const key = source === 'headers' ? name.toLowerCase() : name;
    if (field !== undefined && (source === 'headers' ? field.toLowerCase() : field) !== key) return false;
    return (
      getOwn(source === 'body' ? (context.request as Incoming).body : context[source], key) !== undefined
    );
  };
  const fit = (value: unknown, checker: Checker): unknown => {
    const strays = checker.fields?.filter((name) => raw.some((parameter) => isSent(name, parameter)));
    if (!strays?.length) return input.fit ? input.fit(value, checker) : value;
    return new ErrorBag(
      strays.map((name) => declaration.rulebook.issueAt(name, 'missing', true, context.locale)),
    );
  };
  return {
    source: input.source,
    value: input.value,
    sent: input.sent,
    form: input.form,
    isUnparsed: input.isUnparsed,
    fit,
  };
}

function without(input: Input, names: readonly string[]): Input {
  if (!isRecord(input.value)) return input;
  return {
    ...input,
    value: Object.fromEntries(Object.entries(input.value).filter(([key]) => !names.includes(key))),
  };
}

/** One HTTP request and its checks. */
export class HttpRequest {
  readonly checks: readonly Check[];

  constructor(
    readonly request: Incoming,
    readonly placed: readonly Placed[],
    readonly trial: Trial | undefined,
  ) {
    const context = new Context(request);
    const unread: Input = { source: 'body', value: NO_BODY.value };
    this.checks = placed.map(({ declaration }, index) =>
      checkOf(declaration, index === 0 ? context : context.copy(), unread, trial?.only),
    );
  }

  /** Gives each check its input. Until there is a body, those of the body have an empty one. */
  read(body: Body = NO_BODY): void {
    for (let index = 0; index < this.checks.length; index++) {
      const check = this.checks[index];
      const placed = this.placed[index];
      const all = readInput(placed.place, check.context, body, check.declaration.rulebook);
      const input = placed.beside ? without(all, placed.beside) : all;
      check.input = placed.raw ? barringRaw(input, placed, check.context) : input;
      check.context.input = input.value as Context['input'];
      check.options.form = input.form;
    }
  }

  /**
   * Runs the pipeline, and gives `false` for a refusal. Valid input is replaced with the output. The temporary
   * files of any other request are removed.
   */
  run(): MaybePromise<boolean> {
    const { request } = this;
    // Reading a form may consume it, so it is left to a handler whose rules do not ask for it.
    const isLeft = request.body === undefined && !this.placed.some(wantsBody);
    const body = isLeft ? NO_BODY : readBody(request);
    if (!isThenable(body) && body.files.length === 0) return this.check(body);
    return andThen(body, (form) => this.checkWithFiles(form));
  }

  get isAuthorized(): boolean {
    return this.checks.every(
      ({ authorized, checker, declaration }) => authorized && (checker ?? declaration.fixed),
    );
  }

  /** Whether an `authorize()` may be left to ask. A class that `rules()` returns can have one too. */
  get mayRefuse(): boolean {
    return this.checks.some(
      ({ authorized, declaration }) => declaration.provider && !(authorized && declaration.fixed),
    );
  }

  private get goesOn(): boolean {
    return this.trial === undefined && this.checks.every(({ result }) => result.valid);
  }

  /** A file that `parse_json` has turned into a value is out of the handler's sight. */
  private parses(name: string): boolean {
    return this.checks.some(
      ({ checker, input }) =>
        input.source === 'body' &&
        checker?.schema?.plan.children.some(({ key, field }) => key === name && field.has('parse_json')),
    );
  }

  private check(body: Body): MaybePromise<boolean> {
    this.read(body);
    const allowed = runPipeline(this.checks);
    return isThenable(allowed) ? allowed.then((late) => this.conclude(late)) : this.conclude(allowed);
  }

  private checkWithFiles(body: Body): MaybePromise<boolean> {
    const discard = (files = body.files): Promise<void> => discardUploads(files);
    const checked = attempt(
      () => this.check(body),
      (error) => discard().then(() => Promise.reject(error)),
    );
    return andThen(checked, (allowed) => {
      const spare = allowed && this.goesOn ? body.files.filter(([name]) => this.parses(name)) : body.files;
      return spare.length === 0 ? allowed : discard(spare).then(() => allowed);
    });
  }

  private conclude(allowed: boolean): boolean {
    if (allowed && this.goesOn) this.replace();
    return allowed;
  }

  private replace(): void {
    const { checks, placed } = this;
    for (let index = 0; index < checks.length; index++) {
      const { place } = placed[index];
      const { checker, result } = checks[index];
      const data =
        checks.length === 1 ? result.data : mergeData(checks.filter((_, at) => placed[at].place === place));
      for (const source of sourcesIn(place)) replaceInput(this.request, source, data, checker);
    }
  }
}

export function takesBody({ place }: Placed): boolean {
  return place === 'body' || place === 'query and body';
}

function wantsBody(placed: Placed): boolean {
  return takesBody(placed) && !placed.declaration.onlyAuthorizes;
}
