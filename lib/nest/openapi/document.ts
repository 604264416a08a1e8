import { enumName, nameOf as modelNameOf } from '../../definition/models.js';
import { pascalCase } from '../../json-schema/models.js';
import type { PlanNode } from '../../plan/node.js';
import { nodesOf } from '../../plan/tree-node.js';
import type { ErrorFormat } from '../../request/options.js';
import { nameOf, type Handler } from '../metadata/handlers.js';
import { Components } from './components.js';
import { describeInput } from './input.js';
import { API_EXTRA_MODELS, API_RESPONSE } from './keys.js';
import { live } from './live.js';
import { documentOperation, type Operation } from './operation.js';
import { describeOutput } from './output.js';
import { ownModelNames } from './own-models.js';
import type { RoutePlan } from '../route-plan/plan.js';
import type { Naming } from './schema.js';
import { writtenAtBoot } from './written.js';

function operationOf(route: RoutePlan): Operation {
  const { type, key } = route.handler;
  const where = nameOf(route.handler);
  const title = pascalCase([type.name.replace(/(?<=.)Controller$/, ''), key]);
  const naming = (declared: unknown, part: string | number): Naming => ({
    declared,
    title,
    prefix: `${type.name}_${key}_${part}`,
  });
  const inputs = route.inputs.map((input) => {
    const source = input.place === 'query and body' ? 'query' : input.place;
    return { ...describeInput(input, source, naming(input.declaration.rules, source)), where };
  });
  const outputs = (route.response?.responses ?? []).map((response) => ({
    ...describeOutput(response, naming(response.rules, response.status)),
    where,
  }));
  return { route, inputs, outputs };
}

function isHttp({ transports }: Handler): boolean {
  return transports.includes('http');
}

function write(
  handlers: readonly Handler[],
  routes: readonly RoutePlan[],
  errorFormat: ErrorFormat | undefined,
): void {
  const operations = routes.map(operationOf);
  const byHandler = new Map(operations.map((operation) => [operation.route.handler, operation]));
  const all = handlers.filter(isHttp).map((handler) => ({
    handler,
    parameters: byHandler.get(handler)?.inputs.flatMap(({ parameters }) => parameters) ?? [],
    declared: byHandler.get(handler)?.route.response?.responses ?? [],
  }));
  const uses = operations.flatMap(({ inputs, outputs }) => [...inputs, ...outputs]);
  const components = new Components(uses, ownModelNames(all));
  for (const operation of operations) documentOperation(operation, components, errorFormat);
}

function namesByHand({ inputs, response }: RoutePlan): boolean {
  const checkers = [
    ...inputs.map(({ preview }) => preview.shown ?? preview.checker),
    ...(response?.responses ?? []),
  ];
  const isNamed = ({ nested, field }: PlanNode): boolean =>
    field.has(enumName.name) || (nested !== undefined && modelNameOf(nested.rules()) !== undefined);
  return checkers.some(
    (each) =>
      each?.schema &&
      (modelNameOf(each.schema.source) !== undefined || nodesOf(each.schema.plan).some(isNamed)),
  );
}

/**
 * Writes the metadata that Swagger's own decorators would. Swagger itself is never loaded. `handlers` are all of the
 * app's, since a model's name depends on all routes.
 */
export function documentRoutes(
  handlers: readonly Handler[],
  plans: readonly RoutePlan[],
  errorFormat: ErrorFormat | undefined,
): void {
  const routes = plans.filter(
    ({ handler, inputs, response }) => isHttp(handler) && (inputs.length > 0 || response !== undefined),
  );
  // Names that were given by hand may clash, which must stop the boot.
  if (routes.some(namesByHand)) return write(handlers, routes, errorFormat);

  // Many apps never make a document, so the work waits. Of each handler, Swagger reads the extra models first, and
  // its plugin may read the responses before that. Either read writes everything, and takes these two away.
  let isWritten = false;
  for (const { handler } of routes) {
    const { callback } = handler;
    const later = (key: string, empty: object): void => {
      const read = (): object => {
        if (!isWritten) write(handlers, routes, errorFormat);
        isWritten = true;
        return Reflect.getMetadata(key, callback);
      };
      Reflect.defineMetadata(key, live(empty, read), callback);
    };
    writtenAtBoot(callback);
    later(API_EXTRA_MODELS, []);
    later(API_RESPONSE, {});
  }
}
