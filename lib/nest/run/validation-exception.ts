import { BadRequestException, ForbiddenException, HttpException, NotFoundException } from '@nestjs/common';
import { ErrorBag } from '../../base/error-bag.js';
import type { MaybePromise } from '../../base/values.js';
import { beforeJson } from '../../host/error-media-type.js';
import type { InputCheck } from '../../request/check.js';
import { Context } from '../../request/input/context.js';
import { FORBIDDEN, formatFailure, type FailureResponse } from '../../request/output/error-format.js';
import { setHeader, type Outgoing } from '../../request/output/response.js';

const BRAND = Symbol.for('nestjs-rulebase.validation-exception');

const REFUSAL = Symbol.for('nestjs-rulebase.refusal');

type FieldMessages = Readonly<Record<string, string | readonly string[]>>;

function bagOf(errors: ErrorBag | FieldMessages): ErrorBag {
  if (typeof errors.toJSON === 'function') return errors as ErrorBag;
  const bag = new ErrorBag();
  for (const [path, messages] of Object.entries(errors as FieldMessages)) {
    for (const message of [messages].flat()) bag.add(path, message);
  }
  return bag;
}

/**
 * Input that failed its rules. Catch it in an exception filter, or throw one of your own.
 *
 * @example
 * throw new ValidationException({ coupon: 'This coupon has expired.' });
 */
export class ValidationException extends HttpException {
  readonly errors: ErrorBag;

  /** What a GraphQL server adds to the error that it sends. */
  readonly extensions: { readonly code: string; readonly errors: Record<string, string[]> };

  /** The media type of the response, where it is not plain JSON. */
  readonly contentType: string | undefined;

  constructor(errors: ErrorBag | FieldMessages, answer?: FailureResponse) {
    const bag = bagOf(errors);
    const { body, status, summary, contentType } = answer ?? formatFailure(bag, new Context({}));
    super(body as object, status);
    this.message = summary;
    this.errors = bag;
    this.extensions = {
      code: 'BAD_USER_INPUT',
      get errors() {
        return bag.toJSON();
      },
    };
    this.contentType = contentType;
  }

  // The ES-module and CommonJS copies of the package each have this class, and must accept each other's.
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== ValidationException) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === 'object' && value !== null && BRAND in value;
  }

  get [BRAND](): true {
    return true;
  }
}

/** With `errorFormat: 'nest'` a failure is a `BadRequestException` too, so that the app's filter for those gets it. */
const BAD_REQUEST = class ValidationException extends BadRequestException {
  get [BRAND](): true {
    return true;
  }
}.prototype;

/** The exception in the error format of the app that made a check. */
export function exceptionFor(
  errors: ErrorBag,
  { context, declaration }: InputCheck,
  format?: 'laravel',
): ValidationException {
  const { options, compileOptions } = declaration.rulebook;
  const chosen = format ?? options.errorFormat;
  const exception = new ValidationException(errors, formatFailure(errors, context, chosen, compileOptions));
  return chosen === 'nest' ? Object.setPrototypeOf(exception, BAD_REQUEST) : exception;
}

/** What a `ValidationPipe` throws for these errors, where the app answers as one does. */
export function pipeExceptionFor(
  errors: ErrorBag,
  { declaration }: InputCheck,
): Promise<unknown> | undefined {
  const { options, pipe } = declaration.rulebook;
  return options.errorFormat === 'nest' ? pipe?.exceptionFor?.(errors) : undefined;
}

/** What is thrown for the errors of one check. */
export function answerTo(errors: ErrorBag, check: InputCheck): MaybePromise<unknown> {
  return pipeExceptionFor(errors, check) ?? exceptionFor(check.reported(errors), check);
}

export function withMediaType(exception: ValidationException, response: Outgoing): ValidationException {
  const { contentType } = exception;
  if (contentType !== undefined)
    beforeJson(response, exception.getResponse(), () => setHeader(response, 'Content-Type', contentType));
  return exception;
}

/** The 403 or the 404 of a request that did not reach its rules. */
export function refusalOf(checks: readonly InputCheck[]): HttpException {
  const isMissing = checks.some(({ record }) => record === 'missing');
  return Object.defineProperty(
    isMissing ? new NotFoundException() : new ForbiddenException(FORBIDDEN.message),
    REFUSAL,
    {},
  );
}

export function isRefusal(error: unknown): boolean {
  return REFUSAL in Object(error);
}
