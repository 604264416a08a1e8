import type { ErrorFormat } from '../../request/options.js';
import type { Binding } from '../transports/binding.js';
import type { Components } from './components.js';
import type { DescribedInput } from './input.js';
import { API_CONSUMES, API_EXTRA_MODELS, API_HEADERS, API_PARAMETERS, API_RESPONSE } from './keys.js';
import { failureResponses, withSuccess } from './responses.js';
import { unclaimedPathParameters } from './path.js';
import { listAt } from '../internals.js';
import { writtenOn, type ApiParameter } from './written.js';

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

function linked({ parameters, models }: DescribedInput, components: Components): ApiParameter[] {
  return parameters.map((each) =>
    each.schema ? { ...each, schema: components.link(each.schema, models) } : each,
  );
}

/** An operation has one body, which several declarations may describe. */
function withOneBody(parameters: readonly ApiParameter[]): readonly ApiParameter[] {
  const bodies = parameters.filter((each) => each.in === 'body' && each.schema);
  if (bodies.length < 2) return parameters;
  const body = {
    ...bodies[0],
    required: bodies.some(({ required }) => required),
    schema: { allOf: bodies.map(({ schema }) => schema) },
  };
  return [...parameters.filter((each) => !bodies.includes(each)), body];
}

/** Adds a handler's inputs and failures to what the user's own decorators say of it. */
export function documentHandler(
  { method, sourced, parameters }: Binding,
  inputs: readonly DescribedInput[],
  components: Components,
  errorFormat: ErrorFormat | undefined,
): void {
  const { type, callback } = method;
  const written = writtenOn(callback);
  const onClass = [API_HEADERS, API_PARAMETERS].flatMap((name) => listAt<ApiParameter>(name, type));
  const described = withOneBody(inputs.flatMap((input) => linked(input, components)));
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
  define(API_EXTRA_MODELS, [...written.models, ...inputs.flatMap((input) => components.modelsOf(input))]);
  define(API_RESPONSE, written.responses ? responses : withSuccess(responses, method));
}
