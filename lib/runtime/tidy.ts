import { isBlank, isContainer, setOwn, type Fields } from '../base/values.js';
import type { Run } from './run.js';

// `blank: 'null'` does to the whole input, before any rule, what Laravel's TrimStrings and
// ConvertEmptyStringsToNull middleware do to a request.

/** Laravel spares these at the top level only. */
const SPARED = new Set(['password', 'password_confirmation', 'current_password']);

/** How many units of invisible text stand at `index`, looking forwards (1) or backwards (-1). */
function invisibleAt(text: string, index: number, direction: 1 | -1): number {
  const code = text.charCodeAt(index);
  if (code > 32 && code < 0x85) return 0;
  if ((code & 0xf800) !== 0xd800) return isBlank(text[index]) ? 1 : 0;
  const start = direction === 1 ? index : index - 1;
  return start >= 0 && isBlank(text.slice(start, start + 2)) ? 2 : 0;
}

/** By hand, since a pattern that is anchored at the end takes quadratic time. */
export function trimInvisible(text: string): string {
  let start = 0;
  let end = text.length;
  for (let step = 1; step > 0 && start < end; start += step) step = invisibleAt(text, start, 1);
  for (let step = 1; step > 0 && start < end; end -= step) step = invisibleAt(text, end - 1, -1);
  return text.slice(start, end);
}

/** A copy that keeps what is not enumerable, such as the keys that a list's brackets had. */
function copyOf(container: Fields | unknown[]): Fields {
  const isList = Array.isArray(container);
  const copy = (isList ? container.slice() : { ...container }) as Fields;
  for (const key of isList ? Object.getOwnPropertySymbols(container) : Reflect.ownKeys(container)) {
    if (!Object.hasOwn(copy, key))
      Object.defineProperty(copy, key, Object.getOwnPropertyDescriptor(container, key) as PropertyDescriptor);
  }
  return copy;
}

/**
 * A value with its blank text as `null` at every depth, and trimmed under `trim`. It is not changed. `start` is the
 * length of its path. Nothing is refused here, since what has no rules is held to no limit.
 */
export function tidy(run: Run, whole: unknown, start: number): unknown {
  const { trim, limits } = run.settings;
  const { deepest } = run;
  let left = limits.items;
  // Input that is not JSON may hold itself, or one object in many places. Past the limit, each is done once a depth.
  const done: WeakMap<object, unknown>[] = [];
  const one = (value: unknown, depth: number): unknown => {
    if (typeof value === 'string' && depth > 0) {
      const text = trim ? trimInvisible(value) : value;
      return isBlank(text) ? null : text;
    }
    // What is too deep or too long is refused or stripped by the walk.
    if (!isContainer(value) || depth >= deepest) return value;
    const known = left < 0 ? (done[depth] ??= new WeakMap()) : undefined;
    if (known?.has(value)) return known.get(value);
    const keys = Array.isArray(value) ? undefined : Object.keys(value);
    const count = (keys ?? (value as unknown[])).length;
    if (keys === undefined && count > limits.items) return value;
    left -= count;
    let copy: Fields | undefined;
    for (let index = 0; index < count; index++) {
      const key = keys?.[index] ?? index;
      const item = (value as Fields)[key];
      const isSpared = trim && depth === 0 && typeof item === 'string' && SPARED.has(key as string);
      const tidied = isSpared ? item || null : one(item, depth + 1);
      if (!Object.is(tidied, item)) setOwn((copy ??= copyOf(value)), key, tidied);
    }
    known?.set(value, copy ?? value);
    return copy ?? value;
  };
  return one(whole, start);
}

export function tidyInput(run: Run, input: unknown): unknown {
  return tidy(run, input, 0);
}
