import type { ClassTransformOptions, TransformFnParams, TypeOptions } from 'class-transformer';
import { mapItems } from '../base/bracket-keys.js';
import { isRecord, setOwn, type Fields } from '../base/values.js';
import { classTransformer, transformerStorage } from '../lazy/peers.cjs';
import type { Class } from './metadata.js';

/** `TransformationType.PLAIN_TO_CLASS`. Importing the enum would load all of class-transformer. */
const PLAIN_TO_CLASS = 0;

/** What class-transformer's decorators say about one property. */
export interface Transformation {
  /** The key in the input: `@Expose({ name })`, or the property's own. */
  readonly key: string;
  readonly exposed: boolean;
  /** Whether it is kept out of the instance. */
  readonly excluded: boolean;
  /** Whether it is kept out of a response. */
  readonly hidden: boolean;
  /** The class that `@Type` names. */
  readonly type: Class | undefined;
  readonly discriminator: TypeOptions['discriminator'];
  /** Runs every `@Transform`, if there is one. */
  readonly transform: ((value: unknown, input: Fields) => unknown) | undefined;
}

interface Direction {
  readonly toClassOnly?: boolean;
  readonly toPlainOnly?: boolean;
}

/** Whether a decorator counts when input is read, or when a response is written. */
function counts(decorator: { options?: Direction } | undefined, way: 'toClassOnly' | 'toPlainOnly'): boolean {
  const { options = {} } = decorator ?? {};
  return decorator !== undefined && (options[way] === true || !(options.toClassOnly || options.toPlainOnly));
}

/** Whether the class itself has `@Exclude()`, so that only properties with `@Expose()` count. */
export function excludesAll(type: Class): boolean {
  return transformerStorage()?.getStrategy(type) === 'excludeAll';
}

/** Puts `@Exclude()` on a property, or on the class. */
export function exclude(target: Class, propertyName?: string): void {
  transformerStorage()?.addExcludeMetadata({ target, propertyName, options: {} });
}

export function transformationOf(owner: Class, property: string): Transformation {
  const storage = transformerStorage();
  const expose = storage?.findExposeMetadata(owner, property);
  const typed = storage?.findTypeMetadata(owner, property);
  // No group is asked for here, so what is meant for one does not apply.
  const steps = (storage?.findTransformMetadatas(owner, property, PLAIN_TO_CLASS) ?? []).filter(
    ({ options }) => !options?.groups?.length,
  );
  const isLeftOut = (way: 'toClassOnly' | 'toPlainOnly'): boolean =>
    counts(storage?.findExcludeMetadata(owner, property), way) ||
    Boolean(expose?.options.groups?.length) ||
    (excludesAll(owner) && !counts(expose, way));
  const exposed = counts(expose, 'toClassOnly');
  const type = (typed?.typeFunction?.({ newObject: {}, object: {}, property }) ??
    typed?.reflectedType) as Class;
  const transform = (first: unknown, obj: Fields): unknown =>
    steps.reduce((value, { transformFn }) => {
      const params: TransformFnParams = { value, key: property, obj, type: PLAIN_TO_CLASS, options: {} };
      return transformFn(params);
    }, first);
  return {
    key: (exposed ? expose?.options.name : undefined) ?? property,
    exposed,
    excluded: isLeftOut('toClassOnly'),
    hidden: isLeftOut('toPlainOnly'),
    type,
    discriminator: typed?.options?.discriminator,
    transform: steps.length > 0 ? transform : undefined,
  };
}

/** class-transformer takes a `constructor` key for the value's class, and calls it. */
function withoutConstructors(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutConstructors);
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).filter(([key]) => key !== 'constructor' && key !== '__proto__');
  return Object.fromEntries(entries.map(([key, item]) => [key, withoutConstructors(item)]));
}

export function toInstance(type: Class, value: unknown, options?: ClassTransformOptions): object {
  const plain = withoutConstructors(value);
  const transformer = classTransformer();
  // Version 0.4 has no `plainToInstance`.
  if (transformer) return transformer.plainToClass(type as new () => object, plain, options);
  // An app without class-transformer has none of its decorators, so copying the fields is all there is to do.
  const instance = new type();
  for (const [key, item] of Object.entries(plain as Fields))
    if (!(key in type.prototype)) setOwn(instance, key, item);
  return instance;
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
