import { pascalCase } from '../../json-schema/models.js';
import type { ErrorFormat } from '../../request/options.js';
import { nameOf, type Method } from '../binding/handlers.js';
import type { Binding } from '../transports/binding.js';
import { Components } from './components.js';
import { describeInput, type DescribedInput } from './input.js';
import { documentHandler } from './operation.js';
import { ownModelNames } from './own-models.js';

function inputsOf({ method, sourced }: Binding): DescribedInput[] {
  const { type, key } = method;
  return sourced.map(({ declaration, preview, place }) => {
    const source = place === 'query and body' ? 'query' : place;
    const title = pascalCase([type.name.replace(/(?<=.)Controller$/, ''), key]);
    const naming = { declared: declaration.rules, title, prefix: `${type.name}_${key}_${source}` };
    return { ...describeInput(preview, source, naming), where: nameOf(method) };
  });
}

/**
 * Writes the metadata that Swagger's own decorators would. Swagger itself is never loaded, so nothing reads it in
 * an app without it. `methods` are all of the app's, since a model's name depends on all routes.
 */
export function documentRoutes(
  methods: readonly Method[],
  bindings: readonly Binding[],
  errorFormat: ErrorFormat | undefined,
): void {
  const isRoute = ({ transports }: Method): boolean => transports.includes('http');
  const validated = bindings.filter(({ method, sourced }) => isRoute(method) && sourced.length > 0);
  const inputs = new Map(validated.map((binding) => [binding.method, inputsOf(binding)]));
  const routes = methods.filter(isRoute).map((method) => ({
    method,
    parameters: inputs.get(method)?.flatMap(({ parameters }) => parameters) ?? [],
  }));
  const components = new Components([...inputs.values()].flat(), ownModelNames(routes));
  for (const binding of validated)
    documentHandler(binding, inputs.get(binding.method) ?? [], components, errorFormat);
}
