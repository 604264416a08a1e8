import { ForbiddenException, type ExecutionContext } from '@nestjs/common';
import type { ErrorBag } from '../../base/error-bag.js';
import { andThen, raise } from '../../base/maybe.js';
import type { MaybePromise } from '../../base/values.js';
import { proceeds, resultOf, type Check } from '../../request/check.js';
import type { Incoming } from '../../request/context.js';
import { HttpRequest, takesBody } from '../../request/http.js';
import { isUnparsed } from '../../request/input/body.js';
import { isMultipart } from '../../request/input/uploads/collect.js';
import { FORBIDDEN } from '../../request/output/error-format.js';
import { holdAnswer } from '../../request/output/hold.js';
import { announceSuccess, trialOf, type Trial } from '../../request/output/precognition.js';
import type { Outgoing } from '../../request/output/response.js';
import { authorizeEarly } from '../../request/unparsed.js';
import type { Sourced } from '../binding/sources.js';
import { isIntercepted } from '../decorators/enhancers.js';
import { newOutcome, type Outcome } from './outcome.js';
import { PrecognitionSuccess } from './precognition.js';
import { exceptionFor, pipeExceptionFor, withMediaType } from './validation-exception.js';

export function forbidden(): ForbiddenException {
  return new ForbiddenException(FORBIDDEN.message);
}

/** Checks the requests of one route. */
export class HttpGuard {
  /** Whether the route has interceptors, one of which may be a parser. */
  hasInterceptors = false;
  /**
   * Whether anything reads more than the result. A request outlives the young generation's collections, so
   * whatever hangs on it is paid for in the old one.
   */
  keepsChecks = false;
  private readonly readsBody: boolean;
  private readonly triesRequests: boolean;

  constructor(private readonly placed: readonly Sourced[]) {
    this.readsBody = placed.some(
      (each) => takesBody(each) || each.raw?.some(({ source }) => source === 'body'),
    );
    this.triesRequests = placed.some(({ declaration }) => declaration.rulebook.options.precognition);
  }

  guard(context: ExecutionContext): MaybePromise<boolean> {
    const request = context.getArgByIndex<Incoming>(0);
    const response = context.getArgByIndex<Outgoing>(1);
    const outcome = newOutcome(context);
    const trial = this.triesRequests ? trialOf(request) : undefined;
    const mayWait = this.hasInterceptors && this.readsBody && (isUnparsed(request) || isMultipart(request));
    if (mayWait && isIntercepted(context.getHandler())) return this.wait(request, response, outcome, trial);
    const http = new HttpRequest(request, this.placed, trial);
    return andThen(
      http.run(),
      (allowed) => this.settle(http, allowed, response, outcome) || raise(new PrecognitionSuccess()),
    );
  }

  /** Leaves the check to our interceptor, behind the parser. Until `authorize()` has spoken, nothing can answer. */
  private async wait(request: Incoming, response: Outgoing, outcome: Outcome, trial?: Trial): Promise<true> {
    const http = await authorizeEarly(() => new HttpRequest(request, this.placed, trial));
    if (http.checks.some(({ authorized }) => authorized === false)) throw forbidden();
    // An interceptor that retries after a failure must meet the same failure, not an open door.
    let run: Promise<boolean> | undefined;
    const check = (): Promise<boolean> => (run ??= (async () => http.run())());
    outcome.pending = async () => this.settle(http, await check(), response, outcome);
    if (http.mayRefuse) holdAnswer(response, () => http.isAuthorized, check);
    return true;
  }

  /** Throws for a request that failed, and gives `false` for one that only asked whether it would pass. */
  private settle(
    { checks, trial }: HttpRequest,
    allowed: boolean,
    response: Outgoing,
    outcome: Outcome,
  ): MaybePromise<boolean> {
    if (!allowed) throw forbidden();
    const result = resultOf(checks);
    // The protocol has one shape for errors, whatever the app's format is.
    if (!result.valid && (trial || !proceeds(checks))) {
      const piped = trial
        ? undefined
        : pipeExceptionFor(this.firstOfPipes(checks) ?? result.errors, checks[0]);
      if (piped) return piped.then(raise);
      throw withMediaType(exceptionFor(result.errors, checks[0], trial && 'laravel'), response);
    }
    if (trial) {
      announceSuccess(response);
      return false;
    }
    outcome.result = result;
    if (this.keepsChecks) outcome.checks = checks;
    return true;
  }

  /** A pipe reports one DTO, and Nest starts with the last parameter. */
  private firstOfPipes(checks: readonly Check[]): ErrorBag | undefined {
    const indexOf = ({ declaration }: Check): number =>
      this.placed.find((each) => each.declaration === declaration)?.typed?.index ?? -1;
    const failed = checks.filter(({ checker, result }) => checker?.parts && !result.valid);
    return failed.sort((a, b) => indexOf(b) - indexOf(a))[0]?.result.errors;
  }
}
