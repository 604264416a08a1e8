import { RuleDefinitionError } from '../base/definition-error.js';
import { isThenable, type MaybePromise } from '../base/values.js';
import type { FieldRules, RuleSet } from '../definition/rule-set.js';
import { isRuleSet } from '../plan/draft.js';
import { Context, type Incoming } from './context.js';
import { databaseRuleText } from './database-rules.js';
import { isStandardSchema } from './foreign.js';
import { attempt, andThen } from './maybe.js';
import type { RequestClass } from './request-class.js';
import type { RequestRules } from './request-rules.js';
import type { Checker } from './rulebook.js';

/** What can be learned about a declaration's rules with no request. */
export interface Probe {
  /** Absent where `rules()` gives nothing without a live request. */
  readonly checker: Checker | undefined;
  /** Then, the rules that no request changes. They are for documentation, and check nothing. */
  readonly outline: Checker | undefined;
  /** Whether `rules()` looked at the request, so that a real one may meet other rules. */
  readonly readsRequest: boolean;
  readonly hasConstraints: boolean;
  /** Whether it may answer 403. A class that cannot be built yet may. */
  readonly authorizes: boolean;
}

/** A `rules()` may wait for something that only starts after the boot. */
const PATIENCE_MS = 2000;

/** What a missing value leaves behind in a rule string. */
const TRACE = /undefined|null|NaN|\[object|[:,]\s*(?:,|$)/;

/** Has every property and can be called, so that `user.team.id` gives something. As text it is `undefined`. */
const ANYTHING: object = new Proxy(() => ANYTHING, {
  get(_target, key) {
    if (key === Symbol.toPrimitive) return () => undefined;
    return typeof key === 'symbol' || key === 'then' ? undefined : ANYTHING;
  },
});

/** Stand-ins for a request: first an empty one, then one that refuses nothing. */
export function fakeRequests(): Incoming[] {
  return [{ method: 'GET', url: '/', headers: {}, params: {}, query: {}, body: {} }, ANYTHING];
}

function patiently<T>(value: MaybePromise<T>): MaybePromise<T> {
  if (!isThenable(value)) return value;
  return new Promise<T>((resolve, reject) => {
    const timer = setTimeout(reject, PATIENCE_MS, new Error('rules() did not answer.'));
    Promise.resolve(value)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

/** The rule strings in which no missing value can have a part. A mistake in them is one for any request. */
function certainRules(source: unknown): RuleSet | undefined {
  if (isStandardSchema(source) || !isRuleSet(source as RuleSet)) return undefined;
  const texts = (rules: FieldRules): string[] =>
    [rules]
      .flat()
      .map((item) => databaseRuleText(item) ?? item)
      .filter((item) => typeof item === 'string')
      .flatMap((text) => (/regex\s*:/i.test(text) ? [text] : text.split('|')))
      .filter((text) => !TRACE.test(text.replace(/\bnullable\b/gi, '')));
  return Object.fromEntries(Object.entries(source as RuleSet).map(([path, rules]) => [path, texts(rules)]));
}

class Prober {
  private readsRequest = false;
  private hooks: RequestClass | undefined;
  private outline: Checker | undefined;

  constructor(private readonly rules: RequestRules) {}

  probe([request, ...others]: readonly Incoming[]): MaybePromise<Probe> {
    if (request === undefined) return this.found(undefined);
    const asked = attempt(
      () => andThen(patiently(this.ask(request)), (source) => ({ source })),
      (error) => {
        if (error instanceof RuleDefinitionError && (this.isCertain || !this.hooks?.rules)) throw error;
        return undefined;
      },
    );
    return andThen(asked, (answer) => {
      if (answer) return andThen(this.plan(answer.source), (checker) => this.found(checker));
      return this.probe(this.readsRequest || !this.hooks ? others : []);
    });
  }

  /** Whether nothing that differs between now and a request can have gone into the rules. */
  private get isCertain(): boolean {
    return !this.readsRequest && this.rules.supplier?.isSelfContained !== false;
  }

  private found(checker: Checker | undefined): Probe {
    const readsRequest = this.readsRequest || (!this.rules.fixed && this.rules.supplier?.isShared === false);
    const { hooks, outline } = this;
    const authorizes = hooks ? typeof hooks.authorize === 'function' : this.rules.supplier !== undefined;
    return {
      checker,
      outline,
      readsRequest,
      authorizes,
      hasConstraints: typeof hooks?.constraints === 'function',
    };
  }

  private ask(request: Incoming): MaybePromise<unknown> {
    const plain = new Context(request);
    if (request === ANYTHING) plain.input = ANYTHING as Context['input'];
    const context = new Proxy(plain, {
      get: (target, key) => {
        this.readsRequest = true;
        return Reflect.get(target, key);
      },
    });
    return andThen(this.rules.supplier?.get(request), (hooks) => {
      this.hooks = hooks;
      return this.rules.fixed ? undefined : this.rules.rulesOf(hooks, context);
    });
  }

  private plan(source: unknown): MaybePromise<Checker | undefined> {
    return attempt<Checker | undefined>(
      () => this.rules.fixed ?? this.rules.checkerOf(source),
      (error) => {
        if (this.isCertain || typeof source === 'function') throw error;
        const certain = certainRules(source);
        return andThen(certain && this.rules.checkerOf(certain), (outline) => {
          this.outline = outline;
          return undefined;
        });
      },
    );
  }
}

/**
 * Calls `rules()` with a stand-in for a request and compiles the answer. Only a mistake that every request
 * would meet is thrown: `max:${user.limit}` is not wrong because there is no user yet.
 */
export function probe(rules: RequestRules): MaybePromise<Probe> {
  return andThen(new Prober(rules).probe(fakeRequests()), (found) => ({
    ...found,
    checker: rules.fixed ?? found.checker,
  }));
}
