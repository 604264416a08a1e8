import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen, attempt } from '../../base/maybe.js';
import type { MaybePromise } from '../../base/values.js';
import {
  PARTS,
  ruleCall,
  ruleObject,
  type FieldRules,
  type RuleCall,
  type RuleObject,
  type RuleSet,
} from '../../definition/rule-set.js';
import { isRuleSet } from '../../plan/draft.js';
import { Context, type Incoming } from '../context.js';
import { hasMethods, type RequestClass } from '../request-class.js';
import type { Checker } from './checker.js';
import { Declaration } from './declaration.js';
import { isStandardSchema } from './foreign.js';
import { withRuleClasses } from './injector.js';
import { assertNeedsMet } from './needs.js';
import { standInRequests, withinTime } from './stand-in.js';

/** What can be learned of a declaration with no request. It serves early errors and documents, never a verdict. */
export interface Preview {
  /** The rules, or those of them that no request changes. Absent where `rules()` gives nothing at boot. */
  checker: Checker | undefined;
  /** Whether a real request may meet other rules. */
  varies: boolean;
  /** Whether it may answer 403. A class that cannot be built yet may. */
  authorizes: boolean;
}

/** What a missing value leaves behind in a rule string. */
const TRACE = /undefined|null|NaN|\[object|[:,]\s*(?:,|$)/;

/** A builder with only its table and column, so that they are checked even where its values need a request. */
function databaseNames(item: unknown): RuleObject[] {
  const parts = typeof item === 'object' ? (item as Partial<RuleObject> | null)?.[PARTS]?.() : undefined;
  const { rule, params, payload } = (parts?.[0] ?? {}) as Partial<RuleCall>;
  if (typeof rule !== 'object' || rule.needs !== 'database' || params?.length !== 2) return [];
  if (TRACE.test(params.join())) return [];
  return [ruleObject(ruleCall(rule, params, payload && { ...payload, filters: [] }))];
}

/** The rule strings in which no missing value can have a part. A mistake in them is one for any request. */
function certainRules(returned: unknown): RuleSet | undefined {
  if (isStandardSchema(returned) || !isRuleSet(returned as RuleSet)) return undefined;
  const texts = (rules: FieldRules): string[] =>
    [rules]
      .flat()
      .filter((item) => typeof item === 'string')
      .flatMap((text) => (/regex\s*:/i.test(text) ? [text] : text.split('|')))
      .filter((text) => !TRACE.test(text.replace(/\bnullable\b/gi, '')));
  const certain = (rules: FieldRules): FieldRules => [
    ...texts(rules),
    ...[rules].flat().flatMap(databaseNames),
  ];
  return Object.fromEntries(
    Object.entries(returned as RuleSet).map(([path, rules]) => [path, certain(rules)]),
  );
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

  const found = (checker: Checker | undefined, varies = readsRequest || !checker, inner = false): Preview => {
    for (const schema of [checker?.schema, ...(checker?.parts ?? [])])
      assertNeedsMet(schema, rulebook.options);
    const authorizes = instance ? typeof instance.authorize === 'function' : provider !== undefined;
    return { checker, varies, authorizes: authorizes || inner };
  };
  const compile = (returned: unknown): MaybePromise<Checker> =>
    withRuleClasses(() => declaration.checkerOf(returned));

  const ask = (request: Incoming): MaybePromise<unknown> => {
    const context = Object.assign(new Context(request), { input: request.body });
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
        of ? found(of.checker, readsRequest || of.varies, of.authorizes) : found(undefined),
      );
    }
    let varies: true | undefined;
    const compiled = attempt<Checker | undefined>(
      () => compile(returned),
      (error) => {
        if (isCertain() || typeof returned === 'function') throw error;
        const certain = certainRules(returned);
        varies = true;
        return certain && compile(certain);
      },
    );
    return andThen(compiled, (checker) => found(checker, varies));
  };

  const tryWith = ([request, ...others]: readonly Incoming[]): MaybePromise<Preview> => {
    if (request === undefined) return found(undefined);
    const asked = attempt(
      () => andThen(ask(request), (returned) => ({ returned })),
      (error) => {
        if (error instanceof RuleDefinitionError && (isCertain() || !instance?.rules)) throw error;
        return undefined;
      },
    );
    return andThen(asked, (answer) => (answer ? plan(answer.returned) : tryWith(readsRequest ? others : [])));
  };

  return fixed ? found(fixed) : tryWith(standInRequests());
}
