import { parse } from 'node:querystring';
import type { Result } from '../base/result.js';
import { isThenable } from '../base/values.js';
import type { CheckedBranch, CustomRule, NamesOf } from '../infer/check.js';
import { andThen, attempt } from '../base/maybe.js';
import { proceeds, type InputCheck } from '../request/check.js';
import type { Incoming } from '../request/context.js';
import { HttpRequest } from '../request/http.js';
import type { Place } from '../request/input/input.js';
import { watchServerOf, watchServersOf } from '../request/input/sent/watch.js';
import type { AppOptions, ValidateRequestOptions } from '../request/options.js';
import { FORBIDDEN, formatFailure, NOT_FOUND } from '../request/output/error-format.js';
import { announcePrecognition, announceSuccess, precognitionOf } from '../request/output/precognition.js';
import { setHeader, type Outgoing } from '../request/output/response.js';
import { Declaration, type RulesSource } from '../request/rules/declaration.js';
import { previewOf } from '../request/rules/preview.js';
import { Rulebook } from '../request/rules/rulebook.js';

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
function answers(check: InputCheck, isPrecognitive: boolean, response: NodeResponse): boolean {
  const { result, context, declaration } = check;
  if (!check.isAdmitted) {
    const refusal = check.authorized ? NOT_FOUND : FORBIDDEN;
    send(response, refusal.statusCode, refusal);
  } else if (!isPrecognitive && proceeds([check])) {
    return false;
  } else if (result.valid) {
    announceSuccess(response);
    response.statusCode = 204;
    response.end();
  } else {
    const { options, compileOptions } = declaration.rulebook;
    const failure = formatFailure(
      result.errors,
      context,
      isPrecognitive ? 'laravel' : options.errorFormat,
      compileOptions,
    );
    send(response, failure.status, failure.body, failure.contentType);
  }
  return true;
}

/** Middleware cannot see its handler's parameters, so the method of its route is all that there is to go by. */
function placeOf({ method }: Incoming): Place {
  if (method === 'GET' || method === 'HEAD') return 'query';
  return method === 'DELETE' ? 'query and body' : 'body';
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
  options: AppOptions & ValidateRequestOptions & { rules?: readonly Custom[] } = {},
): (request: object, response: NodeResponse, next: (error?: unknown) => void) => void {
  const declared = andThen(Declaration.of(source, new Rulebook(options), options), (declaration) =>
    andThen(previewOf(declaration), () => declaration),
  );
  // A mistake in an async `rules()` is found too late to throw here, and goes to every request's `next`.
  if (isThenable(declared)) declared.then(undefined, () => undefined);

  return watchServersOf((request: Incoming & ValidatedRequest, response, next) => {
    watchServerOf(request);
    if (!('query' in request))
      request.query = parse(/\?(.*)/s.exec(request.url ?? '')?.[1] ?? '', '&', '=', { maxKeys: 0 });
    if (options.precognition) announcePrecognition(request, response);
    const precognition = options.precognition ? precognitionOf(request) : undefined;
    const check = (): unknown =>
      andThen(declared, (declaration) => {
        const http = new HttpRequest(
          request,
          [{ declaration, place: options.source ?? placeOf(request) }],
          precognition,
        );
        return andThen(http.run(), () => {
          const [done] = http.checks;
          if (answers(done, precognition !== undefined, response)) return false;
          request.validated = done.result.data;
          request.validationResult = done.result;
          return true;
        });
      });
    const goesOn = attempt(
      check,
      (error) => void next(error ?? new Error('The validation failed with no reason.')),
    );
    void andThen(goesOn, (yes) => yes === true && next());
  });
}
