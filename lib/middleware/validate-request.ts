import { parse } from 'node:querystring';
import type { Result } from '../base/result.js';
import { isThenable } from '../base/values.js';
import type { CheckedBranch, CustomRule, NamesOf } from '../infer/check.js';
import type { Incoming } from '../request/context.js';
import { formatFailure } from '../request/output/error-format.js';
import { plainHost } from '../request/host.js';
import { checkHttpRequest } from '../request/http-request.js';
import { declare, proceeds, type Outcome } from '../request/lifecycle.js';
import { attempt, andThen } from '../request/maybe.js';
import type { RuleBaseOptions, ValidateRequestOptions } from '../request/options.js';
import { announcePrecognition, announceSuccess, trialOf } from '../request/output/precognition.js';
import type { RulesSource } from '../request/request-rules.js';
import { setHeader, type Outgoing } from '../request/output/response.js';
import { Rulebook } from '../request/rulebook.js';

/**
 * What the middleware adds to a request.
 *
 * @example
 * const { validated } = request as Request & ValidatedRequest<{ name: string }>;
 */
export interface ValidatedRequest<T = unknown> {
  /** The output. It is `undefined` after a failure with `onFail: 'continue'`. */
  validated?: T;
  validationResult?: Result<T>;
}

interface NodeResponse extends Outgoing {
  statusCode: number;
  end(body?: string): unknown;
}

function send(response: NodeResponse, status: number, body: unknown, type = 'application/json'): void {
  response.statusCode = status;
  setHeader(response, 'Content-Type', `${type}; charset=utf-8`);
  response.end(JSON.stringify(body));
}

/** Answers a request that goes no further, and says whether this is one. */
function answers(
  outcome: Outcome | undefined,
  isTrial: boolean,
  response: NodeResponse,
  rulebook: Rulebook,
): boolean {
  if (outcome === undefined) {
    send(response, 403, { message: 'Forbidden resource', error: 'Forbidden', statusCode: 403 });
  } else if (!isTrial && proceeds(outcome)) {
    return false;
  } else if (outcome.result.valid) {
    announceSuccess(response);
    response.statusCode = 204;
    response.end();
  } else {
    const format = isTrial ? 'laravel' : rulebook.options.errorFormat;
    const failure = formatFailure(outcome.result.errors, outcome.context, format, rulebook.compileOptions);
    send(response, failure.status, failure.body, failure.contentType);
  }
  return true;
}

/**
 * Middleware for Express or Connect that authorizes and validates a request, and answers 403 or 422 itself.
 * The output takes the place of `request.body` or `request.query`, and is also in `request.validated`.
 *
 * @example
 * app.post('/posts', express.json(), validateRequest({ title: 'required|string' }), createPost);
 */
export function validateRequest<const Rules extends RulesSource, Custom extends CustomRule = never>(
  source: CheckedBranch<Rules, NamesOf<Custom>>,
  options: RuleBaseOptions & ValidateRequestOptions & { rules?: readonly Custom[] } = {},
): (request: object, response: NodeResponse, next: (error?: unknown) => void) => void {
  const rulebook = new Rulebook(options);
  const declared = declare(source, options, rulebook, plainHost);
  // A mistake in an async `rules()` is found too late to throw here, and goes to every request's `next`.
  if (isThenable(declared)) declared.then(undefined, () => undefined);

  return (request: Incoming & ValidatedRequest, response, next) => {
    if (!('query' in request)) request.query = parse(/\?(.*)/s.exec(request.url ?? '')?.[1] ?? '');
    if (options.precognition) announcePrecognition(request, response);
    const trial = options.precognition ? trialOf(request) : undefined;
    const check = (): unknown =>
      andThen(declared, (declaration) =>
        andThen(checkHttpRequest(request, [declaration], options, trial), (outcome) => {
          if (answers(outcome, trial !== undefined, response, rulebook)) return false;
          request.validated = outcome?.result.data;
          request.validationResult = outcome?.result;
          return true;
        }),
      );
    const goesOn = attempt(
      check,
      (error) => void next(error ?? new Error('The validation failed with no reason.')),
    );
    void andThen(goesOn, (yes) => yes === true && next());
  };
}
