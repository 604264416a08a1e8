import { ErrorBag } from '../../base/error-bag.js';
import type { Result } from '../../base/result.js';
import type { Incoming } from '../context.js';
import { appendHeader, setHeader, type Outgoing } from './response.js';

/** A request that only asks whether it would pass. */
export interface Trial {
  /** The fields to check, where `*` is any one key. Absent for all of them. */
  readonly only: readonly string[] | undefined;
}

export function trialOf({ headers }: Incoming): Trial | undefined {
  if (headers?.precognition !== 'true') return undefined;
  const list = headers['precognition-validate-only'];
  const names = typeof list === 'string' ? list.split(',').map((name) => name.trim()) : undefined;
  return { only: names?.filter((name) => name !== '') };
}

/** The client refuses an answer without its header, whatever the status, and a cache must keep the two apart. */
export function announcePrecognition(request: Incoming, response: Outgoing): void {
  appendHeader(response, 'Vary', 'Precognition');
  if (trialOf(request)) setHeader(response, 'Precognition', 'true');
}

export function announceSuccess(response: Outgoing): void {
  setHeader(response, 'Precognition-Success', 'true');
}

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
