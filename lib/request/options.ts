import type { ErrorBag } from '../base/error-bag.js';
import type { MaybePromise } from '../base/values.js';
import type { Database } from '../definition/database.js';
import type { CompileOptions } from '../validator/options.js';
import type { RequestContext } from './request-class.js';

/**
 * The shape of a failure's response. A function returns the body, which is sent with its own `statusCode`
 * or with 422, or an error, which is thrown.
 *
 * @example
 * const errorFormat: ErrorFormat = (errors) => ({ ok: false, fields: errors.toJSON() });
 */
export type ErrorFormat =
  'laravel' | 'nest' | 'problem' | ((errors: ErrorBag, context: RequestContext) => unknown);

/** The options of an app, with or without Nest. */
export interface AppOptions extends Omit<CompileOptions, 'locale' | 'database'> {
  /** What `exists` and `unique` ask, or a function that picks it for a request. */
  database?: Database | { pick(context: RequestContext): MaybePromise<Database> }['pick'];
  /**
   * The language when `Accept-Language` names none that there are messages for, or a function that picks
   * the language of a request. Where that returns nothing, the header decides.
   */
  locale?: string | { pick(context: RequestContext): MaybePromise<unknown> }['pick'];
  errorFormat?: ErrorFormat;
  /** Answers Laravel's Precognition protocol, by which a form tries its fields without being submitted. */
  precognition?: boolean;
}

export const SOURCES = ['headers', 'query', 'body', 'params'] as const;

export type Source = (typeof SOURCES)[number];

/** The options of the app that one route or one call may set for itself. */
export const READING = ['unknown', 'trim', 'blank', 'arrays'] as const;

export type ReadingOptions = Pick<CompileOptions, (typeof READING)[number]>;

/**
 * The options of one declaration.
 *
 * @example
 * @ValidateRequest({ id: 'integer' }, { source: 'params' })
 */
export interface ValidateRequestOptions extends ReadingOptions {
  /** Default: told from the route's method and the parameters of its handler. */
  source?: Source;
  /** With `'continue'` the handler runs after a failure too, and reads the result. */
  onFail?: 'throw' | 'continue';
}
