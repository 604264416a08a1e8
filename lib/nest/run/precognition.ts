import {
  BadRequestException,
  Catch,
  HttpException,
  HttpStatus,
  type ArgumentsHost,
  type CanActivate,
  type ExceptionFilter,
} from '@nestjs/common';
import type { Incoming } from '../../request/context.js';
import { announcePrecognition, precognitionOf } from '../../request/output/precognition.js';
import { keyOf } from './enhancers.js';

/** Ends a precognitive request that passed. A guard can only keep a handler from running by throwing. */
export class PrecognitionSuccess extends HttpException {
  constructor() {
    super('', HttpStatus.NO_CONTENT);
  }
}

export function withNoContent(host: ArgumentsHost): { send(): unknown } {
  return host.switchToHttp().getResponse().status(HttpStatus.NO_CONTENT);
}

@Catch(PrecognitionSuccess)
class SuccessFilter implements ExceptionFilter {
  catch(_success: PrecognitionSuccess, host: ArgumentsHost): void {
    withNoContent(host).send();
  }
}

export const successFilter: ExceptionFilter = new SuccessFilter();

/** Tells the client that the protocol is spoken, before any guard can refuse. No other route may run for it. */
export function precognitionGuard(hasRules: (prototype: object, key: string) => boolean): CanActivate {
  return {
    canActivate(context) {
      if (context.getType() !== 'http') return true;
      const request = context.getArgByIndex<Incoming>(0);
      announcePrecognition(request, context.getArgByIndex(1));
      if (
        precognitionOf(request) === undefined ||
        hasRules(context.getClass().prototype, keyOf(context.getHandler()))
      )
        return true;
      throw new BadRequestException('This route has no rules for a precognitive request to try.');
    },
  };
}
