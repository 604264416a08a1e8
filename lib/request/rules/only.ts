import { ErrorBag } from '../../base/error-bag.js';
import type { Result } from '../../base/result.js';

function matches(pattern: string, keys: readonly string[]): boolean {
  const wanted = pattern.split('.');
  return wanted.length === keys.length && wanted.every((key, index) => key === '*' || key === keys[index]);
}

/** Does for a finished result what the engine's `only` option does while it checks. */
export function keepOnly(result: Result<unknown>, only: readonly string[] | undefined): Result<unknown> {
  if (only === undefined || result.valid) return result;
  const issues = result.errors.issues.filter(({ path }) => {
    const keys = path.split('.');
    return only.some((pattern) => matches(pattern, keys));
  });
  return issues.length > 0
    ? { valid: false, errors: new ErrorBag(issues) }
    : { valid: true, data: undefined };
}
