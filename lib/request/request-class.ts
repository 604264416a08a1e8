import type { ErrorBag } from '../base/error-bag.js';
import type { Fields, MaybePromise } from '../base/values.js';
import type { Messages } from '../messages/options.js';
import type { Constraints } from '../database/constraint-errors.js';

/**
 * What the methods of a request class know about the request. All of it is as the client sent it.
 *
 * @example
 * authorize({ user, params }: RequestContext<User>): boolean { return user.id === Number(params.id); }
 */
export interface RequestContext<User = unknown, Request = unknown, Stored = unknown> {
  /** The adapter's own request object. */
  readonly request: Request;
  /** `request.user`, as an authentication guard left it. */
  readonly user: User;
  readonly params: Readonly<Record<string, string>>;
  readonly query: Readonly<Fields>;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  /** What the rules will check. From `rules()` on, it is what `prepare()` returned. */
  readonly input: Readonly<Fields>;
  readonly locale: string;
  /** What `storedRecord()` returned, for the methods that run after it. */
  readonly stored?: Stored;
}

/**
 * The methods that a request class may have. Each may be async.
 *
 * @example
 * class StorePost implements RequestClass {
 *   rules() { return rules({ title: 'required|string' }); }
 * }
 */
export interface RequestClass {
  /** Any result but `true` is a 403. */
  authorize?(context: RequestContext): unknown;
  /** Finds the record that a PATCH changes, for the rules that compare fields. `null` or `undefined` is a 404. */
  storedRecord?(context: RequestContext): unknown;
  /** Returns the input that the rules will check. */
  prepare?(input: Fields, context: RequestContext): unknown;
  rules?(context: RequestContext): unknown;
  /** Runs once the rules have passed, and may add errors. */
  after?(data: never, errors: ErrorBag, context: RequestContext): unknown;
  messages?(context: RequestContext): MaybePromise<Messages>;
  attributes?(context: RequestContext): MaybePromise<Messages>;
  constraints?(context: RequestContext): MaybePromise<Constraints>;
}

const METHODS = [
  'authorize',
  'storedRecord',
  'prepare',
  'rules',
  'after',
  'messages',
  'attributes',
  'constraints',
] as const;

/** In a plain object, a function of the value and `fail` is a closure rule on a field of that name. */
export function isRequestObject(value: unknown): value is RequestClass {
  if (typeof value !== 'object' || value === null) return false;
  const { rules, authorize } = value as RequestClass;
  const isMethod = (member: unknown): boolean =>
    typeof member === 'function' && (member.length < 2 || Object.getPrototypeOf(value) !== Object.prototype);
  return (isMethod(rules) || isMethod(authorize)) && !('~standard' in value);
}

const known = new WeakMap<object, boolean>();

/** Whether rules come with methods of a request class. Those written as fields are only seen on an instance. */
export function hasMethods(rules: unknown): boolean {
  if (typeof rules !== 'function' || !rules.prototype) return isRequestObject(rules);
  if (!known.has(rules)) {
    const holds = (holder: RequestClass): boolean =>
      METHODS.some((name) => typeof holder[name] === 'function');
    try {
      known.set(rules, holds(rules.prototype) || holds(new (rules as new () => RequestClass)()));
    } catch {
      // It needs its dependencies, which a class of mere data does not have.
      known.set(rules, true);
    }
  }
  return known.get(rules) as boolean;
}
