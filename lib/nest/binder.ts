import { Logger } from '@nestjs/common';
import { MetadataScanner, type ApplicationConfig, type ModulesContainer } from '@nestjs/core';
import { RuleDefinitionError } from '../base/definition-error.js';
import { isDto, type Class } from '../dto/metadata.js';
import { loadingRules, type Host } from '../request/host.js';
import { declare, locate, type Declaration } from '../request/lifecycle.js';
import { databaseFrom } from '../database/typeorm/discover.js';
import { attach, attachToRoutes } from './attach.js';
import { holderOf } from './container.js';
import { componentsOf, methodsOf, nameOf, pipesOn, refOf, type Component, type Method } from './discovery.js';
import { Handler } from './handler.js';
import { GRAPHQL_FIELD, GRAPHQL_OPTIONS } from './metadata-keys.js';
import { documentHandler } from './openapi/operation.js';
import { parametersOf, rewriteParameters, type Parameter } from './parameters.js';
import { isRulesPipe, PREPARE, RulesPipe } from './rules-pipe.js';
import type { Runtime } from './runtime.js';
import { BINDER } from './tokens.js';
import { declaredOn, type Declared } from './validate-request.js';
import { checkWiring, rewriteOf, validatedParameters } from './wiring.js';

function warnOfDto(method: Method, type: Class): void {
  new Logger('RuleBaseModule').warn(
    `${nameOf(method)} takes ${type.name}, whose @Rules() nothing checks. Use @ValidateRequest(${type.name}).`,
  );
}

/** Finds an app's handlers and gives them their checks, before Nest reads their guards. */
export class Binder {
  private readonly handlers: Handler[] = [];
  private readonly scanner = new MetadataScanner();
  /** Parameters whose DTO only a global `RulesPipe` would check. */
  private readonly unchecked: [Method, Class][] = [];

  constructor(
    private readonly runtime: Runtime,
    private readonly modules: ModulesContainer,
    private readonly config: ApplicationConfig,
  ) {}

  async bind(): Promise<this> {
    if (this.providers().filter(([token]) => token === BINDER).length > 1) {
      throw new RuleDefinitionError(
        'RuleBaseModule is imported twice. It is global: import it once, at the root.',
      );
    }
    await this.awaitFactories();
    this.runtime.useDatabase(databaseFrom(this.providers()));
    await loadingRules(this.runtime.hostIn(), () => this.runtime.rulebook.engine);
    for (const component of componentsOf(this.modules)) await this.bindComponent(component);
    return this;
  }

  bindRoutes(): void {
    attachToRoutes(this.handlers, this.runtime, this.config);
  }

  /** Global pipes may be added until the app starts, so this can only be said then. */
  warnOfUncheckedDtos(): void {
    if (this.config.getGlobalPipes().some(isRulesPipe)) return;
    for (const [method, type] of this.unchecked) warnOfDto(method, type);
  }

  private providers(): [token: unknown, instance: unknown][] {
    return [...this.modules.values()].flatMap((module) =>
      [...module.providers].map(([token, { instance }]): [unknown, unknown] => [token, instance]),
    );
  }

  /** Data sources come from async factories, and Nest has no hook between those and its reading of handlers. */
  private async awaitFactories(): Promise<void> {
    const waits = [...this.modules.values()].flatMap((module) =>
      [...module.providers]
        .filter(([token, { inject, scope, isAlias }]) => inject && !scope && !isAlias && token !== BINDER)
        .map(([token]) => refOf(module).create(holderOf(token))),
    );
    await Promise.allSettled(waits);
  }

  private async bindComponent(component: Component): Promise<void> {
    const declared = declaredOn(component.type);
    const methods = methodsOf(component, this.scanner).filter(({ transports }) => transports.length > 0);
    // A controller may be listed among the providers too, where it has no routes.
    const isEcho = methods.length === 0 && this.isControllerElsewhere(component);
    for (const { key, owner } of isEcho ? [] : declared) {
      // A subclass may drop an inherited route by overriding its method.
      const dropped = owner !== component.type && Object.hasOwn(component.type.prototype, key);
      if (dropped || methods.some((method) => method.key === key)) continue;
      const names = methods.map((method) => method.key).join(', ') || 'none';
      throw new RuleDefinitionError(
        `@ValidateRequest() names ${nameOf({ ...component, key })}, which is no handler, so nothing would ` +
          `check it. The handlers of ${component.type.name} are: ${names}.`,
      );
    }
    const host = this.runtime.hostIn(component.module);
    for (const method of methods) {
      await this.bindHandler(
        method,
        declared.filter(({ key }) => key === method.key),
        host,
      );
    }
  }

