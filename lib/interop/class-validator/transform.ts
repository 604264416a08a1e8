import type { ClassTransformOptions } from 'class-transformer';
import { isUpload } from '../../base/upload.js';
import { getOwn, isContainer, setOwn, type Fields } from '../../base/values.js';
import { isAnyDto, type Class } from '../../dto/metadata.js';
import { convert, isCausedByInput, toInstance, transformationOf } from '../../dto/transformer.js';
import { layoutOf } from './layout.js';
import type { KeyPath } from './nesting.js';

// The way of a value into an instance by class-transformer, and of the rules' conversions back out of it.

/** class-transformer does not say which property it threw on, so each one's decorators are tried again. */
function culpritIn(type: unknown, value: unknown): KeyPath | undefined {
  if (!isContainer(value) || !isAnyDto(type)) return undefined;
  for (const name of Array.isArray(value) ? Object.keys(value) : layoutOf(type).fields.keys()) {
    try {
      const own = Array.isArray(value) ? undefined : transformationOf(type, name);
      const item = getOwn(value, own?.key ?? name);
      const below = culpritIn(own ? own.type : type, item);
      if (below) return [name, ...below];
      if (!own || (item === undefined && !own.exposed)) continue;
      const typed = own.type && (own.transform || !isAnyDto(own.type)) ? convert(own.type, item) : item;
      own.transform?.(typed, value as Fields);
    } catch {
      return [name];
    }
  }
  return undefined;
}

/** Thrown for a value that a `@Transform` or a `@Type` could not take. It never leaves `checkDto`. */
export class Untransformable {
  readonly path: string;

  constructor(type: Class, value: unknown, at: KeyPath) {
    this.path = [...at, ...(culpritIn(type, value) ?? [])].join('.');
  }
}

export function hasUploads(value: unknown): boolean {
  return isUpload(value) || (isContainer(value) && Object.values(value).some(hasUploads));
}

/** class-transformer would copy a file, stream and all, and the copy would be no upload. */
export function withoutUploads(value: unknown): unknown {
  if (!hasUploads(value)) return value;
  if (Array.isArray(value)) return value.map(withoutUploads);
  if (isUpload(value)) return {};
  return Object.fromEntries(
    Object.entries(value as Fields).map(([key, item]) => [key, withoutUploads(item)]),
  );
}

export function restoreUploads(source: unknown, made: unknown): void {
  if (!isContainer(source) || !isContainer(made)) return;
  for (const [key, item] of Object.entries(source)) {
    if (!isUpload(item)) restoreUploads(item, getOwn(made, key));
    else if (getOwn(made, key) !== undefined) setOwn(made, key, item);
  }
}

export function instanceOf(
  type: Class,
  value: unknown,
  path: KeyPath,
  options?: ClassTransformOptions,
): Fields {
  try {
    const bare = withoutUploads(value);
    const instance = toInstance(type, bare, options);
    if (bare !== value) restoreUploads(value, instance);
    return instance as Fields;
  } catch (error) {
    throw isCausedByInput(error) ? new Untransformable(type, value, path) : error;
  }
}

/** Makes `object` what the rules have made of it. */
export function adopt(object: object, output: Fields): void {
  for (const key of Object.keys(object)) if (!Object.hasOwn(output, key)) Reflect.deleteProperty(object, key);
  for (const [key, value] of Object.entries(output)) setOwn(object, key, value);
}

function isAlike(one: unknown, other: unknown): boolean {
  if (!isContainer(one) || !isContainer(other)) return false;
  return Array.isArray(one) ? Array.isArray(other) && one.length === other.length : !Array.isArray(other);
}

/**
 * A pipe with no options hands on the value as it was sent. This puts into it what the rules converted in the
 * instance, since `to_lower|unique` must not let the handler store another text than was checked.
 */
export function withChanges(sent: unknown, before: unknown, after: unknown): unknown {
  if (Object.is(before, after)) return sent;
  if (!isAlike(sent, before) || !isAlike(before, after)) return after;
  const copy = Array.isArray(sent) ? [...sent] : { ...(sent as object) };
  for (const key of new Set([...Object.keys(before as object), ...Object.keys(after as object)])) {
    const value = withChanges(getOwn(sent, key), getOwn(before, key), getOwn(after, key));
    if (value === undefined) Reflect.deleteProperty(copy, key);
    else setOwn(copy, key, value);
  }
  return copy;
}
