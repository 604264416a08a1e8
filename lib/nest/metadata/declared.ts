import type { ValidateRequestOptions } from '../../request/options.js';

/** One use of `@ValidateRequest()` for one handler. */
export interface WrittenRules {
  readonly key: string;
  readonly rules: unknown;
  readonly options: ValidateRequestOptions;
  /** The prototype of the class that it was written in. */
  readonly owner: object;
}

// A decorator may replace the method, or the class with a proxy of it. The prototype outlasts both.
const DECLARED = Symbol.for('nestjs-rulebase.declared');

/** `target` is a prototype, or a method that a mixin may copy away from it. */
export function declare(target: object, added: readonly WrittenRules[]): void {
  // Decorators run from the bottom up, so the later one was written first.
  Reflect.defineMetadata(DECLARED, [...added, ...declaredIn(target)], target);
}

export function declaredIn(target: object): WrittenRules[] {
  return Reflect.getOwnMetadata(DECLARED, target) ?? [];
}

/** The declarations of a class, and then those of each of its bases. */
export function declaredOn(prototype: object | null): WrittenRules[] {
  return prototype ? [...declaredIn(prototype), ...declaredOn(Object.getPrototypeOf(prototype))] : [];
}
