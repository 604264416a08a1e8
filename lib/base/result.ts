import type { ErrorBag } from './error-bag.js';

/**
 * The validated data, or why there is none.
 *
 * @example
 * if (result.valid) save(result.data);
 * else show(result.errors.toJSON());
 */
export type Result<T> =
  | { readonly valid: true; readonly data: T; readonly errors?: undefined }
  | { readonly valid: false; readonly data?: undefined; readonly errors: ErrorBag };

/** Has no use of its own. It lets a decorated signature name the type after a plain import, as with `Infer`. */
export const Result = undefined;
