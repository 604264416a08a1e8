import { Scope, type FactoryProvider, type InjectionToken, type Type } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen } from '../../base/maybe.js';
import { isThenable, type MaybePromise } from '../../base/values.js';
import type { RuleDefinition } from '../../definition/rule.js';
import type { Class } from '../../dto/metadata.js';
import { RuleClassPending, shared, type Injector, type Provider } from '../../request/rules/injector.js';
import { builderFor, type Builder } from '../../host/nest/injector.js';
import { dependenciesOf, isRequestScoped } from '../../host/nest/metadata.js';
import { factoriesIn, refOf, type NestModule } from '../../host/nest/modules.js';
import { BOOT } from '../shared.js';
import { ContextIds } from './context-id.js';
import { homeOf, isSameHome, type ClassHome } from './home.js';
import { scopedRule } from './scoped-rule.js';

type Rule = RuleDefinition<unknown>;

function standingFor(token: InjectionToken): FactoryProvider {
  return { provide: Symbol('listed'), inject: [token], useFactory: (instance: unknown) => instance };
}

function withoutDependencies<Instance>(type: Class): Instance {
  try {
    return new type() as Instance;
  } catch {
    return Object.create(type.prototype);
  }
}

/** For preview mode, where Nest has built nothing that could be injected. */
export const WITHOUT_PROVIDERS: Injector = {
  provide: (type) => shared(withoutDependencies(type)),
  rule: withoutDependencies,
};

/** A rule of the module's options is built in every module, so a doubt about it counts only where it is used. */
function doubted(rule: Rule, doubt: RuleDefinitionError): Rule {
  const parse = (): never => {
    throw doubt;
  };
  return Object.create(rule, { parse: { value: parse } });
}

/** Builds request classes and rule classes, which need no entry in `providers`. */
export class Container {
  readonly #built = new Map<Class, { home: ClassHome; provider: MaybePromise<Provider<object>> }[]>();
  readonly #contexts = new ContextIds();
  readonly #build: Builder;

  constructor(private readonly modules: ModulesContainer) {
    this.#build = builderFor(modules);
  }

  /** Data sources come from async factories, and Nest has no hook between those and its reading of handlers. */
  async awaitFactories(): Promise<void> {
    const waits = [...this.modules.values()].flatMap((module) =>
      factoriesIn(module).flatMap((token) => (token === BOOT ? [] : this.#build(module, standingFor(token)))),
    );
    await Promise.allSettled(waits);
  }

  injectorIn(module: NestModule | undefined): Injector {
    const rules = new Map<Class, MaybePromise<Rule>>();
    const homeFor = (type: Class, roams: boolean): ClassHome =>
      homeOf(type, module, [...this.modules.values()], roams);
    const load = (type: Class): MaybePromise<Rule> => {
      const home = homeFor(type, true);
      const rule = andThen(this.provide(type, home) as MaybePromise<Provider<Rule>>, (provider) =>
        provider.isShared ? provider.get(undefined) : scopedRule(type, provider),
      );
      return andThen(
        rule,
        (built) => rules.set(type, home.doubt ? doubted(built, home.doubt) : built).get(type) as Rule,
      );
    };
    return {
      provide: (type) => {
        const home = homeFor(type, module === undefined);
        if (home.doubt) throw home.doubt;
        return this.provide(type, home);
      },
      rule: (type) => {
        const rule = rules.get(type) ?? load(type);
        rules.set(type, rule);
        if (isThenable(rule)) throw new RuleClassPending(type, Promise.resolve(rule));
        return rule;
      },
    };
  }

  private provide(type: Class, home: ClassHome): MaybePromise<Provider<object>> {
    const known = this.#built.get(type) ?? [];
    const twin = known.find((each) => isSameHome(each.home, home));
    if (twin) return twin.provider;
    const entry = { home, provider: this.create(type, home) };
    this.#built.set(type, [...known, entry]);
    return andThen(entry.provider, (provider) => (entry.provider = provider));
  }

  /** A class that needs nothing is built at once, so that `validateSync` can use it. */
  private create(type: Class, { module, isListed }: ClassHome): MaybePromise<Provider<object>> {
    const { length } = dependenciesOf(type);
    if (!isListed && length < type.length)
      throw new RuleDefinitionError(
        `${type.name} has dependencies that Nest cannot see. Give it @Injectable().`,
      );
    const scope = isRequestScoped(type) ? Scope.REQUEST : Scope.DEFAULT;
    if (!isListed && length === 0 && scope === Scope.DEFAULT) return shared(new type(), true);
    const provider = isListed ? standingFor(type) : { provide: type, useClass: type as Type, scope };
    return this.#build(module, provider).then((built) =>
      'instance' in built
        ? shared(built.instance)
        : { isShared: false, get: (request) => built.resolve(this.#contexts.of(request, refOf(module))) },
    );
  }
}
