import type { ClassTransformOptions } from 'class-transformer';
import { isUpload } from '../../../base/upload.js';
import { getOwn, isContainer, setOwn, type Fields } from '../../../base/values.js';
import type { Class } from '../../metadata.js';
import { isCausedByInput, toInstance } from '../../transformer.js';
import type { Path } from '../nesting.js';

/** An object that one of its `@Transform` or `@Type` decorators could not take. */
export class Unreadable extends Error {
  override readonly name = 'Unreadable';

  constructor(readonly path: Path) {
    super(`The value at "${path.join('.')}" could not be transformed.`);
  }

  // The ES-module and CommonJS copies of the package must know each other's.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'Unreadable';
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

export function instanceOf(type: Class, value: unknown, path: Path, options?: ClassTransformOptions): Fields {
  try {
    const bare = withoutUploads(value);
    const instance = toInstance(type, bare, options);
    if (bare !== value) restoreUploads(value, instance);
    return instance as Fields;
  } catch (error) {
    throw isCausedByInput(error) ? new Unreadable(path) : error;
  }
}
