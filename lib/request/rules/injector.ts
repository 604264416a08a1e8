import { RuleDefinitionError } from '../../base/definition-error.js';
import { attempt } from '../../base/maybe.js';
import type { MaybePromise } from '../../base/values.js';
import type { Class } from '../../dto/metadata.js';
import type { Instantiate } from '../../plan/registry.js';

/** Gives the instance of a class for one request. */
export interface Provider<Instance> {
  /** Whether it is the same for all requests. */
  readonly isShared: boolean;
  /** Whether it has no dependencies, whose state may differ between the boot and a request. */
  readonly isSelfContained?: boolean;
  get(request: unknown): MaybePromise<Instance>;
}

/** Builds request classes and rule classes. */
export interface Injector {
  provide(type: Class): MaybePromise<Provider<object>>;
  /** May throw a `RuleClassPending`. */
  readonly rule?: Instantiate;
}

export function shared<Instance>(instance: Instance, isSelfContained = false): Provider<Instance> {
  return { isShared: true, isSelfContained, get: () => instance };
}

/** For where there is no dependency injection. */
export const NO_INJECTION: Injector = {
  provide(type) {
    if (type.length === 0) return shared(new type(), true);
    throw new RuleDefinitionError(
      `${type.name} has dependencies, and nothing here injects them. Pass an instance.`,
    );
  },
};

/** Thrown through the engine, which plans without waiting, for a rule class that is being built. */
export class RuleClassPending extends Error {
  constructor(
    type: Class,
    readonly built: Promise<unknown>,
  ) {
    super(`The rule class ${type.name} has not been built yet.`);
  }
}

/** Runs something that may plan rules, again after each rule class that it turns out to need. */
export function withRuleClasses<T>(run: () => MaybePromise<T>): MaybePromise<T> {
  return attempt(run, (error) => {
    if (!(error instanceof RuleClassPending)) throw error;
    return error.built.then(() => withRuleClasses(run));
  });
}
