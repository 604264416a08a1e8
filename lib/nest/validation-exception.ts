import { HttpException } from '@nestjs/common';
import { ErrorBag } from '../base/error-bag.js';
import { Context } from '../request/context.js';
import { formatFailure, type FailureResponse } from '../request/output/error-format.js';
import type { RequestContext } from '../request/request-class.js';
import type { Rulebook } from '../request/rulebook.js';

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

/** The exception in an app's own error format. */
export function exceptionFor(
  errors: ErrorBag,
  context: RequestContext,
  rulebook: Rulebook,
  format = rulebook.options.errorFormat,
): ValidationException {
  return new ValidationException(errors, formatFailure(errors, context, format, rulebook.compileOptions));
}
