import {
  Inject,
  Injectable,
  type CallHandler,
  type CanActivate,
  type ExecutionContext,
  type NestInterceptor,
  type OnModuleInit,
} from '@nestjs/common';
import { ContextIdFactory, ModuleRef, ModulesContainer } from '@nestjs/core';
import type { Observable } from 'rxjs';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen } from '../../base/maybe.js';
import type { MaybePromise } from '../../base/values.js';
import { classesOf, GUARDS, INTERCEPTORS, listAt, putLast } from '../../host/nest/metadata.js';
import { componentsOf, providersOf } from '../../host/nest/modules.js';
import { BOOT, oneForAllCopies } from '../shared.js';

// The decorators give a handler a guard that refuses every call: they "close" it. The boot then gives the guard a
// route to run. So a handler that the boot has missed can never run unchecked.

/** What runs a handler's plan, in the places of a guard and of an interceptor. */
export interface RouteSteps {
  readonly plan: { readonly isGuarded: boolean };
  guard(context: ExecutionContext): MaybePromise<boolean>;
  around(context: ExecutionContext, next: CallHandler): Observable<unknown>;
}

/** Every method of a class, by its function and by its name. One that needs nothing has `null`. */
export type RouteTable = Map<object | string, RouteSteps | null>;

/** The name of a handler, on its function, where a decorator that wraps it later may copy it from. */
const KEY = Symbol.for('nestjs-rulebase.key');
const SEEN = Symbol.for('nestjs-rulebase.seen');

type Marked = ExecutionContext & { [SEEN]?: boolean };

/** Metadata is shared by every app in the process, so each module finds its own classes here, by their prototypes. */
export const routeTables = oneForAllCopies('routes', new WeakMap<ModuleRef, Map<object, RouteTable>>());

const IMPORT_IT = "Add RuleBaseModule.forRoot() to the app's imports";

function refuse(context: ExecutionContext, reason = `it is not bound to its rules. ${IMPORT_IT}.`): never {
  throw new RuleDefinitionError(
    `${context.getClass().name}.${context.getHandler().name} was refused: ${reason}`,
  );
}

/** The last guard of a handler, and its last interceptor where it needs one. */
@Injectable()
class HandlerEnhancer implements CanActivate, NestInterceptor, OnModuleInit {
  private classes: Map<object, RouteTable> | undefined;

  constructor(
    @Inject(ModuleRef) protected readonly module: ModuleRef,
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
  ) {}

  /** Not before, so that a unit test can compile a controller alone. */
  onModuleInit(): void {
    // It is not injected: an older Nest would make a gateway wait for our boot, which waits for the gateway.
    if (providersOf(this.modules).some(([token]) => token === BOOT)) return;
    const types = componentsOf(this.modules).map(({ type }) => type);
    const names = types.filter(isClosed).map(({ name }) => name);
    if (names.length > 0)
      throw new RuleDefinitionError(`Nothing would check the rules of ${names.join(', ')}. ${IMPORT_IT}.`);
  }

  canActivate(context: Marked): MaybePromise<boolean> {
    context[SEEN] = true;
    const route = this.routeOf(context);
    return route ? route.guard(context) : refuse(context);
  }

  intercept(context: ExecutionContext, next: CallHandler): MaybePromise<Observable<unknown>> {
    return this.routeOf(context)?.around(context, next) ?? next.handle();
  }

  protected methodsOf(context: ExecutionContext): RouteTable | undefined {
    return (this.classes ??= routeTables.get(this.module))?.get(context.getClass().prototype);
  }

  private routeOf(context: ExecutionContext): RouteSteps | null | undefined {
    const methods = this.methodsOf(context);
    return methods?.get(context.getHandler()) ?? methods?.get(keyOf(context.getHandler()));
  }
}

/** Stands in for the other on a function that has no metadata, such as a method that its constructor binds. */
@Injectable()
class ClassEnhancer extends HandlerEnhancer {
  override canActivate(context: Marked): MaybePromise<boolean> {
    context[SEEN] = true;
    const callback = context.getHandler();
    const methods = this.methodsOf(context) ?? refuse(context);
    if (methods.has(callback)) return true;
    const guards = listAt(GUARDS, callback);
    if (guards.includes(enhancers.lock)) return true;
    return andThen(this.identify(context, methods), (route) => {
      if (!route?.plan.isGuarded) return true;
      if (guards.length === 0) return route.guard(context);
      return refuse(
        context,
        'it would be checked before its own guards. Let its wrapper copy all its metadata.',
      );
    });
  }

  override intercept(context: ExecutionContext, next: CallHandler): MaybePromise<Observable<unknown>> {
    const methods = this.methodsOf(context);
    if (!methods || methods.has(context.getHandler()) || isIntercepted(context.getHandler()))
      return next.handle();
    return andThen(this.identify(context, methods), (route) => route?.around(context, next) ?? next.handle());
  }

  /** Nest names only the function, so it is looked for on the instance. A proxy may give a new one each time. */
  private async identify(context: ExecutionContext, methods: RouteTable): Promise<RouteSteps | null> {
    const callback = context.getHandler();
    const marked = methods.get(keyOf(callback));
    if (marked !== undefined) return marked;
    const id = ContextIdFactory.getByRequest(
      context.getType() === 'http' ? context.getArgByIndex(0) : undefined,
    );
    const instance = await this.module.resolve(context.getClass(), id).catch(() => undefined);
    const keys = [...methods.keys()].filter((key) => typeof key === 'string' && instance?.[key] === callback);
    const route = methods.get(keys.length === 1 ? keys[0] : callback.name.replace(/^(?:bound )+/, ''));
    if (route !== undefined) return route;
    return refuse(
      context,
      'it cannot be told which method it wraps. Let the wrapper keep its name or its metadata.',
    );
  }
}

/** Nest silently leaves out a guard class that it has not built. This plain object runs after ours, and notices. */
const lock: CanActivate = {
  canActivate(context: Marked) {
    if (!context[SEEN]) refuse(context);
    context[SEEN] = false;
    return true;
  },
};

export const enhancers = oneForAllCopies('enhancers', { HandlerEnhancer, ClassEnhancer, lock });

export function keyOf(callback: object): string {
  return Reflect.getMetadata(KEY, callback);
}

export function markHandler(callback: object, key: string): void {
  Reflect.defineMetadata(KEY, key, callback);
}

/** From here on the handler refuses every call until an app has bound it. */
export function closeHandler(callback: object, key: string): void {
  markHandler(callback, key);
  putLast(GUARDS, callback, enhancers.HandlerEnhancer, enhancers.lock);
}

export function closeClass(type: { readonly prototype: object }): void {
  for (const each of classesOf(type)) putLast(GUARDS, each, enhancers.ClassEnhancer, enhancers.lock);
}

export function isClosed(type: { readonly prototype: object }): boolean {
  return classesOf(type).some((each) => listAt(GUARDS, each).includes(enhancers.lock));
}

export function isIntercepted(callback: object): boolean {
  return listAt(INTERCEPTORS, callback).at(-1) === enhancers.HandlerEnhancer;
}
