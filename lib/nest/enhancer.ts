import {
  Inject,
  Injectable,
  Optional,
  type CallHandler,
  type CanActivate,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { concatMap, type Observable } from 'rxjs';
import type { MaybePromise } from '../base/values.js';
import { exchangeOf } from './exchange.js';
import type { Enhancements, Runtime } from './runtime.js';
import { RUNTIME } from './tokens.js';

/** The name of a handler, on its function, where a decorator that wraps it later may copy it from. */
export const HANDLER_KEY = Symbol.for('nestjs-rulebase.handler-key');

/**
 * The guard and the interceptor of validated handlers. Metadata is shared by every app in the process, so
 * it names this class, and each module of each app has an instance that finds its own handlers.
 */
@Injectable()
export class RuleBaseEnhancer implements CanActivate, NestInterceptor {
  readonly #keys = new WeakMap<object, string | undefined>();

  constructor(
    @Inject(ModuleRef) private readonly module: ModuleRef,
    @Optional() @Inject(RUNTIME) private readonly runtime?: object,
  ) {}

  canActivate(context: ExecutionContext): MaybePromise<boolean> {
    return this.handlerOf(context)?.guard(context) ?? true;
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    return this.handlerOf(context)?.around(context, () => next.handle()) ?? next.handle();
  }

  /** There is none where two classes inherit a method, and only the other has rules for it. */
  private handlerOf(context: ExecutionContext): Enhancements | undefined {
    const callback = context.getHandler();
    let key = this.#keys.get(callback);
    if (key === undefined) {
      key = (Reflect.getMetadata(HANDLER_KEY, callback) as string | undefined) ?? callback.name;
      this.#keys.set(callback, key);
    }
    return (this.runtime as Runtime | undefined)?.handlers
      .get(this.module)
      ?.get(context.getClass())
      ?.get(key);
  }
}

/**
 * Goes before all other interceptors. A multipart request is checked after its parser, which is one of
 * them, so an answer that another gave without reaching the check must still get past `authorize()`.
 */
export const earlyAnswerGate: NestInterceptor = {
  intercept(context, next) {
    const exchange = exchangeOf(context);
    if (exchange?.pending === undefined) return next.handle();
    return next.handle().pipe(
      concatMap(async (answer) => {
        await exchange.pending?.authorize();
        return answer;
      }),
    );
  },
};
