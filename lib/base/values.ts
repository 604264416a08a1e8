import { isUpload } from './upload.js';

export type Fields = Record<string, unknown>;

export type MaybePromise<T> = T | Promise<T>;

/** An object with fields: parsed JSON or a class instance, but no list, date, map or upload. */
export function isRecord(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  const plain =
    Object.getPrototypeOf(value) === Object.prototype ||
    Object.prototype.toString.call(value) === '[object Object]';
  return plain && !isUpload(value);
}

export function isContainer(value: unknown): value is Fields | unknown[] {
  return Array.isArray(value) || isRecord(value);
}

export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

/** Whether a function was declared `async`. */
export function isAsyncFunction(method: unknown): boolean {
  return (method as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag] === 'AsyncFunction';
}

/** Text with nothing but what PHP's `trim` removes. */
export function isBlank(value: unknown): boolean {
  if (typeof value !== 'string') return false;
  for (let index = 0; index < value.length; index++) {
    const code = value.charCodeAt(index);
    if (code !== 32 && code !== 0 && (code < 9 || code > 13 || code === 12)) return false;
  }
  return true;
}

/** What `required` asks for. */
export function isFilled(value: unknown): boolean {
  if (typeof value === 'string') return !isBlank(value);
  if (typeof value !== 'object') return value !== undefined;
  if (Array.isArray(value)) return value.length > 0;
  if (!isRecord(value)) return value !== null;
  for (const key in value) if (Object.hasOwn(value, key)) return true;
  return false;
}

/** The text of a string or a number, which Laravel's text rules treat alike; otherwise `undefined`. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return Number.isFinite(value) || typeof value === 'bigint' ? String(value) : undefined;
}

/** Reads an own field or an item. A list's `length` is neither. */
export function getOwn(container: unknown, key: string | number): unknown {
  if (typeof container !== 'object' || container === null) return undefined;
  if (key === 'length' && Array.isArray(container)) return undefined;
  return Object.hasOwn(container, key) ? (container as Fields)[key] : undefined;
}

/** Writes an own field, even one named `__proto__`. */
export function setOwn(target: object, key: string | number, value: unknown): void {
  if (key !== '__proto__') (target as Fields)[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}
