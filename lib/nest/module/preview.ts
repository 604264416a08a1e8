import { Module, type DynamicModule } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { buildInPreview } from '../../host/nest/modules.js';
import { APP } from '../shared.js';
import { App, type RuleBaseOptions } from './app.js';
import { Boot } from './boot.js';

@Module({})
class RuleBasePreviewModule {}

buildInPreview(RuleBasePreviewModule);

/** In preview mode Nest builds no provider but this one, which writes the rules where Swagger will read them. */
export function previewModule(options: RuleBaseOptions): DynamicModule {
  const useFactory = (app: unknown, modules: ModulesContainer, config: ApplicationConfig): unknown =>
    app ? null : new Boot(new App(options, modules, true), config).start().then(() => null);
  const inject = [APP, ModulesContainer, ApplicationConfig];
  return { module: RuleBasePreviewModule, providers: [{ provide: 'documents', inject, useFactory }] };
}
