import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { ModulesContainer, type ModuleRef } from '@nestjs/core';
import type { Observable } from 'rxjs';
import { RuleDefinitionError } from '../base/definition-error.js';
import type { MaybePromise } from '../base/values.js';
import type { Database } from '../definition/database.js';
import type { RuleDefinition } from '../definition/rule.js';
import type { Class } from '../dto/metadata.js';
import { ERROR_FORMATS } from '../request/output/error-format.js';
import { UnloadedRule, type Host, type Supplier } from '../request/host.js';
import type { RuleBaseOptions } from '../request/options.js';
import { Rulebook } from '../request/rulebook.js';
import { Container } from './container.js';
import type { NestModule } from './discovery.js';
import { scopedRule } from './scoped-rule.js';
import { OPTIONS } from './tokens.js';

type Rule = RuleDefinition<unknown>;

/** What a handler does in the places of a guard and of an interceptor. */
export interface Enhancements {
  guard(context: ExecutionContext): MaybePromise<boolean>;
  around(context: ExecutionContext, proceed: () => Observable<unknown>): Observable<unknown>;
}

/** All that one app keeps. */
@Injectable()
export class Runtime {
  readonly container: Container;
  /** By module, class and the name of the method. */
  readonly handlers = new Map<ModuleRef, Map<object, Map<string, Enhancements>>>();
  readonly #rules = new Map<Class, Rule>();
  readonly #loading = new Map<Class, Promise<void>>();
  rulebook: Rulebook;

  constructor(
    @Inject(OPTIONS) options: RuleBaseOptions | undefined,
    @Inject(ModulesContainer) modules: ModulesContainer,
  ) {
    const { errorFormat = 'laravel' } = options ?? {};
    if (typeof errorFormat !== 'function' && !ERROR_FORMATS.includes(errorFormat)) {
      throw new RuleDefinitionError(`errorFormat is one of ${ERROR_FORMATS.join(', ')}, or a function.`);
    }
    this.container = new Container(modules);
    this.rulebook = this.rulebookWith(options ?? {});
  }

  /** Takes the database that was found among the providers, unless the options name one. */
  useDatabase(database: Database | undefined): void {
    const { options } = this.rulebook;
    if (database && !options.database) this.rulebook = this.rulebookWith({ ...options, database });
  }

  /** Builds classes for a handler in this module, or with none for the service. */
  hostIn(module?: NestModule): Host {
    return {
      supplierOf: (type) => this.container.supplierOf(type, module, module === undefined),
      loadRule: (type) => {
        const loading = this.#loading.get(type) ?? this.loadRule(type, module);
        this.#loading.set(type, loading);
        return loading;
      },
    };
  }

  private rulebookWith(options: RuleBaseOptions): Rulebook {
    return new Rulebook(options, (type) => this.ruleOf(type));
  }

  /** A class that needs nothing is built at once, so that `validateSync` can use it. */
  private ruleOf(type: Class): Rule {
    const loaded = this.#rules.get(type);
    if (loaded) return loaded;
    if (!this.container.isPlain(type)) throw new UnloadedRule(type);
    const rule = (this.container.supplierOf(type, undefined) as Supplier<Rule>).get(undefined) as Rule;
    this.#rules.set(type, rule);
    return rule;
  }

  private async loadRule(type: Class, module: NestModule | undefined): Promise<void> {
    const supplier = (await this.container.supplierOf(type, module, true)) as Supplier<Rule>;
    this.#rules.set(type, await (supplier.isShared ? supplier.get(undefined) : scopedRule(type, supplier)));
  }
}
