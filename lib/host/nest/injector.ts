import type { Provider, Type } from '@nestjs/common';
import type { ContextId, ModulesContainer } from '@nestjs/core';
import { isBuiltPerRequest, refOf, type NestModule, type Wrapper } from './modules.js';

// Why: a request class needs no entry in `providers`, so we build it. `ModuleRef.create()` knows neither durable
// providers nor a testing module's mocks, and does not tell whether a class is request-scoped.
// Test: test/e2e/internals.test.ts.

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
 * Call it from a provider's constructor or factory. Only the injector that boots a testing module has its mocks, and
 * nothing refers to that injector. So, in a testing module alone, `applyProperties` is wrapped until it calls it.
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
