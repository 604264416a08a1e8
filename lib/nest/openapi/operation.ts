import type { ErrorFormat } from '../../request/options.js';
import type { Components } from './components.js';
import type { DescribedInput } from './input.js';
import { API_CONSUMES, API_EXTRA_MODELS, API_HEADERS, API_PARAMETERS, API_RESPONSE } from './keys.js';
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

/** A form's body says how its lists and objects are written. */
function withEncoding(
  parameters: readonly ApiParameter[],
  inputs: readonly DescribedInput[],
): ApiParameter[] {
  const encoding = Object.assign({}, ...inputs.map((input) => input.encoding));
  const isNeeded = Object.keys(encoding).length > 0;
  return parameters.map((each) => (isNeeded && each.in === 'body' ? { ...each, encoding } : each));
}

/** Adds a route's inputs and responses to what the user's own decorators say of it. */
export function documentOperation(
  { route, inputs, outputs }: Operation,
  components: Components,
  errorFormat: ErrorFormat | undefined,
): void {
  const { handler } = route;
  const { type, callback } = handler;
  const written = writtenOn(callback);
  const isMultipart = inputs.some(({ hasFiles }) => hasFiles) && !Reflect.hasMetadata(API_CONSUMES, type);
  const consumes = written.consumes ?? (isMultipart ? ['multipart/form-data'] : undefined);
  const isForm = [...(consumes ?? []), ...listAt<string>(API_CONSUMES, type)].some((each) =>
    /form/.test(each),
  );

  const onClass = [API_HEADERS, API_PARAMETERS].flatMap((name) => listAt<ApiParameter>(name, type));
  const linkedInputs = withOneBody(inputs.flatMap((input) => linked(input, components)));
  const described = isForm ? withEncoding(linkedInputs, inputs) : linkedInputs;
  const ours = [...unclaimedPathParameters(handler, route.parameters, described), ...described].filter(
    (parameter) => !onClass.some((each) => isSame(each, parameter)),
  );

  const declared = declaredResponses(outputs, components, route.response?.sendsEvents);
  const models = [...inputs, ...outputs].flatMap((use) => components.modelsOf(use));
  const define = (name: string, value: unknown): void => Reflect.defineMetadata(name, value, callback);
  define(API_PARAMETERS, mergeParameters(ours, written.parameters));
  define(API_CONSUMES, consumes);
  define(API_EXTRA_MODELS, [...written.models, ...models]);
  define(API_RESPONSE, allResponses(route, declared, errorFormat));
}
