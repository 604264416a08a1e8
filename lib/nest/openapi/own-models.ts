import type { Fields } from '../../base/values.js';
import { lineageOf } from '../../host/derived-class.js';
import type { Class } from '../../dto/metadata.js';
import type { Handler } from '../metadata/handlers.js';
import { parametersOf } from '../metadata/parameters.js';
import { listAt } from '../../host/nest/metadata.js';
import type { PlannedResponse } from '../responses/step.js';
import {
  API_EXTRA_MODELS,
  API_PARAMETERS,
  API_PROPERTY,
  API_PROPERTY_NAMES,
  API_RESPONSE,
  API_SCHEMA,
  PLUGIN_METADATA,
} from './keys.js';
import { ownResponses, writtenOn, type ApiParameter } from './written.js';

// Swagger lets one model overwrite another of its name, so ours must keep clear of those that it finds by itself.

/** What `@ApiSchema` says of a class. */
export function writtenSchemaOf(type: object): { name?: string; description?: string } {
  return Reflect.getOwnMetadata(API_SCHEMA, type)?.at(-1) ?? {};
}

export function pluginMetadata(type: Class): Record<string, Fields> {
  const own = lineageOf(type).filter((each) => Object.hasOwn(each, PLUGIN_METADATA));
  return Object.assign({}, ...own.map((each) => Reflect.get(each, PLUGIN_METADATA).call(each)));
}

/** The classes in one of Swagger's `type` options, which may be a list, a function that gives one, or an object of options. */
function classesIn(type: unknown): Class[] {
  if (Array.isArray(type)) return type.flatMap(classesIn);
  if (typeof type === 'object' && type !== null)
    return Object.values(type).flatMap((each) => classesIn(Object(each).type));
  if (typeof type !== 'function') return [];
  if (type.name !== 'type') return [type as Class];
  try {
    return classesIn(type());
  } catch {
    // Swagger reports that, if a document is ever made.
    return [];
  }
}

function classesUnder(type: Class): Class[] {
  if (type.prototype === undefined) return [];
  const names = listAt<string>(API_PROPERTY_NAMES, type.prototype).map((entry) => entry.slice(1));
  const written = names.map((name): Fields => Reflect.getMetadata(API_PROPERTY, type.prototype, name) ?? {});
  const types = [...written, ...Object.values(pluginMetadata(type))].map((options) => options.type);
  return classesIn([types, listAt(API_EXTRA_MODELS, type)]);
}

/** A class for the whole query is taken apart, so only those under it become models. */
function classesOfParameter({ in: place, name, type }: ApiParameter): Class[] {
  return place === 'body' || name !== undefined ? classesIn(type) : classesIn(type).flatMap(classesUnder);
}

/** A handler, with what we add to its operation. */
interface DocumentedHandler {
  readonly handler: Handler;
  readonly parameters: readonly ApiParameter[];
  readonly declared: readonly PlannedResponse[];
}

function classesOf({ handler, parameters: ours, declared }: DocumentedHandler): Class[] {
  const { type, key, callback } = handler;
  const { parameters, models } = writtenOn(callback);
  const responses = ownResponses(callback, declared);
  const explicit = [...ours, ...parameters, ...listAt<ApiParameter>(API_PARAMETERS, type)];
  const hasBody = explicit.some((each) => each.in === 'body');
  const reflected = parametersOf(handler)
    .filter(({ source }) => source === 'query' || (source === 'body' && !hasBody))
    .filter(
      ({ source, field }) =>
        field === undefined || !ours.some((each) => each.in === source && each.name === field),
    )
    .map(({ source, field, type: own }) => ({ in: source as string, name: field, type: own }));
  const answers = [
    responses,
    Reflect.getMetadata(API_RESPONSE, type),
    responses || declared.length > 0 ? [] : pluginMetadata(type)[key]?.type,
  ];
  return [
    ...classesIn([answers, models, listAt(API_EXTRA_MODELS, type)]),
    ...[...explicit, ...reflected].flatMap(classesOfParameter),
  ];
}

/** The names of the classes that Swagger will describe for these routes. */
export function ownModelNames(routes: readonly DocumentedHandler[]): Set<string> {
  const found = new Set(routes.flatMap(classesOf));
  for (const type of found) for (const inner of classesUnder(type)) found.add(inner);
  const isModel = (type: Class): boolean => Reflect.get(globalThis, type.name) !== type;
  return new Set([...found].filter(isModel).map((type) => writtenSchemaOf(type).name ?? type.name));
}
