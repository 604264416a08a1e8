import {
  Catch,
  HttpException,
  HttpStatus,
  Inject,
  Optional,
  type ArgumentsHost,
  type ExceptionFilter,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { RuleDefinitionError } from '../base/definition-error.js';
import { FILTERS, listAt, putFirst } from './metadata-keys.js';
import { RUNTIME } from './tokens.js';

/** Ends a precognitive request that passed. A guard can only keep a handler from running by throwing. */
export class PrecognitionSuccess extends HttpException {
  constructor() {
    super('', HttpStatus.NO_CONTENT);
  }
}

/**
 * Stands on every class that uses our decorators, so that Nest builds it, and stops the boot if the module
 * is missing. It is a filter because a filter costs a request nothing.
 */
@Catch(PrecognitionSuccess)
export class RuleBaseFilter implements ExceptionFilter {
  constructor(
    @Inject(HttpAdapterHost) private readonly adapterHost: HttpAdapterHost,
    @Optional() @Inject(RUNTIME) runtime?: object,
  ) {
    if (runtime === undefined) {
      throw new RuleDefinitionError(
        "@ValidateRequest() is used, but nothing would check it. Add RuleBaseModule.forRoot() to the app's imports.",
      );
    }
  }

  catch(exception: PrecognitionSuccess, host: ArgumentsHost): void {
    this.adapterHost.httpAdapter.reply(host.switchToHttp().getResponse(), undefined, exception.getStatus());
  }
}

export function requireModule(type: object): void {
  if (!listAt(FILTERS, type).includes(RuleBaseFilter)) putFirst(FILTERS, type, RuleBaseFilter);
}
