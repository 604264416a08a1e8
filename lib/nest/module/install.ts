import type { ArgumentMetadata, ExecutionContext, PipeTransform } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import {
  classesOf,
  FILTERS,
  GUARDS,
  INTERCEPTORS,
  listAt,
  PIPES,
  putLast,
} from '../../host/nest/metadata.js';
import {
  addContextGuard,
  addEnhancer,
  enhancerIn,
  isBuiltPerRequest,
  refOf,
  type Component,
} from '../../host/nest/modules.js';
import { takesMessages, type Handler } from '../metadata/handlers.js';
import { rewriteParameters, UNDECORATED, type Rewrite } from '../metadata/parameters.js';
import { ADDED } from '../metadata/pipes.js';
import type { ParameterPlan, RoutePlan } from '../route-plan/plan.js';
import {
  closeClass,
  closeHandler,
  enhancers,
  markHandler,
  routeTables,
  type RouteTable,
} from '../run/enhancers.js';
import { ContextGuard } from '../run/messages.js';
import { lookUp, pick } from '../run/outcome.js';
import { appOfPipe, hasRunClass, pipeScope } from '../run/pipe-scope.js';
import { successFilter } from '../run/precognition.js';
import type { Route } from '../run/route.js';
import { RulesPipe } from '../run/rules-pipe.js';
import { Context } from '../../request/input/context.js';

// Writes a plan into the metadata from which Nest builds a handler.

/** The method, and what the instance has in its place. */
function callbacksOf({ type, key, wrapper }: Handler): object[] {
  return [type.prototype[key], Object(wrapper.instance)[key]].filter((each) => typeof each === 'function');
}

/** Whether the controller or the handler has an interceptor of the app's. */
export function hasOwnInterceptors(handler: Handler): boolean {
  const all = [...classesOf(handler.type), ...callbacksOf(handler)].flatMap((each) =>
    listAt(INTERCEPTORS, each),
  );
  return all.some((each) => each !== enhancers.HandlerEnhancer && each !== enhancers.ClassEnhancer);
}

const LAST_CHECK = new RulesPipe();

/** Ends a parameter's pipes. Metadata is shared by every app in the process, so the plan comes from the scope. */
function lastPipe(index: number): PipeTransform {
  const transform = (value: unknown, metadata: ArgumentMetadata): unknown => {
    const request = pipeScope.getStore()?.request;
    const parameter = request?.plan.parameters.find((each) => each.index === index);
    if (!request || !parameter || metadata.type === 'custom') return value;
    request.finished.push(index);
    const { type, field, through, hasLastCheck } = parameter;
    if (!hasLastCheck || value instanceof (type as typeof Object) || hasRunClass(parameter, request))
      return value;
    const piped = request.checks.slice(request.plan.inputs.length + request.plan.authorizations.length);
    const isChecked = piped.some(
      ({ declaration, input }) => declaration.rules === type && input.under === field,
    );
    // An optional argument may be left out, unless the app's global pipe would have refused that.
    const isOptional =
      field !== undefined && !through.some(({ kind }) => kind === 'ValidationPipe' || kind === 'RulesPipe');
    const isAbsent =
      (value ?? undefined) === undefined &&
      (isOptional || request.checks.some(({ result }) => !result.valid));
    return isChecked || isAbsent ? value : LAST_CHECK.transform(value, metadata);
  };
  return Object.assign({ transform }, { [ADDED]: true });
}

function rewriteOf(parameter: ParameterPlan, { inputs }: RoutePlan): Rewrite {
  const { id, index, type, showsType, pickedBy, maySkip, hasLastCheck } = parameter;
  const owner = parameter.inputs.find((at) => inputs[at].typed?.index === index && !inputs[at].under);
  const pipes = [...parameter.pipes];
  if (pickedBy === 'pipe') {
    const transform = (value: unknown): unknown => {
      const host = pipeScope.getStore()?.request?.host;
      return host && pick(host, parameter, value, owner);
    };
    pipes.unshift({ transform });
  }
  if (maySkip || hasLastCheck) pipes.push(lastPipe(index));
  const factory =
    pickedBy === 'reader'
      ? (_data: unknown, host: ExecutionContext): unknown =>
          pick(host, parameter, lookUp(host, parameter), owner)
      : undefined;
  return { id, index, type: showsType ? type : Object, pipes, factory };
}

