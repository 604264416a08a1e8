import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen, attempt } from '../../base/maybe.js';
import type { MaybePromise } from '../../base/values.js';
import { isRuleSet, type RuleSet } from '../../definition/rule-set.js';
import type { Incoming } from '../context.js';
import { hasMethods, type RequestClass } from '../request-class.js';
import type { Checker } from './checker.js';
import { Declaration } from './declaration.js';
import { isStandardSchema } from './foreign.js';
import { withRuleClasses } from './injector.js';
import { assertNeedsMet } from './needs.js';
import { certainRules, Sieve } from './sift.js';
import { standInRequests, withinTime } from './stand-in.js';

/** What can be learned of a declaration with no request. It serves early errors and documents, never a verdict. */
export interface Preview {
  /** The rules, or those of them that no request changes. Absent where `rules()` gives nothing at boot. */
  checker: Checker | undefined;
  /** Whether a real request may meet other rules. */
  varies: boolean;
  /** Whether it may answer 403. A class that cannot be built yet may. */
  authorizes: boolean;
  /** Whether it may answer 404, for want of a stored record. */
  findsRecord: boolean;
  /** What a document shows in place of `checker`, where a missing value has spoiled some of the rules. */
  shown?: Checker;
  /** A warning for the boot, where a document cannot show the rules. */
  problem?: string;
}

function isPlainSet(returned: unknown): returned is RuleSet {
  return !isStandardSchema(returned) && isRuleSet(returned as RuleSet);
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message.replace(/\.$/, '') : 'it threw';
}

/** The rules without those that a missing value has spoiled, or `undefined` if it has spoiled none. */
function sifted(returned: RuleSet, { rulebook }: Declaration): Checker | undefined {
  const compile = (rules: unknown): Checker =>
    rulebook.checkerFor(rules, (set) => rulebook.engine.compile(set));
  const sieve = new Sieve(
    (value) =>
      attempt(
        () => Boolean(compile({ value })),
        () => false,
      ) === true,
  );
  const rules = sieve.set(returned);
  return sieve.hasCaught ? compile(rules) : undefined;
}

/**
 * Calls `rules()` with a stand-in for a request and compiles the answer. Only a mistake that every request
 * would meet is thrown: `max:${user.limit}` is not wrong because there is no user yet.
 */
export function previewOf(declaration: Declaration, depth = 0): MaybePromise<Preview> {
  const { fixed, provider, members, rulebook } = declaration;
  let instance: RequestClass | undefined = members;
  let readsRequest = !fixed && !members;
  const isCertain = (): boolean => !readsRequest && provider?.isSelfContained === true;

  const found = (
    checker: Checker | undefined,
    varies = readsRequest || !checker,
    inner?: Preview,
  ): Preview => {
    for (const schema of [checker?.schema, ...(checker?.parts ?? [])])
      assertNeedsMet(schema, rulebook.options);
    const authorizes = instance ? typeof instance.authorize === 'function' : provider !== undefined;
    const methods: object = instance ?? Object((declaration.rules as { prototype?: object }).prototype);
    const findsRecord = typeof Reflect.get(methods, 'storedRecord') === 'function';
    return {
      ...inner,
      checker,
      varies,
      authorizes: authorizes || inner?.authorizes === true,
      findsRecord: findsRecord || inner?.findsRecord === true,
    };
  };
  const unknown = (reason: string): Preview => ({
    ...found(undefined),
    problem:
      `rules() cannot be previewed without a request (${reason}), so its mistakes show only on a request, and ` +
      'OpenAPI has none of its fields. Let it return the rules where a value is missing, or add @ApiBody().',
  });
  const compile = (returned: unknown): MaybePromise<Checker> =>
    withRuleClasses(() => declaration.checkerOf(returned));

  const ask = (request: Incoming): MaybePromise<unknown> => {
    const {
      user,
      params = {},
      query,
      headers = {},
      body,
      stored,
    } = request as Incoming & { stored?: unknown };
    const context = {
      request,
      user,
      params,
      query: Object(query),
      headers,
      input: Object(body),
      stored,
      locale: 'en',
    };
    const watched = new Proxy(context, {
      get: (_, key) => ((readsRequest = true), Reflect.get(context, key)),
    });
    return andThen(
      withinTime(() => provider?.get(request)),
      (built) => withinTime(() => declaration.rulesFor((instance = built), watched)),
    );
  };

  const plan = (returned: unknown): MaybePromise<Preview> => {
    if (hasMethods(returned)) {
      const inner =
        depth < 8 && andThen(Declaration.kept(returned, rulebook), (next) => previewOf(next, depth + 1));
      return andThen(inner, (of) =>
        of
          ? found(of.checker, readsRequest || of.varies, of)
          : unknown('it returns request classes without end'),
      );
    }
    let failure: string | undefined;
    const compiled = attempt<Checker | undefined>(
      () => compile(returned),
      (error) => {
        if (isCertain() || typeof returned === 'function') throw error;
        failure = reasonOf(error);
        return isPlainSet(returned) ? compile(certainRules(returned)) : undefined;
      },
    );
    return andThen(compiled, (checker) => {
      if (checker === undefined) return unknown(String(failure));
      const preview = found(checker, failure === undefined ? undefined : true);
      if (!preview.varies || !isPlainSet(returned)) return preview;
      const partly = (reason: string | undefined): Preview => ({
        ...preview,
        problem:
          reason &&
          `rules() can be previewed only in part without a request (${reason}), so OpenAPI lacks some of its rules.`,
      });
      return attempt(
        () =>
          andThen(
            withRuleClasses(() => sifted(returned, declaration)),
            (shown) => (shown ? { ...preview, shown } : partly(failure)),
          ),
        (error) => partly(failure && reasonOf(error)),
      );
    });
  };

  const tryWith = ([request, ...others]: readonly Incoming[]): MaybePromise<Preview> => {
    let reason = '';
    const asked = attempt(
      () => andThen(ask(request), (returned) => ({ returned })),
      (error) => {
        if (error instanceof RuleDefinitionError && (isCertain() || !instance?.rules)) throw error;
        reason = reasonOf(error);
        return undefined;
      },
    );
    return andThen(asked, (answer) => {
      if (answer) return plan(answer.returned);
      return readsRequest && others.length > 0 ? tryWith(others) : unknown(reason);
    });
  };

  return fixed ? found(fixed) : tryWith(standInRequests());
}
