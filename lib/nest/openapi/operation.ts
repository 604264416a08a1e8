import type { ErrorFormat } from '../../request/options.js';
import type { Method } from '../binding/handlers.js';
import { describeInput, type ApiParameter } from './input.js';
import { API_CONSUMES, API_EXTRA_MODELS, API_HEADERS, API_PARAMETERS, API_RESPONSE } from './keys.js';
import { failureResponses, withSuccess, type ApiResponses } from './responses.js';
import { unclaimedPathParameters } from './path.js';
import { listAt } from '../internals.js';
import type { Parameter } from '../binding/parameters.js';
import type { Sourced } from '../binding/sources.js';

/** What the user's own decorators put on a handler. */
interface Written {
  readonly parameters: readonly ApiParameter[];
  readonly responses: ApiResponses | undefined;
  readonly consumes: readonly string[] | undefined;
  readonly models: readonly object[];
}

/** Each boot adds to Swagger's metadata, and the next app in the process must start from what was written. */
const WRITTEN = Symbol.for('nestjs-rulebase.openapi');

function writtenOn(callback: object): Written {
  const written: Written = Reflect.getMetadata(WRITTEN, callback) ?? {
    parameters: listAt(API_PARAMETERS, callback),
    responses: Reflect.getMetadata(API_RESPONSE, callback),
    consumes: Reflect.getMetadata(API_CONSUMES, callback),
    models: listAt(API_EXTRA_MODELS, callback),
  };
  Reflect.defineMetadata(WRITTEN, written, callback);
  return written;
}

function isSame(one: ApiParameter, other: ApiParameter): boolean {
  if (one.in !== other.in) return false;
  if (one.in === 'header') return one.name?.toLowerCase() === other.name?.toLowerCase();
  return one.in === 'body' || one.name === other.name;
}

/** `@ApiBody({ description })` says nothing of the shape, though Swagger fills in `String` for it. */
function hasShape({ schema, content, type, ...rest }: ApiParameter): boolean {
  return [schema, content, rest.enum, rest.in === 'body' && type === String ? undefined : type].some(Boolean);
}

function mergeParameters(ours: readonly ApiParameter[], theirs: readonly ApiParameter[]): ApiParameter[] {
  const merged = ours.map((parameter) => {
    const own = theirs.find((each) => isSame(each, parameter));
    if (own === undefined) return parameter;
    return hasShape(own) ? own : { ...parameter, ...own, type: parameter.type };
  });
  return [...merged, ...theirs.filter((each) => !ours.some((parameter) => isSame(each, parameter)))];
}

/**
 * Writes the metadata that Swagger's own decorators would. Swagger itself is never loaded, so this does
 * nothing in an app without it.
 */
export function documentHandler(
  method: Method,
  sourced: readonly Sourced[],
  parameters: readonly Parameter[],
  errorFormat: ErrorFormat | undefined,
): void {
  if (sourced.length === 0 || !method.transports.includes('http')) return;
  const { type, key, callback } = method;
  const written = writtenOn(callback);
  const inputs = sourced.map(({ preview, place }) => {
    const source = place === 'query and body' ? 'query' : place;
    return describeInput(preview, source, `${type.name}_${key}_${source}`);
  });

  const onClass = [API_HEADERS, API_PARAMETERS].flatMap((name) => listAt<ApiParameter>(name, type));
  const described = inputs.flatMap((input) => input.parameters);
  const ours = [...unclaimedPathParameters(method, parameters, described), ...described].filter(
    (parameter) => !onClass.some((each) => isSame(each, parameter)),
  );
  const isMultipart = inputs.some(({ hasFiles }) => hasFiles) && !Reflect.hasMetadata(API_CONSUMES, type);
  const failures = Object.entries(failureResponses(sourced, errorFormat)).filter(
    ([status]) => Reflect.getMetadata(API_RESPONSE, type)?.[status] === undefined,
  );
  const responses = { ...Object.fromEntries(failures), ...written.responses };

  const define = (name: string, value: unknown): void => Reflect.defineMetadata(name, value, callback);
  define(API_PARAMETERS, mergeParameters(ours, written.parameters));
  define(API_CONSUMES, written.consumes ?? (isMultipart ? ['multipart/form-data'] : undefined));
  define(API_EXTRA_MODELS, [...written.models, ...inputs.flatMap(({ models }) => models)]);
  define(API_RESPONSE, written.responses ? responses : withSuccess(responses, method));
}