/** Gives a class's enhancers the table of its methods. A method that needs nothing has `null` there. */
export function openClass(
  { module, type }: Component,
  methods: readonly Handler[],
  modules: ModulesContainer,
): RouteTable {
  const ref = refOf(module);
  for (const Enhancer of [enhancers.HandlerEnhancer, enhancers.ClassEnhancer])
    addEnhancer(module, Enhancer, () => new Enhancer(ref, modules));
  if (methods.some(takesMessages))
    addContextGuard(module, ContextGuard, (id) => Object.assign(new ContextGuard(), { id }));
  const tables = routeTables.get(ref) ?? new Map<object, RouteTable>();
  // A controller may be among the providers too, where it has no routes.
  const table: RouteTable = tables.get(type.prototype) ?? new Map();
  routeTables.set(ref, tables.set(type.prototype, table));
  for (const { key, callback, transports } of methods) {
    const route = table.get(key) ?? null;
    table.set(key, route).set(callback, route);
    if (transports.length > 0) markHandler(callback, key);
  }
  return table;
}

/**
 * Our guard and interceptor go last, however the decorators were stacked. `isStarting` is for the second time, just
 * before Nest reads the routes, when any module that wraps methods has done so.
 */
export function install(route: Route, table: RouteTable, isStarting: boolean): void {
  const { plan } = route;
  const { handler, parameters } = plan;
  const rewrites = parameters.map((each) => rewriteOf(each, plan));
  if (plan.isGuarded || plan.scopesPipes) rewriteParameters(handler, rewrites);
  if (plan.isGuarded) closeClass(handler.type);
  table.set(handler.key, route).set(handler.callback, route);
  const payloadPipes = rewrites.find(({ id }) => id === UNDECORATED)?.pipes.slice(-1) ?? [];
  for (const callback of callbacksOf(handler)) {
    markHandler(callback, handler.key);
    if (takesMessages(handler) && (plan.isGuarded || plan.scopesPipes))
      putLast(GUARDS, callback, ContextGuard);
    if (plan.isGuarded) closeHandler(callback, handler.key);
    if (plan.isIntercepted) putLast(INTERCEPTORS, callback, enhancers.HandlerEnhancer);
    // A payload with no decorator has no pipes of its own, so ours ends the handler's.
    if (ADDED in Object(payloadPipes[0]) && !listAt(PIPES, callback).some((pipe) => ADDED in Object(pipe)))
      putLast(PIPES, callback, payloadPipes[0]);
    // The last filter is asked first, so a catch-all filter of the app does not take a success for an error.
    if (
      isStarting &&
      plan.rulebook.options.precognition &&
      plan.inputs.length > 0 &&
      handler.transports.includes('http')
    )
      putLast(FILTERS, callback, successFilter);
  }
  // An instance that is built later may bring a function of its own.
  const isMessage = handler.transports.some((transport) => transport !== 'http');
  if (
    plan.isIntercepted &&
    handler.isController &&
    (isMessage || (isStarting && isBuiltPerRequest(handler.wrapper)))
  )
    for (const type of classesOf(handler.type)) putLast(INTERCEPTORS, type, enhancers.ClassEnhancer);
}

/** Tells the pipes of a field resolver which app they are in, since no interceptor can. */
export function introducePipes({ handler, rulebook, parameters }: RoutePlan): void {
  for (const { pipe } of parameters.flatMap(({ through }) => through)) {
    const instance = enhancerIn(handler.module, pipe);
    if (instance) appOfPipe.set(instance, { rulebook, context: new Context({}) });
  }
}