  private isControllerElsewhere({ type, wrapper }: Component): boolean {
    return [...this.modules.values()].some(
      ({ controllers }) => (controllers.get(type) ?? wrapper) !== wrapper,
    );
  }

  private async bindHandler(method: Method, declared: readonly Declared[], host: Host): Promise<void> {
    const parameters = parametersOf(method);
    checkWiring(method, declared, parameters);
    if (declared.length > 0) this.checkFieldResolver(method);
    const declarations: Declaration[] = [];
    for (const { source, options } of declared) {
      declarations.push(
        await this.at(method, source, () => declare(source, options, this.runtime.rulebook, host)),
      );
    }

    const validated = validatedParameters(method, declarations, parameters);
    if (
      declarations.every(({ checker, readsRequest }) => checker && !readsRequest && !isDto(checker.source))
    ) {
      for (const { type } of validated) if (isDto(type)) warnOfDto(method, type);
    }
    const hasPipes = await this.preparePipes(method, parameters, validated, host);
    if (declarations.length === 0 && !hasPipes) return;
    const rewrite = rewriteOf(method, declarations, validated);
    if (declarations.length > 0) rewriteParameters(method, rewrite);
    const handler = new Handler(method, declarations, parameters, this.runtime, host, hasPipes);
    handler.http.keepsOutcome = rewrite.replaced.length > 0;
    await handler.loadErrorTypes();
    attach(handler, this.runtime);
    documentHandler(method, declared, declarations, parameters, this.runtime.rulebook.options.errorFormat);
    this.handlers.push(handler);
  }

  /** Compiles the rules of a handler's pipes, and says whether it has any or may get a global one. */
  private async preparePipes(
    method: Method,
    parameters: readonly Parameter[],
    validated: readonly Parameter[],
    host: Host,
  ): Promise<boolean> {
    const shared = pipesOn(method);
    let found = false;
    for (const parameter of parameters) {
      const { source, field } = parameter;
      const type = source === undefined || validated.includes(parameter) ? undefined : parameter.type;
      const pipes = [...(source ? shared : []), ...parameter.pipes].filter(isRulesPipe);
      if (pipes.length === 0 && isDto(type)) this.unchecked.push([method, type]);
      const instances = pipes.filter((pipe): pipe is RulesPipe => typeof pipe === 'object');
      for (const pipe of isDto(type) && instances.length === 0 ? [new RulesPipe()] : instances) {
        await this.at(method, type, () =>
          pipe[PREPARE]({ rulebook: this.runtime.rulebook, host }, field, type),
        );
      }
      found ||= pipes.length > 0 || isDto(type);
    }
    return found;
  }

  private checkFieldResolver(method: Method): void {
    if (!Reflect.getMetadata(GRAPHQL_FIELD, method.callback)) return;
    const all = this.providers().filter(([token]) => token === GRAPHQL_OPTIONS);
    const runsGuards = ([, options]: [unknown, unknown]): boolean =>
      (options as { fieldResolverEnhancers?: string[] } | null)?.fieldResolverEnhancers?.includes(
        'guards',
      ) === true;
    if (all.every(runsGuards)) return;
    throw new RuleDefinitionError(
      `${nameOf(method)} resolves a field, where Nest runs no guards, so its rules would never be checked. ` +
        "Add fieldResolverEnhancers: ['guards'] to the options of GraphQLModule.",
    );
  }

  private async at<T>(method: Method, source: unknown, compile: () => T): Promise<Awaited<T>> {
    try {
      return await compile();
    } catch (error) {
      throw locate(error, nameOf(method), source);
    }
  }
}
