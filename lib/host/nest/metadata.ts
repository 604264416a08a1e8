import { Scope, type InjectionToken } from '@nestjs/common';
import type { Class } from '../../base/values.js';

// Why: Nest reads a handler's enhancers and parameters from here, and has no way to add one at boot.
// The keys are spelled out because the file that exports them has moved, and a transport's package may be missing.
// Test: test/e2e/internals.test.ts.

export type { Class };

export const GUARDS = '__guards__';
export const INTERCEPTORS = '__interceptors__';
export const FILTERS = '__exceptionFilters__';
export const PIPES = '__pipes__';
export const ROUTE_ARGS = '__routeArguments__';
export const CUSTOM_ARG = '__customRouteArgs__';
export const PARAM_TYPES = 'design:paramtypes';
export const HTTP_PATH = 'path';
export const HTTP_METHOD = 'method';
export const HTTP_CODE = '__httpCode__';
export const HTTP_RENDER = '__renderTemplate__';
export const HTTP_REDIRECT = '__redirect__';
export const RPC_PATTERN = 'microservices:pattern';
export const WS_MESSAGE = 'websockets:message_mapping';
export const GRAPHQL_TYPE = 'graphql:resolver_type';
export const GRAPHQL_NAME = 'graphql:resolver_name';
export const GRAPHQL_FIELD = 'graphql:resolve_property';

/** An entry under `ROUTE_ARGS`, whose key is `code:index`. */
export interface RouteArg {
  readonly index: number;
  readonly data?: unknown;
  readonly pipes?: readonly unknown[];
  readonly factory?: object;
  readonly schema?: unknown;
}

export type ArgKind = 'body' | 'query' | 'params' | 'headers' | 'request' | 'response';

/** What a parameter takes, by its code. The other transports share only the 3. */
export const ARG_CODES: Readonly<Record<string, ArgKind>> = {
  0: 'request',
  1: 'response',
  2: 'response',
  3: 'body',
  4: 'query',
  5: 'params',
  6: 'headers',
  8: 'request',
  9: 'request',
  12: 'request',
};

/** How a gRPC method takes a stream: as an observable, or as the call itself. */
export function streamOf(callback: object): 'observable' | 'call' | undefined {
  const kinds = [Reflect.getMetadata(RPC_PATTERN, callback)].flat().map((each) => Object(each).streaming);
  return kinds.includes('pt_stream') ? 'call' : kinds.includes('rx_stream') ? 'observable' : undefined;
}

export function listAt<Item = unknown>(key: string | symbol, target: object): Item[] {
  return Reflect.getMetadata(key, target) ?? [];
}

/** Makes enhancers the last of their kind on a handler or a class, once, however many apps boot it. */
export function putLast(key: string, target: object, ...enhancers: unknown[]): void {
  const others = listAt(key, target).filter((each) => !enhancers.includes(each));
  Reflect.defineMetadata(key, [...others, ...enhancers], target);
}

/** A proxy or a mixin makes a class and its `constructor` two. Which of them Nest reads depends on its version. */
export function classesOf(type: { readonly prototype: object }): object[] {
  return [...new Set([type, type.prototype.constructor])];
}

/** The one of those on which a method's parameter decorators wrote. */
export function argsHolderOf(type: Class, key: string): object {
  const { constructor } = type.prototype;
  return constructor.prototype[key] === type.prototype[key] ? constructor : type;
}

/** What Nest injects into a class. No API says so before the class is built, when its module must be chosen. */
export function dependenciesOf(type: Class): InjectionToken[] {
  const tokens: unknown[] = [...listAt(PARAM_TYPES, type)];
  for (const { index, param } of listAt<{ index: number; param: unknown }>('self:paramtypes', type))
    tokens[index] = param;
  tokens.push(...listAt<{ type: unknown }>('self:properties_metadata', type).map((each) => each.type));
  return Array.from(tokens, (token) => (Object(token).forwardRef?.() ?? token) as InjectionToken);
}

export function isRequestScoped(type: Class): boolean {
  return Reflect.getMetadata('scope:options', type)?.scope === Scope.REQUEST;
}
