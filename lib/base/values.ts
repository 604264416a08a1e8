import { isUpload } from './upload.js';

export type Fields = Record<string, unknown>;

export type MaybePromise<T> = T | Promise<T>;

/** An object with fields: parsed JSON or a class instance, but no list, date, map or upload. */
export function isRecord(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  // The first test is for speed: the second, like `Object.getPrototypeOf`, is a call into C++.
  const plain = value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]';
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

/** Anything but white space and the other characters that Laravel's `TrimStrings` counts as invisible. */
const VISIBLE =
  // eslint-disable-next-line no-misleading-character-class -- each stands for itself
  /[^\s\0\x85\xad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180e\u200b-\u200f\u2060-\u2065\u206a-\u206f\u2800\u3164\uffa0\u{1d159}\u{1d173}-\u{1d17a}\u{e0020}]/u;

/** Whether a UTF-16 unit lies in one of the blocks of letters that hold nothing invisible. */
export function isSurelyVisible(code: number): boolean {
  if (code < 0x34f) return code > 32 && (code < 0x85 || code > 0xad);
  return (
    (code > 0x34f && code < 0x115f && code !== 0x61c) || (code > 0x3000 && code < 0xd800 && code !== 0x3164)
  );
}

/** Text that shows nothing: it is empty, or has only spaces of any script and invisible characters. */
export function isBlank(value: unknown): boolean {
  if (typeof value !== 'string') return false;
  return value === '' || (!isSurelyVisible(value.charCodeAt(0)) && !VISIBLE.test(value));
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

export type Class<Instance = object> = new (...dependencies: never[]) => Instance;
