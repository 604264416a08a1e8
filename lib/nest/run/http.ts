import type { ExecutionContext } from '@nestjs/common';
import type { ErrorBag } from '../../base/error-bag.js';
import { andThen, raise } from '../../base/maybe.js';
import type { MaybePromise } from '../../base/values.js';
import { holdAnswer } from '../../host/held-answer.js';
import { proceeds, resultOf, type InputCheck } from '../../request/check.js';
import type { Incoming } from '../../request/context.js';
import { HttpRequest, takesBody, type CheckPlan } from '../../request/http.js';
import { isUnparsed } from '../../request/input/body.js';
import { wantBody } from '../../request/input/sent/watch.js';
import { isMultipart } from '../../request/input/uploads/collect.js';
import { FORBIDDEN } from '../../request/output/error-format.js';
import { announceSuccess, precognitionOf, type Precognition } from '../../request/output/precognition.js';
import type { Outgoing } from '../../request/output/response.js';
import { authorizeEarly } from '../../request/pipeline.js';
import type { RoutePlan } from '../route-plan/plan.js';
import { isIntercepted } from './enhancers.js';
import { newOutcome, type GuardOutcome } from './outcome.js';
import { PrecognitionSuccess } from './precognition.js';
import { exceptionFor, pipeExceptionFor, refusalOf, withMediaType } from './validation-exception.js';

/** Checks an HTTP request. `all` are the plan's inputs and authorizations. */
export function guardRequest(
  plan: RoutePlan,
  all: readonly CheckPlan[],
  context: ExecutionContext,
): MaybePromise<boolean> {
  const request = context.getArgByIndex<Incoming>(0);
  const response = context.getArgByIndex<Outgoing>(1);
  const outcome = newOutcome(context);
  const precognition = plan.rulebook.options.precognition ? precognitionOf(request) : undefined;
  const waits = plan.waitsForParser && (isUnparsed(request) || isMultipart(request));
  if (waits) wantBody(request);
  if (waits && isIntercepted(context.getHandler()))
    return beforeParser(request, all, precognition).then((http) => wait(plan, http, response, outcome));
  const http = new HttpRequest(request, all, precognition);
  return andThen(
    http.run(),
    (isAdmitted) => settle(plan, http, isAdmitted, response, outcome) || raise(new PrecognitionSuccess()),
  );
}

/** Refuses a stranger before the upload is stored, unless `authorize()` needs the upload to tell. */
async function beforeParser(
  request: Incoming,
  all: readonly CheckPlan[],
  precognition?: Precognition,
): Promise<HttpRequest> {
  const http = new HttpRequest(request, all, precognition);
  // A class that is built for each request may take the body in its constructor.
  if (all.some(({ declaration }) => declaration.provider?.isShared === false)) return http;
  http.read();
  const inputs = http.checks
    .filter((_, at) => takesBody(all[at]))
    .map(({ context }) => [context, ['input']] as const);
  const counts = await authorizeEarly(http.checks, [[request, ['body', 'file', 'files']], ...inputs]);
  if (!counts) return new HttpRequest(request, all, precognition);
  return http.checks.every(({ authorized }) => authorized) ? http : raise(refusalOf(http.checks));
}

/** Leaves the check to our interceptor, behind the parser. Until `authorize()` has spoken, nothing can answer. */
function wait(plan: RoutePlan, http: HttpRequest, response: Outgoing, outcome: GuardOutcome): true {
  // An interceptor that retries after a failure must meet the same failure, not an open door.
  let run: Promise<boolean> | undefined;
  const check = (): Promise<boolean> => (run ??= (async () => http.run())());
  outcome.pending = async () => settle(plan, http, await check(), response, outcome);
  if (http.mayRefuse) holdAnswer(response, FORBIDDEN, () => http.isAuthorized, check);
  return true;
}

/** Throws for a request that failed, and gives `false` for one that only asked whether it would pass. */
function settle(
  plan: RoutePlan,
  { checks, precognition }: HttpRequest,
  isAdmitted: boolean,
  response: Outgoing,
  outcome: GuardOutcome,
): MaybePromise<boolean> {
  if (!isAdmitted) throw refusalOf(checks);
  const result = resultOf(checks);
  // Precognition has one shape for errors, whatever the app's format is.
  if (!result.valid && (precognition || !proceeds(checks))) {
    const piped = precognition
      ? undefined
      : pipeExceptionFor(firstOfPipes(plan, checks) ?? result.errors, checks[0]);
    if (piped) return piped.then(raise);
    throw withMediaType(exceptionFor(result.errors, checks[0], precognition && 'laravel'), response);
  }
  if (precognition) {
    announceSuccess(response);
    return false;
  }
  outcome.result = result;
  // A request outlives the young generation's collections, so whatever hangs on it is paid for in the old one.
  if (plan.keepsChecks) outcome.checks = checks;
  return true;
}

/** A pipe reports one DTO, and Nest starts with the last parameter. */
function firstOfPipes({ inputs }: RoutePlan, checks: readonly InputCheck[]): ErrorBag | undefined {
  const indexOf = (check: InputCheck): number => inputs[checks.indexOf(check)]?.typed?.index ?? -1;
  const failed = checks.filter(({ checker, result }) => checker?.parts && !result.valid);
  return failed.sort((a, b) => indexOf(b) - indexOf(a))[0]?.result.errors;
}
