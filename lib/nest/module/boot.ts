import { Logger } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { GRAPHQL_NAME, GRAPHQL_TYPE } from '../../host/nest/metadata.js';
import {
  componentsOf,
  globalsOf,
  graphqlSchemasOf,
  providersOf,
  putFirstGlobalGuard,
  type Component,
} from '../../host/nest/modules.js';
import { rpcException, wsException } from '../../lazy/peers.cjs';
import { withRuleClasses } from '../../request/rules/injector.js';
import { assertHandlers, methodsOf, nameOf, type Handler } from '../metadata/handlers.js';
import { useOf } from '../metadata/pipes.js';
import { documentRoutes } from '../openapi/document.js';
import { responsesOf } from '../responses/declared.js';
import { planResponses } from '../responses/plan.js';
import { argumentsOf, describedArgument } from '../route-plan/graphql.js';
import type { ReadHandler, RoutePlan } from '../route-plan/plan.js';
import { printPlan } from '../route-plan/print.js';
import { readHandler } from '../route-plan/read.js';
import { dtoWarningsOf, planRoute } from '../route-plan/route.js';
import { isClosed, type RouteTable } from '../run/enhancers.js';
import { precognitionGuard } from '../run/precognition.js';
import { Route, type TransportErrors } from '../run/route.js';
import { BOOT } from '../shared.js';
import type { App } from './app.js';
import { hasOwnInterceptors, install, introducePipes, openClass } from './install.js';

/** A handler, and the plan that it runs now. */
interface Planned {
  readonly read: ReadHandler;
  plan: RoutePlan;
  /** Opens its class, which is done only once one of its handlers needs it. */
  readonly table: () => RouteTable;
}

/** Finds an app's handlers and gives each its plan, before Nest reads their guards. */
export class Boot {
  readonly #handlers: Planned[] = [];
  readonly #errorTypes: TransportErrors = {};
  #hasGlobals = false;

  constructor(
    private readonly app: App,
    private readonly config: ApplicationConfig,
  ) {}

  /** Runs while Nest builds the providers. Swagger and a hybrid app's microservices read the handlers right after. */
  async start(): Promise<this> {
    const { app } = this;
    if (providersOf(app.modules).filter(([token]) => token === BOOT).length > 1)
      throw new RuleDefinitionError(
        'RuleBaseModule is imported twice. It is global: import it once, at the root.',
      );
    await app.findDatabase();
    if (!app.isPreview) await withRuleClasses(() => app.rulebookIn(undefined).engine);
    const components = componentsOf(app.modules);
    const controllers = new Set(components.flatMap(({ isController, type }) => (isController ? type : [])));
    // All at once, since each `rules()` may be waited for. The first mistake is still the one that is told.
    const all = await Promise.allSettled(
      components.map((each) => this.read(each, controllers.has(each.type))),
    );
    for (const each of all) if (each.status === 'rejected') throw each.reason;
    const handlers = all.flatMap((each) => (each.status === 'fulfilled' ? each.value() : []));
    const needed = this.#handlers
      .filter(({ plan }) => plan.isIntercepted)
      .flatMap(({ plan }) => plan.handler.transports);
    if (needed.includes('rpc')) this.#errorTypes.rpc = await rpcException();
    if (needed.includes('ws')) this.#errorTypes.ws = await wsException();
    documentRoutes(
      handlers,
      this.#handlers.map(({ plan }) => plan),
      app.options.errorFormat,
    );
    return this;
  }

