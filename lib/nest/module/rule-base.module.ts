import {
  Inject,
  Module,
  Optional,
  type DynamicModule,
  type FactoryProvider,
  type ModuleMetadata,
  type NestModule,
  type OnApplicationBootstrap,
  type Provider,
  type Type,
} from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { MaybePromise } from '../../base/values.js';
import { APP, BOOT, OPTIONS } from '../shared.js';
import { App, type RuleBaseOptions } from './app.js';
import { BodyWatch } from './body-watch.js';
import { Boot } from './boot.js';
import { previewModule } from './preview.js';
import { ValidatorService } from './validator.service.js';

/**
 * A provider of the options, for `useClass` and `useExisting`.
 *
 * @example
 * class Settings implements RuleBaseOptionsFactory { createRuleBaseOptions() { return { trim: true }; } }
 */
export interface RuleBaseOptionsFactory {
  createRuleBaseOptions(): MaybePromise<RuleBaseOptions>;
}

/**
 * Where the options come from: one of `useFactory`, `useClass` and `useExisting`.
 *
 * @example
 * RuleBaseModule.forRootAsync({ inject: [Config], useFactory: (config: Config) => ({ locale: config.locale }) });
 */
export interface RuleBaseAsyncOptions extends Pick<ModuleMetadata, 'imports'> {
  inject?: FactoryProvider['inject'];
  useFactory?(...dependencies: never[]): MaybePromise<RuleBaseOptions>;
  useClass?: Type<RuleBaseOptionsFactory>;
  useExisting?: Type<RuleBaseOptionsFactory>;
}

function optionsProviders({ inject, useFactory, useClass, useExisting }: RuleBaseAsyncOptions): Provider[] {
  if (useFactory)
    return [{ provide: OPTIONS, inject, useFactory: useFactory as FactoryProvider['useFactory'] }];
  const factory = useClass ?? useExisting;
  if (!factory) throw new RuleDefinitionError('forRootAsync() needs useFactory, useClass or useExisting.');
  const create = (settings: RuleBaseOptionsFactory): unknown => settings.createRuleBaseOptions();
  return [...(useClass ? [useClass] : []), { provide: OPTIONS, inject: [factory], useFactory: create }];
}

let imported = 0;

function moduleWith(
  providers: Provider[],
  imports: ModuleMetadata['imports'] = [],
  known: RuleBaseOptions = {},
): DynamicModule {
  const app: FactoryProvider = {
    provide: APP,
    inject: [OPTIONS, ModulesContainer],
    useFactory: (options: RuleBaseOptions | undefined, modules: ModulesContainer) =>
      new App(options ?? {}, modules),
  };
  // An async factory, because Nest waits for it before it reads any handler, and before Swagger can.
  const boot: FactoryProvider = {
    provide: BOOT,
    inject: [APP, ApplicationConfig],
    useFactory: (...dependencies: ConstructorParameters<typeof Boot>) => new Boot(...dependencies).start(),
  };
  // Nest 10 takes two modules that look alike for one, and would drop the second one's options in silence.
  const serial = { provide: 'rulebase-import', useValue: imported++ };
  return {
    module: RuleBaseModule,
    global: true,
    imports: [...imports, previewModule(known)],
    providers: [...providers, serial, app, boot, ValidatorService, BodyWatch],
    exports: [APP, BOOT, ValidatorService],
  };
}

/**
 * Checks every `@ValidateRequest()` of an app and provides `ValidatorService`. It is global.
 *
 * @example
 * @Module({ imports: [RuleBaseModule.forRoot()] })
 * class AppModule {}
 */
@Module({})
export class RuleBaseModule implements NestModule, OnApplicationBootstrap {
  readonly #boot: Boot | undefined;

  constructor(@Optional() @Inject(BOOT) boot?: object) {
    this.#boot = boot as Boot | undefined;
  }

  static forRoot(options: RuleBaseOptions = {}): DynamicModule {
    return moduleWith([{ provide: OPTIONS, useFactory: () => options }], [], options);
  }

  static forRootAsync(options: RuleBaseAsyncOptions): DynamicModule {
    return moduleWith(optionsProviders(options), options.imports);
  }

  configure(): void {
    this.#boot?.beforeRoutes();
  }

  onApplicationBootstrap(): void {
    this.#boot?.finish();
  }
}
