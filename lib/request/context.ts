import { BoundedCache } from '../base/bounded-cache.js';
import type { MaybePromise } from '../base/values.js';
import { negotiateLocale } from '../messages/locale.js';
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

/** Clients send a few headers over and over. */
const negotiated = new WeakMap<AppOptions, BoundedCache<string, string>>();

/** The language that `Accept-Language` asks for, or the app's own. */
export function negotiate({ headers }: RequestContext, options: AppOptions): string {
  const locale = typeof options.locale === 'string' ? options.locale : undefined;
  const header = headers['accept-language'];
  if (typeof header !== 'string') return locale ?? 'en';
  let known = negotiated.get(options);
  if (known === undefined) negotiated.set(options, (known = new BoundedCache(128)));
  return known.obtain(header, () => negotiateLocale(header, { ...options, locale }));
}

/** The request's language, from the app's resolver if it names one. */
export function localize(
  context: RequestContext & { locale: string },
  options: AppOptions,
): MaybePromise<string> {
  const asked = (context.locale = negotiate(context, options));
  if (typeof options.locale !== 'function') return asked;
  return andThen(options.locale(context), (chosen) => (typeof chosen === 'string' && chosen) || asked);
}
