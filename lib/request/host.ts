import { RuleDefinitionError } from '../base/definition-error.js';
import type { MaybePromise } from '../base/values.js';
import type { Class } from '../dto/metadata.js';
import { attempt } from './maybe.js';
import type { RequestClass } from './request-class.js';

/** Gives the instance of a class for one request. */
export interface Supplier<Instance> {
  /** Whether it is the same for all requests. */
  readonly isShared: boolean;
  /** Whether it has no dependencies, whose state may differ between the boot and a request. */
  readonly isSelfContained: boolean;
  get(request: unknown): MaybePromise<Instance>;
}

/** Whatever builds the classes that rules name. */
export interface Host {
  supplierOf(type: Class): MaybePromise<Supplier<RequestClass>>;
  /** Builds a rule class, after which the engine can have it at once. */
  loadRule?(type: Class): Promise<void>;
}

export function sharedSupplier<Instance>(instance: Instance, isSelfContained = false): Supplier<Instance> {
  return { isShared: true, isSelfContained, get: () => instance };
}

/** The host where there is no dependency injection. */
export const plainHost: Host = {
  supplierOf(type) {
    if (type.length === 0) return sharedSupplier(new type(), true);
    throw new RuleDefinitionError(
      `${type.name} has dependencies, and nothing here injects them. Pass an instance.`,
    );
  },
};

/** Thrown through the engine, which plans without waiting, for a rule class that has yet to be built. */
export class UnloadedRule extends Error {
  constructor(readonly type: Class) {
    super(`The rule class ${type.name} has not been built yet.`);
  }
}

/** Builds the rule class that an error asks for, and throws any other error. */
export function loadRuleOf(error: unknown, host: Host): Promise<void> {
  if (!(error instanceof UnloadedRule) || host.loadRule === undefined) throw error;
  return host.loadRule(error.type);
}

/** Runs something that may plan rules, again after each rule class that it turns out to need. */
export function loadingRules<T>(host: Host, run: () => MaybePromise<T>): MaybePromise<T> {
  return attempt(run, (error) => loadRuleOf(error, host).then(() => loadingRules(host, run)));
}
