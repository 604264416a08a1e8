import type { Fields } from '../../base/values.js';
import type { Incoming } from '../context.js';
import type { RequestContext } from '../request-class.js';
import { readQuery, type Query } from './query.js';

const NOTHING = Object.freeze({});

/** What the methods of a request class are given. The query is read only when something asks for it. */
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
