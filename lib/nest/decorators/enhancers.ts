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
import { classesOf, componentsOf, GUARDS, INTERCEPTORS, listAt, providersOf, putLast } from '../internals.js';
import { BINDER, oneForAllCopies } from '../shared.js';

/** What a handler of one app does in the places of a guard and of an interceptor. */
export interface Bound {
  readonly hasRules: boolean;
  guard(context: ExecutionContext): MaybePromise<boolean>;
  around(context: ExecutionContext, next: CallHandler): Observable<unknown>;
}

/** Every method of a class, by its function and by its name. One that needs nothing has `null`. */
export type BoundClass = Map<object | string, Bound | null>;

/** The name of a handler, on its function, where a decorator that wraps it later may copy it from. */
const KEY = Symbol.for('nestjs-rulebase.key');
const SEEN = Symbol.for('nestjs-rulebase.seen');

type Marked = ExecutionContext & { [SEEN]?: boolean };

/** Metadata is shared by every app in the process, so each module finds its own classes here, by their prototypes. */
export const boundClasses = oneForAllCopies('bound', new WeakMap<ModuleRef, Map<object, BoundClass>>());

const IMPORT_IT = "Add RuleBaseModule.forRoot() to the app's imports";

function refuse(context: ExecutionContext, reason = `it is not bound to its rules. ${IMPORT_IT}.`): never {
  throw new RuleDefinitionError(
    `${context.getClass().name}.${context.getHandler().name} was refused: ${reason}`,
  );
}

/** The last guard of a handler, and its last interceptor where it needs one. */
@Injectable()
class HandlerEnhancer implements CanActivate, NestInterceptor, OnModuleInit {
  private classes: Map<object, BoundClass> | undefined;

  constructor(
    @Inject(ModuleRef) protected readonly module: ModuleRef,
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
  ) {}

  /** Not before, so that a unit test can compile a controller alone. */
  onModuleInit(): void {
    // It is not injected: an older Nest would then make whatever needs a gateway wait for a binding that waits for it.
    if (providersOf(this.modules).some(([token]) => token === BINDER)) return;
    const types = componentsOf(this.modules).map(({ type }) => type);
    const names = types.filter(isClosed).map(({ name }) => name);
    if (names.length > 0)
      throw new RuleDefinitionError(`Nothing would check the rules of ${names.join(', ')}. ${IMPORT_IT}.`);
  }

  canActivate(context: Marked): MaybePromise<boolean> {
    context[SEEN] = true;
    const bound = this.boundTo(context);
    return bound ? bound.guard(context) : refuse(context);
  }

  intercept(context: ExecutionContext, next: CallHandler): MaybePromise<Observable<unknown>> {
    return this.boundTo(context)?.around(context, next) ?? next.handle();
  }

  protected methodsOf(context: ExecutionContext): BoundClass | undefined {
    return (this.classes ??= boundClasses.get(this.module))?.get(context.getClass().prototype);
  }

  private boundTo(context: ExecutionContext): Bound | null | undefined {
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
    return andThen(this.identify(context, methods), (bound) => {
      if (!bound?.hasRules) return true;
      if (guards.length === 0) return bound.guard(context);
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
    return andThen(this.identify(context, methods), (bound) => bound?.around(context, next) ?? next.handle());
  }

  /** Nest names only the function, so it is looked for on the instance. A proxy may give a new one each time. */
  private async identify(context: ExecutionContext, methods: BoundClass): Promise<Bound | null> {
    const callback = context.getHandler();
    const marked = methods.get(keyOf(callback));
    if (marked !== undefined) return marked;
    const id = ContextIdFactory.getByRequest(
      context.getType() === 'http' ? context.getArgByIndex(0) : undefined,
    );
    const instance = await this.module.resolve(context.getClass(), id).catch(() => undefined);
    const keys = [...methods.keys()].filter((key) => typeof key === 'string' && instance?.[key] === callback);
    const bound = methods.get(keys.length === 1 ? keys[0] : callback.name.replace(/^(?:bound )+/, ''));
    if (bound !== undefined) return bound;
    return refuse(
      context,
      'it cannot be told which method it wraps. Let the wrapper keep its name or its metadata.',
    );
  }
}

/** Follows each enhancer, which Nest leaves out in silence where it did not build it. This needs no building. */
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
