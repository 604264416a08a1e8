// Nest's own metadata keys. They have not changed since Nest 6, while the path of the file that exports them
// has, and those of the transports are in packages that an app may not have.

export const GUARDS = '__guards__';
export const INTERCEPTORS = '__interceptors__';
export const FILTERS = '__exceptionFilters__';
export const PIPES = '__pipes__';
export const ROUTE_ARGS = '__routeArguments__';
export const CUSTOM_ARG = '__customRouteArgs__';
export const PARAM_TYPES = 'design:paramtypes';
export const INJECTED_PARAMS = 'self:paramtypes';
export const INJECTED_PROPERTIES = 'self:properties_metadata';
export const SCOPE = 'scope:options';
export const HTTP_PATH = 'path';
export const HTTP_METHOD = 'method';
export const HTTP_CODE = '__httpCode__';
export const RPC_PATTERN = 'microservices:pattern';
export const WS_MESSAGE = 'websockets:message_mapping';
export const GRAPHQL_TYPE = 'graphql:resolver_type';
export const GRAPHQL_FIELD = 'graphql:resolve_property';
export const GRAPHQL_OPTIONS = 'GqlModuleOptions';

export function listAt<Item = unknown>(key: string | symbol, target: object): Item[] {
  return Reflect.getMetadata(key, target) ?? [];
}

/** Makes an enhancer the last of its kind on a handler or a class, once, however many apps boot it. */
export function putLast(key: string, target: object, enhancer: unknown): void {
  Reflect.defineMetadata(key, [...listAt(key, target).filter((each) => each !== enhancer), enhancer], target);
}

export function putFirst(key: string, target: object, enhancer: unknown): void {
  Reflect.defineMetadata(key, [enhancer, ...listAt(key, target).filter((each) => each !== enhancer)], target);
}
