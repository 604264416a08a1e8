import { HttpException, type ArgumentsHost, type CallHandler, type ExecutionContext } from '@nestjs/common';
import { catchError, defer, mergeMap, Observable, of } from 'rxjs';
import { isRecord, type MaybePromise } from '../../base/values.js';
import { HTTP_REDIRECT, HTTP_RENDER } from '../../host/nest/metadata.js';
import type { InputCheck } from '../../request/check.js';
import type { CheckPlan } from '../../request/http.js';
import { explain } from '../../request/database.js';
import type { RoutePlan } from '../route-plan/plan.js';
import type { RouteSteps } from './enhancers.js';
import { guardRequest } from './http.js';
import { contextOf, guardMessage } from './messages.js';
import { outcomeOf } from './outcome.js';
import { pipeScope } from './pipe-scope.js';
import { PrecognitionSuccess, withNoContent } from './precognition.js';
import { answerTo, isRefusal, ValidationException, withMediaType } from './validation-exception.js';

/** `RpcException` and `WsException`, by their transport. Their packages are loaded only for an app that has them. */
export type TransportErrors = Partial<Record<string, new (error: string | object) => Error>>;

/** Runs the plan of one handler: its guard after the app's guards, and its interceptor after the app's interceptors. */
export class Route implements RouteSteps {
  readonly #all: readonly CheckPlan[];

  constructor(
    readonly plan: RoutePlan,
    private readonly errorTypes: TransportErrors,
  ) {
    this.#all = plan.authorizations.length === 0 ? plan.inputs : [...plan.inputs, ...plan.authorizations];
  }

  guard(context: ExecutionContext): MaybePromise<boolean> {
    if (this.#all.length === 0) return true;
    if (context.getType() === 'http') return guardRequest(this.plan, this.#all, context);
    return guardMessage(this.plan, this.#all, context, (error) => this.toTransport(error, context));
  }

  around(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { plan } = this;
    let piped: readonly InputCheck[] | undefined;
    const call = (): Observable<unknown> => {
      if (!plan.scopesPipes) return next.handle();
      const checks = [...(outcomeOf(context)?.checks ?? [])];
      const request = { plan, host: context, checks, finished: [] };
      // A message's classes share their request-scoped providers only if they share its context.
      const shared = context.getType() === 'http' ? undefined : checks[0]?.context;
      const scope = { rulebook: plan.rulebook, context: shared ?? contextOf(context), request };
      piped = checks;
      return new Observable((subscriber) => pipeScope.run(scope, () => next.handle().subscribe(subscriber)));
    };
    const handle = (): Observable<unknown> => plan.response?.send(context, call()) ?? call();
    const pending = outcomeOf(context)?.pending;
    const handled = pending
      ? defer(pending).pipe(mergeMap((goesOn) => (goesOn ? handle() : this.endPrecognition(context))))
      : handle();
    const isPlain = !pending && !plan.keepsChecks && plan.rulebook.options.errorFormat !== 'problem';
    if (isPlain && context.getType() === 'http') return handled;
    return handled.pipe(
      catchError(async (error) => {
        throw this.toTransport(await explained(error, piped ?? outcomeOf(context)?.checks ?? []), context);
      }),
    );
  }

  /** To the interceptors before ours this is an answer, and no error, wherever Nest would send one. */
  private endPrecognition(context: ExecutionContext): Observable<undefined> {
    const { handler, parameters } = this.plan;
    const isMarked = [HTTP_RENDER, HTTP_REDIRECT].some((key) => Reflect.hasMetadata(key, handler.callback));
    if (isMarked || parameters.some(({ takes }) => takes === 'response')) throw new PrecognitionSuccess();
    withNoContent(context);
    return of(undefined);
  }

  /** A microservice or a gateway hides any error but its own kind from the client. */
  private toTransport(error: unknown, host: ArgumentsHost): unknown {
    if (host.getType() === 'http')
      return error instanceof ValidationException ? withMediaType(error, host.getArgByIndex(1)) : error;
    const Type = this.errorTypes[host.getType()];
    if (!Type || !(error instanceof ValidationException || isRefusal(error))) return error;
    const body = (error as HttpException).getResponse();
    return new Type(isRecord(body) ? { status: 'error', ...body } : body);
  }
}

/** The errors of fields that a handler's failed write comes to, or else the error as it is. */
async function explained(error: unknown, checks: readonly InputCheck[]): Promise<unknown> {
  for (const check of error instanceof ValidationException ? [] : checks) {
    const errors = check.result.valid && (await explain(error, check));
    if (errors) return answerTo(errors, check);
  }
  return error;
}
