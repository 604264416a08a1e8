import type { Fields, MaybePromise } from '../base/values.js';
import type { Database } from './database.js';

/**
 * Answers the DNS questions of `active_url` and `email:dns`. The default asks the system's name servers.
 *
 * @example
 * compile(ruleSet, { resolver: async (host) => host === 'example.com' });
 */
export type Resolver = (host: string, record: 'address' | 'mail') => MaybePromise<boolean>;

/** The rule's context, as far as a tenant is told by it. */
interface ScopeContext {
  readonly user: Readonly<Fields>;
  readonly request: unknown;
  readonly input: unknown;
  readonly parent: unknown;
  readonly value: unknown;
  readonly path: string;
  readonly locale: string;
  get(path: string): unknown;
}

/**
 * Conditions for every `exists` and `unique` whose table has such a field or column. A key matches in any case,
 * with or without underscores.
 *
 * @example
 * const scope: DatabaseScope = { tenantId: ({ user }) => user.tenantId };
 */
// `CallableFunction` lets a function declare the app's own type of user.
export type DatabaseScope = Readonly<Record<string, ((context: ScopeContext) => unknown) | CallableFunction>>;

/** What rules take from their surroundings. Each can be given to `compile` or to a single call. */
export interface Services {
  database?: Database;
  /** Narrows every `exists` and `unique` to a tenant. */
  scope?: DatabaseScope;
  /** The clock behind `today` and `2 weeks ago`. */
  now?: () => Date;
  /** The IANA zone of dates that name none. Default: UTC. */
  timezone?: string;
  /** How to read `01/02/2026`, `01.02.26` and `01-02-26`. Default: month first with slashes, else day first. */
  dateOrder?: 'mdy' | 'dmy';
  resolver?: Resolver;
  /** Checks a password for `current_password`. `guard` is the rule's parameter. */
  currentPassword?(password: string, user: unknown, guard?: string): MaybePromise<boolean>;
  /** Decides `Rule.can(ability, ...args)`. The field's value is the last of `args`. */
  can?(user: unknown, ability: string, ...args: unknown[]): MaybePromise<boolean>;
}
