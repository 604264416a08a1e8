import { setOwn, type Fields } from '../base/values.js';
import { deeper, Misfit } from './misfit.js';

/** Whether the instances of a class never show a property, as under class-transformer's `@Exclude()`. */
export type Hides = (type: object, property: string) => boolean;

function copyOf(key: string | number, value: unknown, depth: number, hides: Hides | undefined): unknown {
  try {
    return wholeCopy(value, depth, hides);
  } catch (error) {
    throw Misfit.below(key, error);
  }
}

/**
 * The plain data that `JSON.stringify` would write. It is not asked itself, since it would not leave out what a
 * class hides, nor say where a value cannot be sent.
 */
export function wholeCopy(given: unknown, depth: number, hides: Hides | undefined): unknown {
  const { toJSON, constructor: type } = (given ?? {}) as Fields;
  const json: unknown = typeof toJSON === 'function' ? toJSON.call(given) : given;
  const isBoxed = json instanceof Number || json instanceof String || json instanceof Boolean;
  const value = isBoxed ? json.valueOf() : json;
  if (typeof value === 'bigint') throw new Misfit('is a bigint, which needs the rule "bigint" or "integer"');
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : null;
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (typeof value !== 'object' || value === null) return value;

  const inside = deeper(depth);
  if (Array.isArray(value))
    return Array.from(value, (item, index) => copyOf(index, item, inside, hides) ?? null);
  const isInstance = typeof type === 'function' && type !== Object;
  const copy = {};
  for (const key of Object.keys(value)) {
    if (isInstance && hides?.(type, key)) continue;
    const sent = copyOf(key, (value as Fields)[key], inside, hides);
    if (sent !== undefined) setOwn(copy, key, sent);
  }
  return copy;
}
