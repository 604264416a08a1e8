import type { ErrorFormat } from '../../request/options.js';
import type { Components } from './components.js';
import type { DescribedInput } from './input.js';
import {
  API_CONSUMES,
  API_EXTRA_MODELS,
  API_HEADERS,
  API_OPERATION,
  API_PARAMETERS,
  API_RESPONSE,
} from './keys.js';
import type { DescribedOutput } from './output.js';
import { unclaimedPathParameters } from './path.js';
import { listAt } from '../../host/nest/metadata.js';
import { allResponses, declaredResponses } from './responses.js';
import type { RoutePlan } from '../route-plan/plan.js';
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

/** A route, with the schemas of what it takes and sends. */
export interface Operation {
  readonly route: RoutePlan;
  readonly inputs: readonly DescribedInput[];
  readonly outputs: readonly DescribedOutput[];
}

/** Whether Swagger may find a body in the types of the handler's parameters. That of a declared DTO is hidden from it. */
function mayReflectBody({ inputs, parameters }: RoutePlan): boolean {
  return parameters.some(
    ({ source, field, type, schema, index }) =>
      source === 'body' &&
      field === undefined &&
      (schema !== undefined ||
        ((type ?? Object) !== Object && !inputs.some(({ typed }) => typed?.index === index))),
  );
}

/**
 * The `requestBody` of a form that needs an `encoding`. Before version 12, Swagger takes none from a body
 * parameter, so this is written as `@ApiOperation()` would, in place of that parameter.
 */
function formBodyOf(
  { route, inputs }: Operation,
  { schema, required, description, examples }: ApiParameter,
  mediaTypes: readonly string[],
): object | undefined {
  const encoding = Object.assign({}, ...inputs.map((input) => input.encoding));
  const isForm = (mediaType: string): boolean => /form-data|form-urlencoded/.test(mediaType);
  if (Object.keys(encoding).length === 0 || !mediaTypes.some(isForm) || mayReflectBody(route))
    return undefined;
  const content = mediaTypes.map((each) => [
    each,
    { schema, ...(examples !== undefined && { examples }), ...(isForm(each) && { encoding }) },
  ]);
  return {
    required,
    ...(description !== undefined && { description }),
    content: Object.fromEntries(content),
  };
}

/** Adds a route's inputs and responses to what the user's own decorators say of it. */
export function documentOperation(
  operation: Operation,
  components: Components,
  errorFormat: ErrorFormat | undefined,
): void {
  const { route, inputs, outputs } = operation;
  const { handler } = route;
  const { type, callback } = handler;
  const written = writtenOn(callback);
  const isMultipart = inputs.some(({ hasFiles }) => hasFiles) && !Reflect.hasMetadata(API_CONSUMES, type);
  const consumes = written.consumes ?? (isMultipart ? ['multipart/form-data'] : undefined);

  const onClass = [API_HEADERS, API_PARAMETERS].flatMap((name) => listAt<ApiParameter>(name, type));
  const described = withOneBody(inputs.flatMap((input) => linked(input, components)));
  const ours = [...unclaimedPathParameters(handler, route.parameters, described), ...described].filter(
    (parameter) => !onClass.some((each) => isSame(each, parameter)),
  );
  const parameters = mergeParameters(ours, written.parameters);
  const body = parameters.find((each) => each.in === 'body' && !written.parameters.includes(each));
  const mediaTypes = [...listAt<string>(API_CONSUMES, type), ...(consumes ?? [])];
  const requestBody = body && formBodyOf(operation, body, mediaTypes);

  const declared = declaredResponses(outputs, components, route.response?.sendsEvents);
  const models = [...inputs, ...outputs].flatMap((use) => components.modelsOf(use));
  const define = (name: string, value: unknown): void => Reflect.defineMetadata(name, value, callback);
  define(API_PARAMETERS, requestBody ? parameters.filter((each) => each !== body) : parameters);
  if (requestBody) define(API_OPERATION, { requestBody, ...written.operation });
  define(API_CONSUMES, consumes);
  define(API_EXTRA_MODELS, [...written.models, ...models]);
  define(API_RESPONSE, allResponses(route, declared, errorFormat));
}
