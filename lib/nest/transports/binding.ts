import type { ArgumentsHost, CallHandler, ExecutionContext } from '@nestjs/common';
import { catchError, defer, mergeMap, Observable, of } from 'rxjs';
import { attempt } from '../../base/maybe.js';
import { isRecord, type MaybePromise } from '../../base/values.js';
import { rpcException, wsException } from '../../lazy/peers.cjs';
import { explain } from '../../request/rules/database.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import { answersByItself, type Parameter } from '../binding/parameters.js';
import type { Method } from '../binding/handlers.js';
import type { Sourced } from '../binding/sources.js';
import type { Bound } from '../decorators/enhancers.js';
import { pipeScope, type PipeScope } from '../decorators/pipe-scope.js';
import { HttpGuard } from './http.js';
import { contextOf, MessageGuard } from './messages.js';
import { outcomeOf } from './outcome.js';
import { PrecognitionSuccess, withNoContent } from './precognition.js';
import { answerTo, ValidationException, withMediaType } from './validation-exception.js';

type TransportError = new (error: string | object) => Error;

/** A handler that has rules, or a pipe with some, in one app. */
export class Binding implements Bound {
  readonly http: HttpGuard;
  readonly hasRules: boolean;
  private readonly message: MessageGuard | undefined;
  private readonly errorTypes = new Map<string, TransportError>();

  constructor(
    readonly method: Method,
    readonly sourced: readonly Sourced[],
    readonly parameters: readonly Parameter[],
    private readonly rulebook: Rulebook,
    public hasPipes: boolean,
    private readonly isLeftToRulesPipe: PipeScope['isLeftToRulesPipe'],
  ) {
    this.hasRules = sourced.length > 0;
    this.http = new HttpGuard(sourced);
    this.message = sourced[0] && new MessageGuard(sourced[0], parameters);
  }

  async loadErrorTypes(): Promise<void> {
    const { transports } = this.method;
    if (transports.includes('rpc')) this.errorTypes.set('rpc', await rpcException());
    if (transports.includes('ws')) this.errorTypes.set('ws', await wsException());
  }

  guard(context: ExecutionContext): MaybePromise<boolean> {
    const { message } = this;
    if (message === undefined) return true;
    if (context.getType() === 'http') return this.http.guard(context);
    return attempt(
      () => message.guard(context),
      (error) => {
        throw error instanceof ValidationException ? this.toTransport(error, context) : error;
      },
    );
  }

  around(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    let scope: PipeScope | undefined;
    const handle = (): Observable<unknown> => {
      if (!this.hasPipes) return next.handle();
      const checks = [...(outcomeOf(context)?.checks ?? [])];
      const { rulebook, isLeftToRulesPipe } = this;
      const own = (scope = { rulebook, context: contextOf(context), checks, isLeftToRulesPipe });
      return new Observable((subscriber) => pipeScope.run(own, () => next.handle().subscribe(subscriber)));
    };
    const pending = outcomeOf(context)?.pending;
    const handled = pending
      ? defer(pending).pipe(mergeMap((goesOn) => (goesOn ? handle() : this.endTrial(context))))
      : handle();
    return handled.pipe(
      catchError(async (error) => {
        throw await this.answerFor(error, context, scope);
      }),
    );
  }

  /** To the interceptors before ours this is an answer, and no error, wherever Nest would send one. */
  private endTrial(context: ExecutionContext): Observable<undefined> {
    if (answersByItself(this.method, this.parameters)) throw new PrecognitionSuccess();
    withNoContent(context);
    return of(undefined);
  }

  private async answerFor(error: unknown, context: ExecutionContext, scope?: PipeScope): Promise<unknown> {
    if (error instanceof ValidationException) return this.toTransport(error, context);
    for (const check of scope?.checks ?? outcomeOf(context)?.checks ?? []) {
      const errors = check.result.valid && (await explain(error, check));
      if (!errors) continue;
      const answer = await answerTo(errors, check);
      return answer instanceof ValidationException ? this.toTransport(answer, context) : answer;
    }
    return error;
  }

  /** A microservice or a gateway hides any error but its own kind from the client. */
  private toTransport(exception: ValidationException, host: ArgumentsHost): unknown {
    if (host.getType() === 'http') return withMediaType(exception, host.getArgByIndex(1));
    const Type = this.errorTypes.get(host.getType());
    const body = exception.getResponse();
    return Type ? new Type(isRecord(body) ? { status: 'error', ...body } : body) : exception;
  }
}