  /** Runs just before Nest reads the routes and the resolvers, when the global enhancers are known. */
  beforeRoutes(): void {
    this.planWithGlobals();
    if (!this.app.options.precognition) return;
    const hasRules = (prototype: object, key: string): boolean =>
      this.#handlers.some(
        ({ plan: { inputs, handler } }) =>
          inputs.length > 0 && handler.type.prototype === prototype && handler.key === key,
      );
    putFirstGlobalGuard(this.config, precognitionGuard(hasRules));
  }

  /** Runs once the app has started, when GraphQL's schema is built. A lone microservice skips the step before. */
  finish(): void {
    if (!this.#hasGlobals) this.planWithGlobals();
    const logger = new Logger('RuleBaseModule');
    const told = new Set<string>();
    for (const { read, plan } of this.#handlers) {
      this.assertArgumentsKnown(plan);
      if (!read.canIntercept) introducePipes(plan);
      // Many handlers may share the rules that are suspect, so only the first is named.
      for (const warning of [...plan.ruleWarnings, ...dtoWarningsOf(plan)])
        if (told.size < told.add(warning).size) logger.warn(`${nameOf(plan.handler)}: ${warning}`);
      for (const warning of plan.warnings) logger.warn(warning);
    }
  }

  /** The plan of each handler that has anything to check. */
  print(): string {
    const plans = this.#handlers.map(({ plan }) => plan).filter((plan) => plan.isGuarded || plan.scopesPipes);
    return plans.map(printPlan).join('\n');
  }

  /** Gives the last step, which changes the class, so that all classes take it in the order of their modules. */
  private async read(component: Component, isListedAsController: boolean): Promise<() => Handler[]> {
    const { modules, isPreview } = this.app;
    const methods = methodsOf(component);
    // A controller may be among the providers too, where it has no routes.
    if (component.isController || !isListedAsController) {
      assertHandlers(component, methods);
      const strays = methods.filter(
        ({ type, key, callback, transports }) =>
          transports.length === 0 && responsesOf(type.prototype, key, callback).length > 0,
      );
      // Each of these stops the boot, since it has @Responds() and is no route.
      for (const method of strays) await planResponses(method, this.app.rulebookIn(method.module));
    }
    const handlers = methods.filter(({ transports }) => transports.length > 0);
    // A preview lacks the options that a factory gives, and with them perhaps a rule that is named.
    const reading = handlers.map((handler) =>
      readHandler(handler, this.app.rulebookIn(handler.module), modules).catch((error) =>
        isPreview ? [] : Promise.reject(error),
      ),
    );
    const all = (await Promise.all(reading)).flat();
    return () => {
      let opened: RouteTable | undefined;
      const table = (): RouteTable => (opened ??= openClass(component, methods, modules));
      if (isClosed(component.type)) table();
      for (const read of all) {
        const planned = { read, table, plan: planRoute(read, { globalPipes: [], hasInterceptors: false }) };
        this.#handlers.push(planned);
        this.install(planned);
      }
      return handlers;
    };
  }

  private planWithGlobals(): void {
    const { pipes, hasInterceptors } = globalsOf(this.config);
    const globalPipes = pipes.map((pipe) => useOf(pipe, 'app'));
    this.#hasGlobals = true;
    for (const planned of this.#handlers) {
      const { read } = planned;
      planned.plan = planRoute(read, {
        globalPipes,
        hasInterceptors: hasInterceptors || hasOwnInterceptors(read.handler),
      });
      this.install(planned);
    }
  }

  private install({ read, plan, table }: Planned): void {
    // An earlier app in the process, with other global pipes, may have closed a handler that takes a DTO.
    const mayBeClosed = read.parameters.some(({ piped }) => piped.length > 0);
    if (plan.isGuarded || plan.isIntercepted || mayBeClosed)
      install(new Route(plan, this.#errorTypes), table(), this.#hasGlobals);
  }

  /** Stops the boot where every call would be refused, because the rules could be for several arguments. */
  private assertArgumentsKnown({ handler, inputs, parameters }: RoutePlan): void {
    if (inputs.length === 0 || !handler.transports.includes('graphql')) return;
    const { callback, type, key } = handler;
    const parent: unknown =
      Reflect.getMetadata(GRAPHQL_TYPE, callback) ?? Reflect.getMetadata(GRAPHQL_TYPE, type);
    for (const schema of graphqlSchemasOf(this.app.modules) as { getType(name: unknown): unknown }[]) {
      const args = argumentsOf(schema.getType(parent), Reflect.getMetadata(GRAPHQL_NAME, callback) ?? key);
      try {
        describedArgument(inputs[0].preview.checker, parameters, args);
      } catch (error) {
        throw new RuleDefinitionError(`${nameOf(handler)}: ${(error as Error).message}`);
      }
    }
  }
}
