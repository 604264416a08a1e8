import { BoundedCache } from '../base/bounded-cache.js';
import { isRecord, type Fields, type MaybePromise } from '../base/values.js';
import { negotiateLocale } from '../messages/locale.js';
import { nestBrackets } from './input/brackets.js';
import { andThen } from './maybe.js';
import type { RuleBaseOptions } from './options.js';
import type { RequestContext } from './request-class.js';

/** What is read from a request, on any adapter. */
export interface Incoming {
  readonly method?: string;
  readonly url?: string;
  readonly user?: unknown;
  headers?: RequestContext['headers'];
  params?: RequestContext['params'];
  query?: unknown;
  body?: unknown;
}

const NOTHING = Object.freeze({});

function queryOf(request: Incoming): Fields {
  const { query } = request;
  return isRecord(query) ? nestBrackets(query) : {};
}

export class Context implements RequestContext {
  #query: Fields | undefined;
  readonly #incoming: Incoming;
  readonly user: unknown;
  readonly params: RequestContext['params'];
  readonly headers: RequestContext['headers'];
  input: Fields = NOTHING;
  locale = 'en';

  /** `incoming` stands in for a request that is no HTTP request. */
  constructor(
    readonly request: unknown,
    incoming = request as Incoming,
  ) {
    this.#incoming = incoming;
    this.user = incoming.user;
    this.params = incoming.params ?? NOTHING;
    this.headers = incoming.headers ?? NOTHING;
  }

  // Express 5 parses the query string anew on every read.
  get query(): Fields {
    return (this.#query ??= queryOf(this.#incoming));
  }

  /** The same request, seen with the input of another source. */
  with(input: unknown): Context {
    const context = new Context(this.request, this.#incoming);
    context.#query = this.#query;
    context.input = input as Fields;
    context.locale = this.locale;
    return context;
  }
}

/** Clients send a few headers over and over. */
const negotiated = new WeakMap<RuleBaseOptions, BoundedCache<string, string>>();

/** The language that `Accept-Language` asks for, or the app's own. */
export function negotiate({ headers }: Context, options: RuleBaseOptions): string {
  const locale = typeof options.locale === 'string' ? options.locale : undefined;
  const header = headers['accept-language'];
  if (typeof header !== 'string') return locale ?? 'en';
  let known = negotiated.get(options);
  if (known === undefined) negotiated.set(options, (known = new BoundedCache(128)));
  return known.obtain(header, () => negotiateLocale(header, { ...options, locale }));
}

/** Sets the context's locale, from the resolver if it names one. */
export function localize(context: Context, options: RuleBaseOptions): MaybePromise<Context> {
  context.locale = negotiate(context, options);
  if (typeof options.locale !== 'function') return context;
  return andThen(options.locale(context), (chosen) => {
    if (typeof chosen === 'string' && chosen !== '') context.locale = chosen;
    return context;
  });
}
