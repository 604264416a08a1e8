import type { ArgumentsHost, ExecutionContext } from '@nestjs/common';
import { catchError, defer, mergeMap, Observable } from 'rxjs';
import type { ErrorBag } from '../base/error-bag.js';
import { isRecord, type MaybePromise } from '../base/values.js';
import { isDto } from '../dto/metadata.js';
import { explainViolation } from '../database/constraint-errors.js';
import { mayViolate } from '../request/database-rules.js';
import type { Host } from '../request/host.js';
import type { Checked, Declaration } from '../request/lifecycle.js';
import { rpcException, wsException } from '../lazy/peers.cjs';
import { pipesOn, type Method } from './discovery.js';
import { exchangeOf } from './exchange.js';
import { HttpGuard, withMediaType } from './http-guard.js';
import { contextOf, MessageGuard } from './message-guard.js';
import type { Parameter } from './parameters.js';
import { pipeScope } from './pipe-scope.js';
import { isRulesPipe } from './rules-pipe.js';
import type { Enhancements, Runtime } from './runtime.js';
import { exceptionFor, ValidationException } from './validation-exception.js';
import { sourcesOf } from './wiring.js';

type TransportError = new (error: string | object) => Error;

async function explain(error: unknown, { step }: Checked): Promise<ErrorBag | undefined> {
  const { hooks, context, checker, options } = step;
  const constraints = typeof hooks?.constraints === 'function' ? await hooks.constraints(context) : undefined;
  const input = checker?.transform?.(context.input) ?? context.input;
  return explainViolation(error, { schema: checker?.schema, input, options, constraints });
}

/** A handler that has rules, or a pipe with some, in one app. */
export class Handler implements Enhancements {
  readonly http: HttpGuard;
  private readonly message: MessageGuard | undefined;
  private readonly errorTypes = new Map<string, TransportError>();

  constructor(
    readonly method: Method,
    readonly declarations: readonly Declaration[],
    private readonly parameters: readonly Parameter[],
    private readonly runtime: Runtime,
    private readonly host: Host,
    readonly hasPipes: boolean,
  ) {
    this.http = new HttpGuard(declarations, runtime.rulebook);
    const toTransport = this.toTransport.bind(this);
    this.message = declarations[0] && new MessageGuard(declarations[0], parameters, runtime, toTransport);
  }

  /** Whether a write by the handler may break a constraint that a declaration can explain. */
  get mayViolate(): boolean {
    const hasDatabase = this.runtime.rulebook.options.database !== undefined;
    return this.declarations.some(({ checker, readsRequest, hasConstraints }) => {
      if (hasConstraints || (checker?.schema && mayViolate(checker.schema))) return true;
      return hasDatabase && (readsRequest || checker === undefined);
    });
  }

  /** Whether the body as a whole meets rules, given the pipes of the app. */
  checksBody(globalPipes: readonly unknown[]): boolean {
    const { method, declarations } = this;
    if (declarations.some((_, index) => sourcesOf(method, declarations, index).includes('body'))) return true;
    const shared = [...globalPipes, ...pipesOn(method)];
    return this.parameters.some(
      ({ source, field, type, pipes }) =>
        source === 'body' &&
        field === undefined &&
        [...pipes, ...(isDto(type) ? shared : [])].some(isRulesPipe),
    );
  }

  async loadErrorTypes(): Promise<void> {
    const { transports } = this.method;
    if (transports.includes('rpc')) this.errorTypes.set('rpc', await rpcException());
    if (transports.includes('ws')) this.errorTypes.set('ws', await wsException());
  }

  guard(context: ExecutionContext): MaybePromise<boolean> {
    if (this.message === undefined) return true;
    return context.getType() === 'http' ? this.http.guard(context) : this.message.guard(context);
  }

  around(context: ExecutionContext, proceed: () => Observable<unknown>): Observable<unknown> {
    const pending = exchangeOf(context)?.pending;
    const run = this.hasPipes ? () => this.inPipeScope(context, proceed) : proceed;
    const handled = pending ? defer(pending.check).pipe(mergeMap(run)) : run();
    return handled.pipe(
      catchError(async (error) => {
        throw await this.answerFor(error, context);
      }),
    );
  }

  private inPipeScope(context: ExecutionContext, proceed: () => Observable<unknown>): Observable<unknown> {
    const scope = {
      rulebook: this.runtime.rulebook,
      host: this.host,
      context: contextOf(context, this.runtime),
    };
    return new Observable((subscriber) => pipeScope.run(scope, () => proceed().subscribe(subscriber)));
  }

  private async answerFor(error: unknown, context: ExecutionContext): Promise<unknown> {
    if (error instanceof ValidationException) return this.toTransport(error, context);
    const outcome = exchangeOf(context)?.outcome;
    if (!outcome?.result.valid) return error;
    for (const checked of outcome.checks) {
      const errors = await explain(error, checked);
      if (errors)
        return this.toTransport(exceptionFor(errors, outcome.context, this.runtime.rulebook), context);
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
