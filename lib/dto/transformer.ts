import type { ClassTransformOptions, TransformFnParams, TypeOptions } from 'class-transformer';
import { mapItems } from '../base/bracket-keys.js';
import { isRecord, type Fields } from '../base/values.js';
import { classTransformer, transformerStorage } from '../lazy/peers.cjs';
import type { Class } from './metadata.js';

/** `TransformationType.PLAIN_TO_CLASS`. Importing the enum would load all of class-transformer. */
const PLAIN_TO_CLASS = 0;

/** What class-transformer's decorators say about one property. */
export interface Transformation {
  /** The key in the input: `@Expose({ name })`, or the property's own. */
  readonly key: string;
  readonly exposed: boolean;
  readonly excluded: boolean;
  /** The class that `@Type` names. */
  readonly type: Class | undefined;
  readonly discriminator: TypeOptions['discriminator'];
  /** Runs every `@Transform`, if there is one. */
  readonly transform: ((value: unknown, input: Fields) => unknown) | undefined;
}

export function transformationOf(owner: Class, property: string): Transformation {
  const storage = transformerStorage();
  const expose = storage.findExposeMetadata(owner, property);
  const exclude = storage.findExcludeMetadata(owner, property);
  const typed = storage.findTypeMetadata(owner, property);
  const steps = storage.findTransformMetadatas(owner, property, PLAIN_TO_CLASS);
  const exposed = expose !== undefined && expose.options.toPlainOnly !== true;
  const type = (typed?.typeFunction?.({ newObject: {}, object: {}, property }) ??
    typed?.reflectedType) as Class;
  const transform = (first: unknown, obj: Fields): unknown =>
    steps.reduce((value, { transformFn }) => {
      const params: TransformFnParams = { value, key: property, obj, type: PLAIN_TO_CLASS, options: {} };
      return transformFn(params);
    }, first);
  return {
    key: (exposed ? expose.options.name : undefined) ?? property,
    exposed,
    excluded: exclude !== undefined && exclude.options.toPlainOnly !== true,
    type,
    discriminator: typed?.options?.discriminator,
    transform: steps.length > 0 ? transform : undefined,
  };
}

/** The properties that have `@Type`. The storage can only be asked by name, so its own map is read. */
export function typedProperties(owner: Class): string[] {
  const byClass = Reflect.get(transformerStorage(), '_typeMetadatas') as Map<object, Map<string, unknown>>;
  const names: string[] = [];
  for (let type = owner; type !== null; type = Object.getPrototypeOf(type)) {
    names.push(...(byClass.get(type)?.keys() ?? []));
  }
  return names;
}

/** class-transformer takes a `constructor` key for the value's class, and calls it. */
function withoutConstructors(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutConstructors);
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).filter(([key]) => key !== 'constructor' && key !== '__proto__');
  return Object.fromEntries(entries.map(([key, item]) => [key, withoutConstructors(item)]));
}

export function toInstance(type: Class, value: unknown, options?: ClassTransformOptions): object {
  return classTransformer().plainToInstance(type as new () => object, withoutConstructors(value), options);
}

/** What a conversion throws is the client's doing, unless it is an `HttpException`, which is an answer itself. */
export function isCausedByInput(error: unknown): boolean {
  const { getStatus, getResponse } = Object(error) as Fields;
  return typeof getStatus !== 'function' || typeof getResponse !== 'function';
}

/** What `@Type` makes of a value, unless it is of that type already. */
export function convert(type: Class, value: unknown): unknown {
  if (Array.isArray(value)) return mapItems(value, (item) => convert(type, item));
  if (value === null || value === undefined || Object(value) instanceof type) return value;
  return toInstance(type, value);
}
