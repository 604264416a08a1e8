import { pathNamesIn, type Handler } from '../metadata/handlers.js';
import { PARAM_TYPES } from '../../host/nest/metadata.js';
import type { ApiParameter } from './written.js';
import type { Parameter } from '../metadata/parameters.js';

/** The parameters that every path of a controller or a handler has. */
function namesIn(target: object): string[] {
  const [first = [], ...others] = pathNamesIn(target);
  return first.filter((name) => others.every((names) => names.includes(name)));
}

/**
 * Path parameters that have neither rules nor a typed `@Param()`, such as an id that only `authorize()`
 * reads. A document that leaves them out is not valid.
 */
export function unclaimedPathParameters(
  { type, key, callback }: Handler,
  parameters: readonly Parameter[],
  described: readonly ApiParameter[],
): ApiParameter[] {
  const types: unknown[] = Reflect.getMetadata(PARAM_TYPES, type.prototype, key) ?? [];
  const typed = parameters.filter(
    ({ source, index }) => source === 'params' && (types[index] ?? Object) !== Object,
  );
  const isClaimed = (name: string): boolean =>
    typed.some(({ field = name }) => field === name) ||
    described.some((each) => each.in === 'path' && each.name === name);
  return [...namesIn(type), ...namesIn(callback)]
    .filter((name) => !isClaimed(name))
    .map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } }));
}
