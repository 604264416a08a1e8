import { formatPath, NO_ROWS, type Rows } from '../base/path.js';
import { isBlank, isContainer, setOwn, type Fields } from '../base/values.js';
import type { Field } from '../plan/node.js';
import { Refusal } from './limits.js';
import type { Run } from './run.js';

// `blank: 'null'` does to the whole input, before any rule, what Laravel's TrimStrings and
// ConvertEmptyStringsToNull middleware do to a request.

/** Laravel spares these at the top level only. */
const SPARED = new Set(['password', 'password_confirmation', 'current_password']);

/** White space, and the other characters that Laravel counts as invisible. */
const INVISIBLE =
  // eslint-disable-next-line no-misleading-character-class -- each stands for itself
  /^[\s\0\x85\xad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180e\u200b-\u200f\u2060-\u2065\u206a-\u206f\u2800\u3164\uffa0\u{1d159}\u{1d173}-\u{1d17a}\u{e0020}]$/u;

/** How many units of invisible text stand at `index`, looking forwards (1) or backwards (-1). */
function invisibleAt(text: string, index: number, direction: 1 | -1): number {
  const code = text.charCodeAt(index);
  if (code > 32 && code < 0x85) return 0;
  if ((code & 0xf800) !== 0xd800) return INVISIBLE.test(text[index]) ? 1 : 0;
  const start = direction === 1 ? index : index - 1;
  return INVISIBLE.test(text.slice(start, start + 2)) ? 2 : 0;
}

/** By hand, since a pattern that is anchored at the end takes quadratic time. */
function trimInvisible(text: string): string {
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

/** The value of `field` with its blank text as `null` at every depth, and trimmed under `trim`. It is not changed. */
export function tidy(run: Run, whole: unknown, field: Field, rows: Rows): unknown {
  const { trim, limits } = run.settings;
  let left = limits.items;
  const one = (value: unknown, depth: number): unknown => {
    if (typeof value === 'string' && depth > 0) {
      const text = trim ? trimInvisible(value) : value;
      return isBlank(text) ? null : text;
    }
    // What lies deeper is refused or stripped by the walk.
    if (!isContainer(value) || depth >= run.deepest) return value;
    const keys = Array.isArray(value) ? undefined : Object.keys(value);
    const count = (keys ?? (value as unknown[])).length;
    if ((left -= count) < 0) throw new Refusal('items', field, rows);
    let copy: Fields | undefined;
    for (let index = 0; index < count; index++) {
      const key = keys?.[index] ?? index;
      const item = (value as Fields)[key];
      const isSpared = trim && depth === 0 && typeof item === 'string' && SPARED.has(key as string);
      const tidied = isSpared ? item || null : one(item, depth + 1);
      if (!Object.is(tidied, item)) setOwn((copy ??= copyOf(value)), key, tidied);
    }
    return copy ?? value;
  };
  return one(whole, field.segments.length);
}

export function tidyInput(run: Run, input: unknown): unknown {
  return tidy(run, input, run.plan.field, NO_ROWS);
}

/** What tidying the whole input makes of one value in it. */
export function tidyField(run: Run, value: unknown, field: Field, rows: Rows): unknown {
  const { segments } = field;
  const mayBeSpared = run.settings.trim && segments.length === 1 && typeof value === 'string';
  return mayBeSpared && SPARED.has(formatPath(segments, rows))
    ? value || null
    : tidy(run, value, field, rows);
}
