import type { ErrorBag } from '../../base/error-bag.js';
import type { MessageOptions } from '../../messages/options.js';
import { summarize } from '../../messages/summary.js';
import type { ErrorFormat } from '../options.js';
import type { RequestContext } from '../request-class.js';

/** The answer to a request that failed its rules. */
export interface FailureResponse {
  readonly status: number;
  readonly body: unknown;
  readonly summary: string;
  readonly contentType?: string;
}

/** What Nest answers when a guard says no. */
export const FORBIDDEN = { message: 'Forbidden resource', error: 'Forbidden', statusCode: 403 } as const;

/** What Nest answers for a `NotFoundException`. */
export const NOT_FOUND = { message: 'Not Found', statusCode: 404 } as const;

export const ERROR_FORMATS: readonly unknown[] = ['laravel', 'nest', 'problem'];

export function formatFailure(
  errors: ErrorBag,
  context: RequestContext,
  format: ErrorFormat = 'laravel',
  options?: MessageOptions,
): FailureResponse {
  const summary = summarize(errors, context.locale, options);
  if (typeof format === 'function') {
    const body = format(errors, context);
    if (body instanceof Error) throw body;
    const { statusCode, status } = Object(body) as { statusCode?: unknown; status?: unknown };
    const own = [statusCode, status].find((code) => typeof code === 'number' && code >= 400 && code < 600);
    return { status: (own as number | undefined) ?? 422, body, summary };
  }
  if (format === 'nest') {
    const message = errors.issues.map((issue) => issue.message);
    return { status: 400, body: { statusCode: 400, message, error: 'Bad Request' }, summary };
  }
  const fields = { errors: errors.toJSON(), ...(errors.truncated && { truncated: true }) };
  if (format === 'laravel')
    return { status: 422, body: { statusCode: 422, message: summary, ...fields }, summary };
  const body = {
    type: 'about:blank',
    title: 'Unprocessable Content',
    status: 422,
    detail: summary,
    ...fields,
  };
  return { status: 422, body, summary, contentType: 'application/problem+json' };
}
