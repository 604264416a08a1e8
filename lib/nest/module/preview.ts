import { Module, type DynamicModule } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { Binder } from '../binding/bind.js';
import { buildInPreview } from '../internals.js';
import { APP } from '../shared.js';
import { App, type RuleBaseOptions } from './app.js';

@Module({})
class RuleBasePreviewModule {}

buildInPreview(RuleBasePreviewModule);

/** In preview mode Nest builds no provider but this one, which writes the rules where Swagger will read them. */
export function previewModule(options: RuleBaseOptions): DynamicModule {
  const useFactory = (app: unknown, modules: ModulesContainer, config: ApplicationConfig): unknown =>
    app ? null : new Binder(new App(options, modules, true), config).bind().then(() => null);
  const inject = [APP, ModulesContainer, ApplicationConfig];
  return { module: RuleBasePreviewModule, providers: [{ provide: 'documents', inject, useFactory }] };
}
