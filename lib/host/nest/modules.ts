import type { InjectionToken, Type } from '@nestjs/common';
import {
  InitializeOnPreviewAllowlist,
  ModuleRef,
  type ApplicationConfig,
  type ContextId,
  type ModulesContainer,
} from '@nestjs/core';
import type { Class } from './metadata.js';

// Why: `DiscoveryService` lists the members of modules, but not what one module can see or how to add to it.
// Test: test/e2e/internals.test.ts.

const STATIC_CONTEXT = 1;

export type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>;

export type Wrapper = NonNullable<ReturnType<NestModule['providers']['get']>>;

/** A controller or a provider. */
export interface Component {
  readonly module: NestModule;
  readonly wrapper: Wrapper;
  readonly type: Class;
  readonly isController: boolean;
}

export function refOf(module: NestModule): ModuleRef {
  return module.getProviderByKey<ModuleRef>(ModuleRef).instance;
}

export function componentsOf(modules: ModulesContainer): Component[] {
  return [...modules.values()].flatMap((module) =>
    [...module.controllers.values(), ...module.providers.values()].flatMap((wrapper) => {
      const isMade = !wrapper.metatype || wrapper.inject;
      const type = isMade ? Object.getPrototypeOf(wrapper.instance ?? {})?.constructor : wrapper.metatype;
      const isController = module.controllers.get(wrapper.token) === wrapper;
      return !wrapper.isAlias && type?.prototype && type !== Object
        ? [{ module, wrapper, type, isController }]
        : [];
    }),
  );
}

/** Ask only once the boot has built it: Nest 10 keeps the answer, even a premature one. */
export function isBuiltPerRequest(wrapper: Wrapper): boolean {
  return !wrapper.isDependencyTreeStatic();
}

/** All providers, with the instances of those that are built. */
export function providersOf(modules: ModulesContainer): [token: unknown, instance: unknown][] {
  return [...modules.values()].flatMap(({ providers }) =>
    [...providers].map(([token, { instance }]): [unknown, unknown] => [token, instance]),
  );
}

/** The tokens of the factories that run once, at boot. */
export function factoriesIn({ providers }: NestModule): InjectionToken[] {
  return [...providers]
    .filter(([, { inject, scope, isAlias }]) => inject && !scope && !isAlias)
    .map(([token]) => token);
}

/** The provider that a module would inject. To ask by trying would build things, or mock them. */
export function providerIn(
  module: NestModule,
  token: InjectionToken,
  seen = new Set<NestModule>(),
): Wrapper | undefined {
  const isImported = seen.size > 0;
  if (seen.has(module)) return undefined;
  seen.add(module);
  let found = !isImported || module.exports.has(token) ? module.providers.get(token) : undefined;
  for (const other of module.imports) {
    if (!isImported || module.exports.has(other.metatype)) found ??= providerIn(other, token, seen);
  }
  return found;
}

/** Nest has scanned a module before we bind, and silently passes over an enhancer that it did not see then. */
export function addEnhancer(module: NestModule, type: Type, build: () => object): void {
  if (!module.injectables.has(type)) module.addInjectable({ provide: type, useValue: build() }, 'guard');
}

/**
 * Adds a guard that is told in which context Nest builds a request-scoped handler. A message has no request object to
 * find that by, and a guard that injects `REQUEST` would make every handler request-scoped.
 */
export function addContextGuard(module: NestModule, type: Type, build: (id?: ContextId) => object): void {
  addEnhancer(module, type, build);
  const getInstanceByContextId = (id: ContextId): object => ({
    instance: build(id.id === STATIC_CONTEXT ? undefined : id),
    isResolved: true,
  });
  Object.assign(module.injectables.get(type) as Wrapper, { getInstanceByContextId });
}

/** The instance of an enhancer that was given as a class. */
export function enhancerIn(module: NestModule, enhancer: unknown): unknown {
  return typeof enhancer === 'function' ? module.injectables.get(enhancer as Type)?.instance : enhancer;
}

/** A module whose providers Nest builds in preview mode too, where documents are made. */
export function buildInPreview(module: Type): void {
  InitializeOnPreviewAllowlist.add(module);
}

// Global enhancers. An app may add them until it starts, and only its `ApplicationConfig` lists them.

export function globalsOf(config: ApplicationConfig): { pipes: unknown[]; hasInterceptors: boolean } {
  return {
    pipes: [...config.getGlobalPipes(), ...config.getGlobalRequestPipes().map(({ metatype }) => metatype)],
    hasInterceptors: config.getGlobalInterceptors().length + config.getGlobalRequestInterceptors().length > 0,
  };
}

export function putFirstGlobalGuard(config: ApplicationConfig, guard: object): void {
  (config.getGlobalGuards() as object[]).unshift(guard);
}

// GraphQL is found by the names of its providers, since its package may be missing.

/** Whether these enhancers run on field resolvers, which is an option of `GraphQLModule`. */
export function runsOnFieldResolvers(kind: 'guards' | 'interceptors', modules: ModulesContainer): boolean {
  return providersOf(modules)
    .filter(([token]) => token === 'GqlModuleOptions')
    .every(([, options]) => Object(options).fieldResolverEnhancers?.includes(kind));
}

/** The app's schemas, once it has started. A gateway has none of its own. */
export function graphqlSchemasOf(modules: ModulesContainer): unknown[] {
  const hosts = providersOf(modules).filter(([token]) => Object(token).name === 'GraphQLSchemaHost');
  return hosts.flatMap(([, host]) => Object(host)._schema ?? []);
}
