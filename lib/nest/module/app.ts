import type { ValidationPipeOptions } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { databaseFrom } from '../../database/typeorm/discover.js';
import { providersOf, type NestModule } from '../../host/nest/modules.js';
import type { DtoPipe } from '../../interop/class-validator/index.js';
import type { AppOptions } from '../../request/options.js';
import { ERROR_FORMATS } from '../../request/output/error-format.js';
import { Rulebook } from '../../request/rules/rulebook.js';
import { optionPipe } from '../class-validator/pipes.js';
import { Container, WITHOUT_PROVIDERS } from '../injection/container.js';

/**
 * The options of an app: those of `compile`, and those for requests.
 *
 * @example
 * RuleBaseModule.forRoot({ errorFormat: 'problem', locale: 'es' });
 */
export interface RuleBaseOptions extends AppOptions {
  /** The options of a `ValidationPipe` that is to read every DTO class. With `errorFormat: 'nest'` it answers too. */
  classValidator?: ValidationPipeOptions;
}

/** All that one app keeps. */
export class App {
  readonly container: Container;
  readonly #pipe: DtoPipe | undefined;
  readonly #rulebooks = new Map<NestModule | undefined, Rulebook>();

  constructor(
    public options: RuleBaseOptions,
    readonly modules: ModulesContainer,
    /** Whether it is only read for its documents. */
    readonly isPreview = false,
  ) {
    const { errorFormat = 'laravel' } = options;
    if (typeof errorFormat !== 'function' && !ERROR_FORMATS.includes(errorFormat)) {
      throw new RuleDefinitionError(`errorFormat is one of ${ERROR_FORMATS.join(', ')}, or a function.`);
    }
    this.#pipe = options.classValidator === undefined ? undefined : optionPipe(options.classValidator);
    this.container = new Container(modules);
  }

  /** Takes the database that is among the providers, unless the options name one. */
  async findDatabase(): Promise<void> {
    if (!this.isPreview) await this.container.awaitFactories();
    const database = this.options.database ?? databaseFrom(providersOf(this.modules));
    // A preview has no connection, and sends no request that could need one.
    const unused = this.isPreview ? (): never => undefined as never : undefined;
    this.options = { ...this.options, database: database ?? unused };
    this.#rulebooks.clear();
  }

  /** Each module has its own, since a rule class injects from the module that uses it. The service has none. */
  rulebookIn(module: NestModule | undefined): Rulebook {
    let rulebook = this.#rulebooks.get(module);
    if (rulebook === undefined) {
      rulebook = new Rulebook(
        this.options,
        this.isPreview ? WITHOUT_PROVIDERS : this.container.injectorIn(module),
        this.#pipe,
      );
      this.#rulebooks.set(module, rulebook);
    }
    return rulebook;
  }
}
