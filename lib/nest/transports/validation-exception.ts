import { HttpException } from '@nestjs/common';
import { ErrorBag } from '../../base/error-bag.js';
import type { MaybePromise } from '../../base/values.js';
import type { Check } from '../../request/check.js';
import { Context } from '../../request/context.js';
import { formatFailure, type FailureResponse } from '../../request/output/error-format.js';
import { setHeader, type Outgoing } from '../../request/output/response.js';

const BRAND = Symbol.for('nestjs-rulebase.validation-exception');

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

/** The exception in the error format of the app that made a check. */
export function exceptionFor(
  errors: ErrorBag,
  { context, declaration }: Check,
  format?: 'laravel',
): ValidationException {
  const { options, compileOptions } = declaration.rulebook;
  return new ValidationException(
    errors,
    formatFailure(errors, context, format ?? options.errorFormat, compileOptions),
  );
}

/** What a `ValidationPipe` throws for these errors, where the app answers as one does. */
export function pipeExceptionFor(errors: ErrorBag, { declaration }: Check): Promise<unknown> | undefined {
  const { options, reader } = declaration.rulebook;
  return options.errorFormat === 'nest' ? reader?.exceptionFor?.(errors) : undefined;
}

/** What is thrown for the errors of one check. */
export function answerTo(errors: ErrorBag, check: Check): MaybePromise<unknown> {
  return pipeExceptionFor(errors, check) ?? exceptionFor(check.reported(errors), check);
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
