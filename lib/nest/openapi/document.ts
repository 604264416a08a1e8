import { pascalCase } from '../../json-schema/models.js';
import type { ErrorFormat } from '../../request/options.js';
import { nameOf, type Handler } from '../metadata/handlers.js';
import { Components } from './components.js';
import { describeInput } from './input.js';
import { documentOperation, type Operation } from './operation.js';
import { describeOutput } from './output.js';
import { ownModelNames } from './own-models.js';
import type { RoutePlan } from '../route-plan/plan.js';
import type { Naming } from './schema.js';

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

/**
 * Writes the metadata that Swagger's own decorators would. Swagger itself is never loaded, so nothing reads it in
 * an app without it. `handlers` are all of the app's, since a model's name depends on all routes.
 */
export function documentRoutes(
  handlers: readonly Handler[],
  routes: readonly RoutePlan[],
  errorFormat: ErrorFormat | undefined,
): void {
  const isHttp = ({ transports }: Handler): boolean => transports.includes('http');
  const operations = routes
    .filter(
      ({ handler, inputs, response }) => isHttp(handler) && (inputs.length > 0 || response !== undefined),
    )
    .map(operationOf);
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
