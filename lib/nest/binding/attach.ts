import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { mayViolate } from '../../request/rules/database.js';
import {
  boundClasses,
  closeClass,
  closeHandler,
  enhancers,
  isClosed,
  markHandler,
  type BoundClass,
} from '../decorators/enhancers.js';
import { isRulesPipe } from '../decorators/rules-pipe.js';
import {
  addEnhancer,
  classesOf,
  FILTERS,
  globalsOf,
  INTERCEPTORS,
  isBuiltPerRequest,
  listAt,
  putFirstGlobalGuard,
  putLast,
  refOf,
  type Component,
} from '../internals.js';
import type { Binding } from '../transports/binding.js';
import { precognitionGuard, successFilter } from '../transports/precognition.js';
import { pipesOn, type Method } from './handlers.js';
import { rewritesOf } from './outputs.js';
import { rewriteParameters } from './parameters.js';

/** Our guard goes last, after those that authenticate, however the decorators were stacked. */
function enhance(binding: Binding, globalPipes?: readonly unknown[]): void {
  const { method, sourced, parameters, http, hasRules } = binding;
  const isPiped = [...(globalPipes ?? []), ...pipesOn(method)].some(isRulesPipe);
  const rewrites = rewritesOf(method, sourced, parameters, isPiped);
  if (hasRules) rewriteParameters(method, rewrites);
  binding.hasPipes ||= [...rewrites.values()].some(({ pipe }) => pipe);
  const explains = sourced.some(({ declaration }) => mayViolate(declaration));
  const isMessage = method.transports.some((transport) => transport !== 'http');
  const intercepts = binding.hasPipes || explains || isMessage || http.hasInterceptors;
  http.keepsChecks =
    binding.hasPipes || explains || [...rewrites.values()].some(({ reads }) => typeof reads === 'number');
  for (const callback of callbacksOf(method)) {
    markHandler(callback, method.key);
    if (hasRules) closeHandler(callback, method.key);
    if (intercepts) putLast(INTERCEPTORS, callback, enhancers.HandlerEnhancer);
  }
  // An instance that is built later may bring a function of its own.
  const isBuiltLater = isMessage || (globalPipes !== undefined && isBuiltPerRequest(method.wrapper));
  if (intercepts && method.isController && isBuiltLater)
    for (const type of classesOf(method.type)) putLast(INTERCEPTORS, type, enhancers.ClassEnhancer);
}

/** The method, and what the instance has in its place. */
function callbacksOf({ type, key, wrapper }: Method): object[] {
  return [type.prototype[key], Object(wrapper.instance)[key]].filter((each) => typeof each === 'function');
}

/** Opens a class for one app, by telling its enhancers what each of its methods needs. */
export function attach(
  { module, type }: Component,
  methods: readonly Method[],
  bindings: readonly Binding[],
  modules: ModulesContainer,
): void {
  if (bindings.length === 0 && !isClosed(type)) return;
  const ref = refOf(module);
  for (const Enhancer of [enhancers.HandlerEnhancer, enhancers.ClassEnhancer])
    addEnhancer(module, Enhancer, () => new Enhancer(ref, modules));
  if (isClosed(type) || bindings.some(({ hasRules }) => hasRules)) closeClass(type);
  const classes = boundClasses.get(ref) ?? new Map<object, BoundClass>();
  // A controller may be among the providers too, where it has no routes.
  const bound: BoundClass = classes.get(type.prototype) ?? new Map();
  boundClasses.set(ref, classes.set(type.prototype, bound));
  for (const method of methods) {
    const binding = bindings.find((each) => each.method === method) ?? bound.get(method.key) ?? null;
    bound.set(method.key, binding).set(method.callback, binding);
    if (method.transports.length > 0) markHandler(method.callback, method.key);
  }
  for (const binding of bindings) enhance(binding);
}

/**
 * Runs just before Nest reads the routes, when the global enhancers are known, and when any module that wraps
 * methods has done so.
 */
export function attachToRoutes(
  bindings: readonly Binding[],
  config: ApplicationConfig,
  precognition = false,
): void {
  const globals = globalsOf(config);
  const isForeign = (interceptor: unknown): boolean =>
    !Object.values(enhancers).includes(interceptor as never);
  for (const binding of bindings) {
    const { method, http, hasRules } = binding;
    const callbacks = method.transports.includes('http') ? callbacksOf(method) : [];
    const own = [...classesOf(method.type), ...callbacks].flatMap((each) => listAt(INTERCEPTORS, each));
    http.hasInterceptors = globals.hasInterceptors || own.some(isForeign);
    enhance(binding, globals.pipes);
    // The last filter is asked first, so a catch-all filter of the app does not take a success for an error.
    if (precognition && hasRules) for (const callback of callbacks) putLast(FILTERS, callback, successFilter);
  }
  if (!precognition) return;
  const hasRules = (prototype: object, key: string): boolean =>
    bindings.some(
      (each) => each.hasRules && each.method.type.prototype === prototype && each.method.key === key,
    );
  putFirstGlobalGuard(config, precognitionGuard(hasRules));
}
