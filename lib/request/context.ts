import { BoundedCache } from '../base/bounded-cache.js';
import type { Fields, MaybePromise } from '../base/values.js';
import { negotiateLocale } from '../messages/locale.js';
import { readQuery, type Query } from './input/query.js';
import { andThen } from '../base/maybe.js';
import type { AppOptions } from './options.js';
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

export class Context implements RequestContext {
  #sentQuery: unknown;
  #query: Query | undefined;
  readonly #incoming: Incoming;
  readonly user: unknown;
  readonly params: RequestContext['params'];
  readonly headers: RequestContext['headers'];
  input: Fields = NOTHING;
  locale = 'en';
  stored: unknown;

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

  /** The query as the adapter parsed it. Express 5 does that anew on every read. */
  get sentQuery(): unknown {
    return (this.#sentQuery ??= this.#incoming.query);
  }

  get query(): Fields {
    return this.readQuery().value;
  }

  readQuery(): Query {
    return (this.#query ??= readQuery(this.#incoming, this.sentQuery));
  }

  /** The same request, for the check of another input. */
  copy(): Context {
    const context = new Context(this.request, this.#incoming);
    context.#sentQuery = this.#sentQuery;
    context.#query = this.#query;
    return context;
  }
}

/** Clients send a few headers over and over. */
const negotiated = new WeakMap<AppOptions, BoundedCache<string, string>>();

/** The language that `Accept-Language` asks for, or the app's own. */
export function negotiate({ headers }: Context, options: AppOptions): string {
  const locale = typeof options.locale === 'string' ? options.locale : undefined;
  const header = headers['accept-language'];
  if (typeof header !== 'string') return locale ?? 'en';
  let known = negotiated.get(options);
  if (known === undefined) negotiated.set(options, (known = new BoundedCache(128)));
  return known.obtain(header, () => negotiateLocale(header, { ...options, locale }));
}

/** The request's language, from the app's resolver if it names one. */
export function localize(context: Context, options: AppOptions): MaybePromise<string> {
  const asked = (context.locale = negotiate(context, options));
  if (typeof options.locale !== 'function') return asked;
  return andThen(options.locale(context), (chosen) => (typeof chosen === 'string' && chosen) || asked);
}
