import type { Result } from '../base/result.js';
import type { MaybePromise } from '../base/values.js';
import type { UnknownKeys } from '../runtime/settings.js';
import type { ValidateOptions } from '../validator/options.js';
import { Context, negotiate, type Incoming } from './context.js';
import type { Host } from './host.js';
import { andThen } from './maybe.js';
import type { RequestContext } from './request-class.js';
import { RequestRules } from './request-rules.js';
import type { Rulebook } from './rulebook.js';

/** The options of a validation outside a request, with what a request class would read from one. */
export interface DataOptions
  extends ValidateOptions, Partial<Pick<RequestContext, 'params' | 'query' | 'headers'>> {
  unknown?: UnknownKeys;
}

export function contextFor(data: unknown, options: DataOptions, rulebook: Rulebook): Context {
  const given = Object(options.request) as Incoming;
  const { user = given.user, params = given.params, query = given.query, headers = given.headers } = options;
  const incoming = { user, params: params ?? {}, query: query ?? {}, headers: headers ?? {}, body: data };
  const context = new Context(options.request ?? incoming, incoming);
  context.input = data as Context['input'];
  context.locale = options.locale ?? negotiate(context, rulebook.options);
  return context;
}

/** The rules of a class are kept, as they hold the site at which its `rules()` is planned. */
const kept = new WeakMap<Rulebook, WeakMap<object, RequestRules>>();

function rulesFor(source: unknown, rulebook: Rulebook, host: Host): MaybePromise<RequestRules> {
  if (typeof source !== 'function') {
    return RequestRules.from(source, rulebook, host, (rules) => rulebook.engine.schemaFor(rules));
  }
  const known = kept.get(rulebook) ?? new WeakMap<object, RequestRules>();
  kept.set(rulebook, known);
  return andThen(known.get(source) ?? RequestRules.from(source, rulebook, host), (rules) => {
    known.set(source, rules);
    return rules;
  });
}

export function validateData(
  data: unknown,
  source: unknown,
  options: DataOptions,
  rulebook: Rulebook,
  host: Host,
): MaybePromise<Result<unknown>> {
  const context = contextFor(data, options, rulebook);
  const { request, user, locale } = context;
  return andThen(rulesFor(source, rulebook.with(options.unknown), host), (rules) =>
    andThen(rules.supplier?.get(request), (hooks) =>
      rules.validate({ context, hooks, isRequest: false, options: { ...options, request, user, locale } }),
    ),
  );
}
