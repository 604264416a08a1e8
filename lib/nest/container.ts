import { Inject, Scope, type InjectionToken, type Type } from '@nestjs/common';
import { ContextIdFactory, type ContextId, type ModuleRef, type ModulesContainer } from '@nestjs/core';
import { RuleDefinitionError } from '../base/definition-error.js';
import type { MaybePromise } from '../base/values.js';
import type { Class } from '../dto/metadata.js';
import { sharedSupplier, type Supplier } from '../request/host.js';
import { refOf, type NestModule } from './discovery.js';
import { INJECTED_PARAMS, INJECTED_PROPERTIES, listAt, PARAM_TYPES, SCOPE } from './metadata-keys.js';

/** A class whose one dependency is a provider. Building it waits for that provider, even during the boot. */
export function holderOf(token: InjectionToken): Type<{ readonly held: object }> {
  class Holder {
    constructor(readonly held: object) {}
  }
  Inject(token)(Holder, undefined, 0);
  return Holder;
}

function dependenciesOf(type: Class): InjectionToken[] {
  const tokens: unknown[] = [...listAt(PARAM_TYPES, type)];
  for (const { index, param } of listAt<{ index: number; param: unknown }>(INJECTED_PARAMS, type))
    tokens[index] = param;
  tokens.push(...listAt<{ type: unknown }>(INJECTED_PROPERTIES, type).map((property) => property.type));
  return tokens.map(
    (token) => (token as { forwardRef?(): unknown })?.forwardRef?.() ?? token,
  ) as InjectionToken[];
}

function isRequestScoped(type: Class): boolean {
  return Reflect.getMetadata(SCOPE, type)?.scope === Scope.REQUEST;
}

function isPerRequest(ref: ModuleRef, token: InjectionToken): boolean {
  try {
    return ref.introspect(token as Type).scope === Scope.REQUEST;
  } catch {
    // An optional dependency that the app does not have.
    return false;
  }
}

/** Builds request classes and rule classes, which need no entry in `providers`. */
export class Container {
  readonly #suppliers = new Map<NestModule | undefined, Map<Class, MaybePromise<Supplier<object>>>>();
  readonly #contexts = new WeakMap<object, ContextId>();
  readonly #subjects = new WeakMap<object, object>();

  constructor(private readonly modules: ModulesContainer) {}

  /** Says what `REQUEST` stands for in a request, where that is not the request itself. */
  setSubject(request: object, subject: object): void {
    this.#subjects.set(request, subject);
  }

  /** Whether `new` is all that it takes to build a class. */
  isPlain(type: Class): boolean {
    if (dependenciesOf(type).length > 0 || isRequestScoped(type)) return false;
    return ![...this.modules.values()].some((module) => module.providers.has(type));
  }

  /** A class injects from `home`. With `roams`, any module that has its dependencies will do. */
  supplierOf(type: Class, home: NestModule | undefined, roams = false): MaybePromise<Supplier<object>> {
    const known = this.#suppliers.get(home) ?? new Map<Class, MaybePromise<Supplier<object>>>();
    this.#suppliers.set(home, known);
    let supplier = known.get(type);
    if (supplier === undefined) {
      known.set(type, (supplier = this.find(type, home, roams)));
      if (supplier instanceof Promise)
        supplier.then(
          (found) => known.set(type, found),
          () => known.delete(type),
        );
    }
    return supplier;
  }

  private find(type: Class, home: NestModule | undefined, roams: boolean): MaybePromise<Supplier<object>> {
    const all = [...new Set([...(home ? [home] : []), ...this.modules.values()])];
    const provider = all.find((module) => module.providers.has(type));
    if (provider) return this.provided(type, provider);
    if (dependenciesOf(type).length < type.length) {
      throw new RuleDefinitionError(
        `${type.name} has dependencies that Nest cannot see. Give it @Injectable().`,
      );
    }
    if (this.isPlain(type)) return sharedSupplier(new type(), true);
    return this.firstThatBuilds(type, roams ? all : all.slice(0, 1));
  }

  private async provided(type: Class, module: NestModule): Promise<Supplier<object>> {
    const holder = await this.build(holderOf(type), refOf(module));
    if (holder.isShared) return sharedSupplier((await holder.get(undefined)).held);
    return {
      isShared: false,
      isSelfContained: false,
      get: async (request) => (await holder.get(request)).held,
    };
  }

  private async firstThatBuilds(type: Class, modules: readonly NestModule[]): Promise<Supplier<object>> {
    let first: unknown;
    for (const module of modules) {
      try {
        return await this.build(type as Type<object>, refOf(module));
      } catch (error) {
        if (!isUnresolved(error)) throw error;
        first ??= error;
      }
    }
    throw first;
  }

  /** Trying it once loads its dependencies, and only then does Nest know their scope. */
  private async build<Instance extends object>(
    type: Type<Instance>,
    ref: ModuleRef,
  ): Promise<Supplier<Instance>> {
    const [tried] = await Promise.allSettled([ref.create(type)]);
    if (tried.status === 'rejected' && isUnresolved(tried.reason)) throw tried.reason;
    if (isRequestScoped(type) || dependenciesOf(type).some((token) => isPerRequest(ref, token))) {
      return {
        isShared: false,
        isSelfContained: false,
        get: (request) => ref.create(type, this.contextOf(request, ref)),
      };
    }
    if (tried.status === 'rejected') throw tried.reason;
    return sharedSupplier(tried.value);
  }

  /** One context for a request, and the controller's own if that has one. */
  private contextOf(given: unknown, ref: ModuleRef): ContextId {
    const request = Object(given) as object;
    let context = this.#contexts.get(request);
    if (context !== undefined) return context;
    const subject = this.#subjects.get(request) ?? request;
    context = ContextIdFactory.getByRequest(subject);
    this.#contexts.set(request, context);
    // A context that Nest made is remembered by the request, and has its `REQUEST` already.
    if (context !== ContextIdFactory.getByRequest(subject)) {
      ref.registerRequestByContextId(
        context.payload ? Object.assign(subject, context.payload) : subject,
        context,
      );
    }
    return context;
  }
}

function isUnresolved(error: unknown): boolean {
  return /^(?:Unknown|Undefined)Dependenc/.test(Object(error).constructor.name);
}
