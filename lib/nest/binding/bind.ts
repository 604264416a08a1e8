import { Logger } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { hasRules } from '../../dto/bridge/layout.js';
import { classValidatorFields } from '../../dto/class-validator.js';
import { isDto, type Class } from '../../dto/metadata.js';
import { warningsOf } from '../../plan/warnings.js';
import { withRuleClasses } from '../../request/rules/injector.js';
import { previewOf, type Preview } from '../../request/rules/preview.js';
import { isLeftToRulesPipe, isValidationPipe } from '../class-validator/beside.js';
import { isPipedType, isRulesPipe, PREPARE, RulesPipe } from '../decorators/rules-pipe.js';
import { componentsOf, globalsOf, itemTypeOf, providersOf, type Component } from '../internals.js';
import type { App } from '../module/app.js';
import { documentRoutes } from '../openapi/document.js';
import { BINDER } from '../shared.js';
import { Binding } from '../transports/binding.js';
import { attach, attachToRoutes } from './attach.js';
import { assertHandlers, locating, methodsOf, nameOf, pipesOn, type Method } from './handlers.js';
import { strayDto, takesChecked } from './outputs.js';
import { parametersOf, type Parameter } from './parameters.js';
import { assertArgumentsKnown, assertGuarded } from './resolvers.js';
import { sourcesOf, type Sourced } from './sources.js';

/** Finds an app's handlers and gives them their checks, before Nest reads their guards. */
export class Binder {
  private readonly bindings: Binding[] = [];
  /** Parameters whose DTO only a global pipe would check. */
  private readonly unchecked: [Method, Class][] = [];
  /** What is suspect in the rules, with the first handler that has it. */
  private readonly warnings = new Map<string, Method>();

  constructor(
    private readonly app: App,
    private readonly config: ApplicationConfig,
  ) {}

  async bind(): Promise<this> {
    const { app } = this;
    if (providersOf(app.modules).filter(([token]) => token === BINDER).length > 1)
      throw new RuleDefinitionError(
        'RuleBaseModule is imported twice. It is global: import it once, at the root.',
      );
    await app.findDatabase();
    if (!app.isPreview) await withRuleClasses(() => app.rulebookIn(undefined).engine);
    const components = componentsOf(app.modules);
    const controllers = new Set(components.flatMap(({ isController, type }) => (isController ? type : [])));
    // All at once, since each `rules()` may be waited for. The first mistake is still the one that is told.
    const all = await Promise.allSettled(
      components.map((each) => this.bindComponent(each, controllers.has(each.type))),
    );
    for (const each of all) if (each.status === 'rejected') throw each.reason;
    const methods = all.flatMap((each) => (each.status === 'fulfilled' ? each.value() : []));
    documentRoutes(methods, this.bindings, app.options.errorFormat);
    return this;
  }

  bindRoutes(): void {
    attachToRoutes(this.bindings, this.config, this.app.options.precognition);
  }

  /** GraphQL's schema and the global pipes are known only once the app has started. */
  finish(): void {
    for (const binding of this.bindings) assertArgumentsKnown(binding, this.app.modules);
    const logger = new Logger('RuleBaseModule');
    for (const [warning, method] of this.warnings) logger.warn(`${nameOf(method)}: ${warning}`);
    if (globalsOf(this.config).pipes.some((pipe) => isRulesPipe(pipe) || isValidationPipe(pipe))) return;
    for (const [method, { name }] of this.unchecked) {
      logger.warn(
        `${nameOf(method)} takes ${name}, whose @Rules() nothing checks. Use @ValidateRequest(${name}).`,
      );
    }
  }

  /** Gives the last step, which changes the class, so that all classes take it in the order of their modules. */
  private async bindComponent(component: Component, isListedAsController: boolean): Promise<() => Method[]> {
    const { modules, isPreview } = this.app;
    const methods = methodsOf(component);
    // A controller may be among the providers too, where it has no routes.
    if (component.isController || !isListedAsController) assertHandlers(component, methods);
    const handlers = methods.filter(({ transports }) => transports.length > 0);
    // A preview lacks the options that a factory gives, and with them perhaps a rule that is named.
    const made = handlers.map((method) =>
      this.bindHandler(method).catch((error) => (isPreview ? [] : Promise.reject(error))),
    );
    const bindings = (await Promise.all(made)).flat();
    return () => {
      attach(component, methods, bindings, modules);
      this.bindings.push(...bindings);
      return handlers;
    };
  }

  private async bindHandler(method: Method): Promise<Binding[]> {
    const rulebook = this.app.rulebookIn(method.module);
    const parameters = parametersOf(method);
    if (method.declared.length > 0) assertGuarded(method, this.app.modules);
    const sourced = await sourcesOf(method, parameters, rulebook);
    for (const { preview } of sourced) this.noteWarnings(method, preview);
    let hasPipes = false;
    for (const parameter of parameters)
      hasPipes = (await this.preparePipes(method, parameter, sourced)) || hasPipes;
    if (sourced.length === 0 && !hasPipes) return [];
    const binding = new Binding(
      method,
      sourced,
      parameters,
      rulebook,
      hasPipes,
      isLeftToRulesPipe(method, parameters, this.config),
    );
    await binding.loadErrorTypes();
    return [binding];
  }

  private noteWarnings(method: Method, { checker }: Preview): void {
    for (const warning of checker?.schema ? warningsOf(checker.schema.plan) : [])
      if (!this.warnings.has(warning)) this.warnings.set(warning, method);
  }

  /** Compiles the rules of a parameter's pipes, and says whether it has any or may get a global one. */
  private async preparePipes(
    method: Method,
    parameter: Parameter,
    sourced: readonly Sourced[],
  ): Promise<boolean> {
    const { source, field } = parameter;
    const rulebook = this.app.rulebookIn(method.module);
    const own = source === undefined || takesChecked(parameter, sourced) ? undefined : parameter.type;
    const all = [...(source ? pipesOn(method) : []), ...parameter.pipes];
    const pipes = all.filter(isRulesPipe);
    const mayBeAmongRules = sourced.some(({ preview }) => preview.varies || isDto(preview.checker?.rules));
    const unchecked = own ?? (mayBeAmongRules ? undefined : strayDto(method, parameter, sourced));
    const isPiped = pipes.length > 0 || all.some(isValidationPipe);
    if (!isPiped && (await locating(method, unchecked, () => hasRules(unchecked))))
      this.unchecked.push([method, unchecked as Class]);

    // A class-validator DTO that no declaration names stays in the sight of the pipes, whatever feeds it.
    const isDeclared = sourced.some(({ declaration }) => declaration.rules === parameter.type);
    const isShown = source !== undefined && !isDeclared && classValidatorFields(parameter.type).length > 0;
    const type = all.map(itemTypeOf).find(Boolean) ?? (isShown ? parameter.type : own);
    return locating(method, type, async () => {
      const isTyped = isPipedType(type, rulebook);
      const instances = pipes.filter((pipe): pipe is RulesPipe => typeof pipe === 'object');
      for (const pipe of isTyped && instances.length === 0 ? [new RulesPipe()] : instances) {
        const declaration = await pipe[PREPARE](rulebook, field, type);
        if (declaration) this.noteWarnings(method, await previewOf(declaration));
      }
      return pipes.length > 0 || isTyped;
    });
  }
}
