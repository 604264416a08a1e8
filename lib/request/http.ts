import { ErrorBag } from '../base/error-bag.js';
import { andThen, attempt } from '../base/maybe.js';
import { getOwn, isRecord, isThenable, type MaybePromise } from '../base/values.js';
import { checkOf, namesField, sourceAfter, type InputCheck, type KeptFields } from './check.js';
import type { Incoming } from './context.js';
import { Context } from './input/context.js';
import { NO_BODY, readBody, type Body } from './input/body.js';
import { readInput, replaceInput, sourcesIn, type Place } from './input/input.js';
import { discardUploads } from './input/uploads/stored.js';
import type { Source } from './options.js';
import type { Precognition } from './output/precognition.js';
import { runPipeline } from './pipeline.js';
import type { Checker, Input } from './rules/checker.js';
import type { Declaration } from './rules/declaration.js';

/** A parameter of the handler that takes input which nothing checks. */
export interface RawParameter {
  readonly source: Source;
  readonly field: string | undefined;
}

/** A declaration, and which part of a request it checks. */
export interface CheckPlan {
  readonly declaration: Declaration;
  readonly place: Place;
  /** The key that it checks, for a DTO that is the type of `@Body('key')`. */
  readonly under?: string;
  readonly kept?: KeptFields;
  /** Fields that others take from the same place, which `unknown: 'reject'` must not refuse. */
  readonly others?: KeptFields;
  /** Set where a pipe forbids unknown keys, which it could not see once stripped. Only these and the rules' own pass. */
  readonly allowed?: readonly string[];
  /** A field that the rules name is refused when it is sent to one of these, where it would miss its rules. */
  readonly raw?: readonly RawParameter[];
}

function sentRaw({ fields = [] }: Checker, raw: readonly RawParameter[], context: Context): string[] {
  const isSent = (name: string, { source, field }: RawParameter): boolean => {
    const key = source === 'headers' ? name.toLowerCase() : name;
    if (field !== undefined && (source === 'headers' ? field.toLowerCase() : field) !== key) return false;
    return (
      getOwn(source === 'body' ? (context.request as Incoming).body : context[source], key) !== undefined
    );
  };
  return fields.filter((name) => raw.some((parameter) => isSent(name, parameter)));
}

/** A few are enough to refuse a request, and a client can send any number. */
const MAX_UNKNOWN = 20;

function sentUnknown(checker: Checker, allowed: readonly string[], { sent, source }: Input): string[] {
  const names = new Set(Object.keys(isRecord(sent) ? sent : {}).map((key) => key.split('[')[0]));
  const isKnown = (name: string): boolean =>
    allowed.includes(name) ||
    namesField(checker, name, source) ||
    checker.schema?.plan.known.has(name) === true;
  return [...names].filter((name) => !isKnown(name)).slice(0, MAX_UNKNOWN);
}

function withoutOthers(value: unknown, others: KeptFields, checker: Checker, source: Source): unknown {
  if (!isRecord(value)) return value;
  const isOurs = (key: string): boolean =>
    (others !== 'all' && !others.includes(key)) || namesField(checker, key, source);
  return Object.fromEntries(Object.entries(value).filter(([key]) => isOurs(key)));
}

/** Gives a check its part of what was read from its place. */
export function giveInput(
  check: InputCheck,
  whole: Input,
  { under, others, raw, allowed, declaration }: CheckPlan,
): void {
  const { context } = check;
  let input = whole;
  if (under !== undefined) {
    input = { ...whole, value: getOwn(whole.value, under) ?? {}, sent: getOwn(whole.sent, under), under };
    check.key = under;
  } else if (others || raw || allowed) {
    const fit = (value: unknown, checker: Checker): unknown => {
      const refused = raw ? sentRaw(checker, raw, context) : [];
      if (allowed) refused.push(...sentUnknown(checker, allowed, whole));
      if (refused.length > 0)
        return new ErrorBag(
          refused.map((name) => declaration.rulebook.issueAt(name, 'missing', true, context.locale)),
        );
      const own = others ? withoutOthers(value, others, checker, whole.source) : value;
      return whole.fit ? whole.fit(own, checker) : own;
    };
    const { source, value, sent, form, isUnparsed } = whole;
    input = { source, value, sent, form, isUnparsed, fit };
  }
  check.input = input;
  context.input = input.value as Context['input'];
  check.options.form = input.form;
}

/** The fields of a precognitive request, as the rules under a key know them. */
function onlyUnder(
  only: readonly string[] | undefined,
  key: string | undefined,
): readonly string[] | undefined {
  if (key === undefined || only === undefined) return only;
  if (only.includes(key)) return undefined;
  return only.flatMap((path) => (path.startsWith(`${key}.`) ? path.slice(key.length + 1) : []));
}

/** One HTTP request and its checks. */
export class HttpRequest {
  readonly checks: readonly InputCheck[];

  constructor(
    readonly request: Incoming,
    readonly plans: readonly CheckPlan[],
    readonly precognition: Precognition | undefined,
  ) {
    const context = new Context(request);
    const unread: Input = { source: 'body', value: NO_BODY.value };
    this.checks = plans.map(({ declaration, under }, index) =>
      checkOf(
        declaration,
        index === 0 ? context : context.copy(),
        unread,
        onlyUnder(precognition?.only, under),
      ),
    );
  }

  /** Gives each check its input. Until there is a body, those of the body have an empty one. */
  read(body: Body = NO_BODY): void {
    for (let index = 0; index < this.checks.length; index++) {
      const check = this.checks[index];
      const plan = this.plans[index];
      giveInput(check, readInput(plan.place, check.context, body, plan.declaration.rulebook), plan);
    }
  }

  /**
   * Runs the pipeline, and gives `false` for a 403 or a 404. Valid input is replaced with the output. The temporary
   * files of any other request are removed.
   */
  run(): MaybePromise<boolean> {
    const { request } = this;
    // Reading a form may consume it, so it is left to a handler whose rules do not ask for it.
    const isLeft = request.body === undefined && !this.plans.some(wantsBody);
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
    return this.precognition === undefined && this.checks.every(({ result }) => result.valid);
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
    const { checks, plans } = this;
    for (let index = 0; index < checks.length; index++) {
      const { place, kept } = plans[index];
      const { checker, context, hasRules } = checks[index];
      if (!hasRules) continue;
      const here = checks.length === 1 ? checks : checks.filter((_, at) => plans[at].place === place);
      const data = sourceAfter(
        here,
        kept && (place === 'query' ? context.sentQuery : this.request.body),
        kept,
      );
      for (const source of sourcesIn(place)) replaceInput(this.request, source, data, checker);
    }
  }
}

export function takesBody({ place }: CheckPlan): boolean {
  return place === 'body' || place === 'query and body';
}

function wantsBody(plan: CheckPlan): boolean {
  return takesBody(plan) && !plan.declaration.onlyAuthorizes;
}
