import { ForbiddenException, type ExecutionContext } from '@nestjs/common';
import type { MaybePromise } from '../base/values.js';
import { CommonRequest } from '../request/common-request.js';
import { Context, type Incoming } from '../request/context.js';
import { checkHttpRequest, inputsOf } from '../request/http-request.js';
import { NO_BODY, readBody, usualSource } from '../request/input/input.js';
import { admit, proceeds, type Declaration, type Outcome } from '../request/lifecycle.js';
import { andThen } from '../request/maybe.js';
import { announceSuccess, trialOf, type Trial } from '../request/output/precognition.js';
import { setHeader, type Outgoing } from '../request/output/response.js';
import type { Rulebook } from '../request/rulebook.js';
import { discardUploads, isMultipart } from '../request/input/uploads.js';
import { setExchange, type Exchange } from './exchange.js';
import { PrecognitionSuccess } from './module-check.js';
import { exceptionFor, type ValidationException } from './validation-exception.js';

/** What Nest itself throws when a guard says no. */
export function forbidden(): ForbiddenException {
  return new ForbiddenException('Forbidden resource');
}

export function withMediaType(exception: ValidationException, response: Outgoing): ValidationException {
  const { contentType } = exception;
  const express = response as { json?(body: unknown): unknown };
  const { json } = express;
  if (contentType === undefined) return exception;
  if (json === undefined) setHeader(response, 'Content-Type', contentType);
  else {
    // Nest 11 resets the type of an error on Express, just before it calls this.
    express.json = (body) => {
      if (body === exception.getResponse()) setHeader(response, 'Content-Type', contentType);
      return json.call(response, body);
    };
  }
  return exception;
}

/** Checks the requests of one route. */
export class HttpGuard {
  /** Whether the route has interceptors, one of which may be a multipart parser. */
  mayParseLater = false;
  /**
   * Whether anything reads more than the result. A request outlives the young generation's collections, so
   * whatever hangs on it is paid for in the old one.
   */
  keepsOutcome = false;
  private readonly common: CommonRequest | undefined;

  constructor(
    private readonly declarations: readonly Declaration[],
    private readonly rulebook: Rulebook,
  ) {
    this.common = CommonRequest.of(declarations, rulebook.options);
  }

  guard(context: ExecutionContext): MaybePromise<boolean> {
    const request = context.getArgByIndex<Incoming>(0);
    const response = context.getArgByIndex<Outgoing>(1);
    const exchange: Exchange = { result: undefined, outcome: undefined, pending: undefined };
    setExchange(context, exchange);
    const trial = this.rulebook.options.precognition ? trialOf(request) : undefined;
    const source = trial === undefined ? this.common?.sourceOf(request) : undefined;
    if (source !== undefined) {
      const outcome = this.common?.check(request, source);
      if (outcome === undefined || 'result' in outcome) return this.settle(outcome, response, exchange);
      return outcome.then((late) => this.settle(late, response, exchange));
    }
    return this.guardAny(request, response, exchange, trial);
  }

  private guardAny(
    request: Incoming,
    response: Outgoing,
    exchange: Exchange,
    trial?: Trial,
  ): MaybePromise<boolean> {
    const run = (): MaybePromise<boolean> =>
      andThen(checkHttpRequest(request, this.declarations, this.rulebook.options, trial), (outcome) => {
        if (trial && outcome) this.endTrial(outcome, response);
        return this.settle(outcome, response, exchange);
      });
    if (!this.mayParseLater || !isMultipart(request) || !this.waitsForParser(request)) return run();
    // An interceptor that retries after a failure must meet the same failure, not an open door.
    let checked: Promise<void> | undefined;
    const check = async (): Promise<void> => {
      await run();
      exchange.pending = undefined;
    };
    exchange.pending = {
      check: () => (checked ??= check()),
      authorize: () => this.authorize(request),
    };
    return true;
  }

  /** A parser would overwrite the output of a check that came before it. */
  private waitsForParser(request: Incoming): boolean {
    return (
      usualSource(request) === 'body' || this.declarations.some(({ options }) => options.source === 'body')
    );
  }

  private settle(outcome: Outcome | undefined, response: Outgoing, exchange: Exchange): true {
    if (outcome === undefined) throw forbidden();
    exchange.result = outcome.result;
    if (this.keepsOutcome) exchange.outcome = outcome;
    const { errors } = outcome.result;
    if (errors === undefined || proceeds(outcome)) return true;
    throw withMediaType(exceptionFor(errors, outcome.context, this.rulebook), response);
  }

  /** The protocol has one shape for errors, whatever the app's format is. */
  private endTrial({ result, context }: Outcome, response: Outgoing): never {
    if (!result.valid) throw exceptionFor(result.errors, context, this.rulebook, 'laravel');
    announceSuccess(response);
    throw new PrecognitionSuccess();
  }

  private async authorize(request: Incoming): Promise<void> {
    const body = request.body === undefined ? NO_BODY : await readBody(request);
    const context = new Context(request);
    if (await admit(context, inputsOf(this.declarations, context, body), this.rulebook.options)) return;
    await discardUploads(body.files);
    throw forbidden();
  }
}
