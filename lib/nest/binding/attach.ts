import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { mayViolate } from '../../request/rules/database.js';
import {
  boundClasses,
  closeClass,
  closeHandler,
  enhancers,
  intercept,
  isClosed,
  type BoundClass,
} from '../decorators/enhancers.js';
import { isRulesPipe } from '../decorators/rules-pipe.js';
import {
  addEnhancer,
  FILTERS,
  globalsOf,
  INTERCEPTORS,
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
function enhance(
  binding: Binding,
  callback: object,
  globalPipes: readonly unknown[],
  isScoped: boolean,
): void {
  const { method, sourced, parameters, http } = binding;
  if (binding.hasRules) {
    const rewrites = rewritesOf(
      method,
      sourced,
      parameters,
      [...globalPipes, ...pipesOn(method)].some(isRulesPipe),
    );
    rewriteParameters(method, rewrites);
    closeHandler(callback, method.key);
    binding.hasPipes ||= [...rewrites.values()].some(({ pipe }) => pipe);
    http.keepsChecks ||=
      binding.hasPipes || [...rewrites.values()].some(({ reads }) => typeof reads === 'number');
  }
  const explains = sourced.some(({ declaration }) => mayViolate(declaration));
  const isMessage = method.transports.some((transport) => transport !== 'http');
  http.keepsChecks ||= explains;
  if (!binding.hasPipes && !explains && !isMessage && !http.hasInterceptors) return;
  intercept(callback, method.key);
  // The function that Nest will call is not known yet.
  if (binding.hasRules && (isMessage || isScoped) && method.isController)
    putLast(INTERCEPTORS, method.type.prototype.constructor, enhancers.ClassEnhancer);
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
    addEnhancer(module, Enhancer, () => new Enhancer(ref, modules, {}));
  if (isClosed(type)) closeClass(type);
  const classes = boundClasses.get(ref) ?? new Map<object, BoundClass>();
  // A controller may be among the providers too, where it has no routes.
  const bound: BoundClass = classes.get(type.prototype) ?? new Map();
  boundClasses.set(ref, classes.set(type.prototype, bound));
  for (const method of methods) {
    const binding = bindings.find((each) => each.method === method) ?? bound.get(method.key) ?? null;
    bound.set(method.key, binding).set(method.callback, binding);
  }
  for (const binding of bindings) enhance(binding, binding.method.callback, [], false);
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
    const { type, key, wrapper, transports } = binding.method;
    const isRoute = transports.includes('http');
    const callback: object = (isRoute && Object(wrapper.instance)[key]) || type.prototype[key];
    const holders = [type.prototype.constructor, callback];
    const hasInterceptors =
      globals.hasInterceptors || holders.some((each) => listAt(INTERCEPTORS, each).some(isForeign));
    binding.http.hasInterceptors = isRoute && hasInterceptors;
    // Not asked earlier: Nest 10 keeps its first answer, and before the providers are built that is always yes.
    enhance(binding, callback, globals.pipes, !wrapper.isDependencyTreeStatic());
    // The last filter is asked first, so a catch-all filter of the app does not take a success for an error.
    if (precognition && isRoute && binding.hasRules) putLast(FILTERS, callback, successFilter);
  }
  if (!precognition) return;
  const hasRules = (prototype: object, key: string): boolean =>
    bindings.some(
      (each) => each.hasRules && each.method.type.prototype === prototype && each.method.key === key,
    );
  putFirstGlobalGuard(config, precognitionGuard(hasRules));
}
