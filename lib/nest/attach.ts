import { BadRequestException, type CanActivate } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import type { Incoming } from '../request/context.js';
import { announcePrecognition, trialOf } from '../request/output/precognition.js';
import { refOf } from './discovery.js';
import { earlyAnswerGate, HANDLER_KEY, RuleBaseEnhancer } from './enhancer.js';
import type { Handler } from './handler.js';
import { FILTERS, GUARDS, INTERCEPTORS, listAt, putFirst, putLast } from './metadata-keys.js';
import { RuleBaseFilter } from './module-check.js';
import type { Runtime } from './runtime.js';
import { CHECKS_BODY } from './scalar-bodies.js';

/** Our guard goes last, after those that authenticate, however the decorators were stacked. */
function enhance({ method, declarations, hasPipes }: Handler, callback: object): void {
  Reflect.defineMetadata(HANDLER_KEY, method.key, callback);
  if (declarations.length > 0) putLast(GUARDS, callback, RuleBaseEnhancer);
  const isMessage = method.transports.some((transport) => transport !== 'http');
  if (hasPipes || isMessage) putLast(INTERCEPTORS, callback, RuleBaseEnhancer);
}

export function attach(handler: Handler, runtime: Runtime): void {
  const { module, type, key, callback } = handler.method;
  const ref = refOf(module);
  // Nest has scanned the module by now, and passes over an enhancer that it did not see then.
  if (!module.injectables.has(RuleBaseEnhancer)) {
    module.addInjectable(
      { provide: RuleBaseEnhancer, useValue: new RuleBaseEnhancer(ref, runtime) },
      'guard',
    );
  }
  const classes = runtime.handlers.get(ref) ?? new Map();
  runtime.handlers.set(ref, classes.set(type, (classes.get(type) ?? new Map()).set(key, handler)));
  enhance(handler, callback);
}

/** Tells the client that the protocol is spoken, before any guard can refuse. No other route may run for it. */
function precognitionGuard(handlers: readonly Handler[]): CanActivate {
  const routes = new Map<object, string[]>();
  for (const { method, declarations } of handlers) {
    if (declarations.length > 0) routes.set(method.type, [...(routes.get(method.type) ?? []), method.key]);
  }
  return {
    canActivate(context) {
      if (context.getType() !== 'http') return true;
      const request = context.getArgByIndex<Incoming>(0);
      announcePrecognition(request, context.getArgByIndex(1));
      if (trialOf(request) === undefined) return true;
      if (routes.get(context.getClass())?.includes(Reflect.getMetadata(HANDLER_KEY, context.getHandler())))
        return true;
      throw new BadRequestException('This route has no rules for a precognitive request to try.');
    },
  };
}

/**
 * Adds the interceptors that only some routes need. It runs just before Nest reads the routes, when the
 * global interceptors are known, and when any module that wraps methods has done so.
 */
export function attachToRoutes(
  handlers: readonly Handler[],
  runtime: Runtime,
  config: ApplicationConfig,
): void {
  const globals = config.getGlobalInterceptors();
  const hasGlobals = globals.length + config.getGlobalRequestInterceptors().length > 0;
  const isForeign = (interceptor: unknown): boolean =>
    interceptor !== RuleBaseEnhancer && interceptor !== earlyAnswerGate;
  const { precognition } = runtime.rulebook.options;

  for (const handler of handlers) {
    const { type, key, wrapper, transports } = handler.method;
    if (!transports.includes('http')) continue;
    const callback = (wrapper.instance as Record<string, object> | null)?.[key] ?? type.prototype[key];
    enhance(handler, callback);
    Reflect.defineMetadata(CHECKS_BODY, handler.checksBody(config.getGlobalPipes()), callback);
    if (handler.declarations.length === 0) continue;
    const outermost = [type, callback].find((target) => listAt(INTERCEPTORS, target).some(isForeign));
    handler.http.mayParseLater = hasGlobals || outermost !== undefined;
    if (handler.http.mayParseLater || handler.mayViolate) {
      putLast(INTERCEPTORS, callback, RuleBaseEnhancer);
      handler.http.keepsOutcome = true;
    }
    if (hasGlobals && !globals.includes(earlyAnswerGate)) globals.unshift(earlyAnswerGate);
    if (!hasGlobals && outermost) putFirst(INTERCEPTORS, outermost, earlyAnswerGate);
    // The last filter is asked first, so a catch-all filter of the app does not take a success for an error.
    if (precognition) putLast(FILTERS, callback, RuleBaseFilter);
  }
  if (precognition) config.getGlobalGuards().unshift(precognitionGuard(handlers));
}
