import {
  ParseArrayPipe,
  Scope,
  ValidationPipe,
  type ArgumentMetadata,
  type InjectionToken,
  type Provider,
  type Type,
  type ValidationPipeOptions,
} from '@nestjs/common';
import {
  InitializeOnPreviewAllowlist,
  ModuleRef,
  type ApplicationConfig,
  type ContextId,
  type ModulesContainer,
} from '@nestjs/core';
import type { ValidatorOptions } from '../dto/bridge/run/claim.js';
import type { PropertyError } from '../dto/bridge/run/errors.js';
import type { Class } from '../dto/metadata.js';
import type { Source } from '../request/options.js';
import { oneForAllCopies } from './shared.js';

// Every use of something that Nest does not document. test/e2e/internals.test.ts fails when Nest changes one.

// ---- Metadata. Nest reads a handler's enhancers and parameters from here, and has no way to add one at boot.
// The keys are spelled out because the file that exports them has moved, and a transport's package may be missing.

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
}

/** What a parameter takes, by its code. The other transports share only the 3. */
export const ARG_CODES: Readonly<Record<string, Source | 'request' | 'response'>> = {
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

// ---- Modules. `DiscoveryService` lists their members, but not what one module can see or how to add to it.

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

/** A module whose providers Nest builds in preview mode too, where documents are made. */
export function buildInPreview(module: Type): void {
  InitializeOnPreviewAllowlist.add(module);
}

// ---- Global enhancers. An app may add them until it starts, and only its `ApplicationConfig` lists them.

export function globalsOf(config: ApplicationConfig): { pipes: unknown[]; hasInterceptors: boolean } {
  return {
    pipes: [...config.getGlobalPipes(), ...config.getGlobalRequestPipes().map(({ metatype }) => metatype)],
    hasInterceptors: config.getGlobalInterceptors().length + config.getGlobalRequestInterceptors().length > 0,
  };
}

export function putFirstGlobalGuard(config: ApplicationConfig, guard: object): void {
  (config.getGlobalGuards() as object[]).unshift(guard);
}

// ---- The injector. `ModuleRef.create()` knows neither durable providers nor a testing module's mocks, and does
// not tell whether a class is request-scoped.

type Collection = NestModule['providers'];

interface NestInjector {
  readonly container?: unknown;
  applyProperties(...args: unknown[]): unknown;
  loadPrototype(wrapper: Wrapper, collection: Collection): void;
  loadInstance(wrapper: Wrapper, collection: Collection, module: NestModule): Promise<void>;
  loadPerContext(
    instance: unknown,
    module: NestModule,
    all: Collection,
    id: ContextId,
    wrapper: Wrapper,
  ): Promise<object>;
}

/** An instance for all requests, or else the way to one for each. */
export type Built = { readonly instance: object } | { resolve(id: ContextId): Promise<object> };

/** Builds a provider as if a module listed it. */
export type Builder = (module: NestModule, provider: Exclude<Provider, Type>) => Promise<Built>;

/**
 * Call it from a provider's constructor or factory. Only the injector that boots a testing module has its mocker,
 * and nothing refers to it, so it is met as it finishes that provider.
 */
export function builderFor(modules: ModulesContainer): Builder {
  const [root] = [...modules.values()].filter(({ name }) => name !== 'InternalCoreModule');
  const ref = refOf(root) as unknown as { injector: NestInjector; container: unknown };
  let { injector } = ref;
  if (root.name === 'RootTestModule') {
    const prototype = Object.getPrototypeOf(injector) as NestInjector;
    const { applyProperties } = prototype;
    const meet = (found: NestInjector): void => {
      if (found.container !== ref.container) return;
      injector = found;
      if (prototype.applyProperties === watch) prototype.applyProperties = applyProperties;
    };
    const watch = function (this: NestInjector, ...args: unknown[]): unknown {
      meet(this);
      return applyProperties.apply(this, args);
    };
    prototype.applyProperties = watch;
  }
  return async (module, provider) => {
    const own: Collection = new Map();
    const wrapper = (): Wrapper => own.get(provider.provide) as Wrapper;
    module.addCustomProvider(provider, own);
    injector.loadPrototype(wrapper(), own);
    await injector.loadInstance(wrapper(), own, module);
    if (!isBuiltPerRequest(wrapper())) return { instance: wrapper().instance as object };
    return { resolve: (id) => injector.loadPerContext(undefined, module, own, id, wrapper()) };
  };
}

// ---- GraphQL, by the names of its providers, since its package may be missing.

/** Whether guards run on field resolvers, which is an option of `GraphQLModule`. */
export function guardsFieldResolvers(modules: ModulesContainer): boolean {
  return providersOf(modules)
    .filter(([token]) => token === 'GqlModuleOptions')
    .every(([, options]) => Object(options).fieldResolverEnhancers?.includes('guards'));
}

/** The app's schemas, once it has started. A gateway has none of its own. */
export function graphqlSchemasOf(modules: ModulesContainer): unknown[] {
  const hosts = providersOf(modules).filter(([token]) => Object(token).name === 'GraphQLSchemaHost');
  return hosts.flatMap(([, host]) => Object(host)._schema ?? []);
}

// ---- `ValidationPipe`. It has no option that adds a check to class-validator's, and a global one cannot be
// replaced. test/e2e/class-validator/differential.test.ts holds these against the pipe left alone.

type Transform = (this: ValidationPipe, value: unknown, metadata: ArgumentMetadata) => Promise<unknown>;

/** The protected members that stand between a pipe's steps. */
export interface PipeHooks {
  validate(object: object, options: ValidatorOptions): Promise<PropertyError[]> | PropertyError[];
  exceptionFactory(errors: PropertyError[]): unknown;
}

interface PipeMembers extends PipeHooks {
  readonly transformOptions: ValidationPipeOptions['transformOptions'];
  readonly expectedType: unknown;
  toValidate(metadata: ArgumentMetadata): boolean;
}

const pipeTransform = oneForAllCopies<Transform>('pipe-transform', ValidationPipe.prototype.transform);

export function partsOfPipe(pipe: ValidationPipe): PipeHooks & Pick<PipeMembers, 'transformOptions'> {
  const members = pipe as unknown as PipeMembers;
  return {
    transformOptions: members.transformOptions,
    validate: (object, options) => members.validate(object, options),
    exceptionFactory: (errors) => members.exceptionFactory(errors),
  };
}

/** The class that a pipe would check a parameter against. */
export function typeCheckedBy(pipe: ValidationPipe, metadata: ArgumentMetadata): unknown {
  const members = pipe as unknown as PipeMembers;
  const metatype = (members.expectedType ?? metadata.metatype) as Type;
  return members.toValidate({ ...metadata, metatype }) ? metatype : undefined;
}

/** One run of a pipe with other hooks. The pipe itself serves many requests at once, so it is left as it is. */
export function transformWith(
  pipe: ValidationPipe,
  hooks: PipeHooks,
  value: unknown,
  metadata: ArgumentMetadata,
): Promise<unknown> {
  return pipeTransform.call(Object.assign(Object.create(pipe), hooks), value, metadata);
}

/** Offers each value of every `ValidationPipe` to `take`, subclasses and the one in `ParseArrayPipe` included. */
export function divertValidationPipes(
  take: (pipe: ValidationPipe, value: unknown, metadata: ArgumentMetadata) => Promise<unknown> | undefined,
): void {
  if (ValidationPipe.prototype.transform !== pipeTransform) return;
  ValidationPipe.prototype.transform = function transform(value, metadata) {
    return take(this, value, metadata) ?? pipeTransform.call(this, value, metadata);
  };
}

/** The class of the items of a `ParseArrayPipe`. */
export function itemTypeOf(pipe: unknown): unknown {
  return pipe instanceof ParseArrayPipe ? Object(Reflect.get(pipe, 'options')).items : undefined;
}
