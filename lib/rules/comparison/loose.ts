import { isNumeric, toQuantity } from '../../base/decimal.js';
import { isContainer, isFilled } from '../../base/values.js';

/** What a value is filed under: 1, "1" and "1.0" share a key, as they are equal in PHP. */
export function looseKey(value: unknown): unknown {
  if (typeof value === 'number' || !isNumeric(value)) return value instanceof Date ? `\0${+value}` : value;
  const { double, decimal } = toQuantity(value);
  if (!Number.isNaN(double)) return double;
  // Still numeric text, so it cannot be the key of anything but the same number.
  return decimal === undefined
    ? value
    : `${decimal.sign < 0 ? '-' : ''}.${decimal.digits}e${decimal.exponent}`;
}

export function isTruthy(value: unknown): boolean {
  return isContainer(value) ? isFilled(value) : value !== '0' && Boolean(value);
}

/** Counts values by PHP's `==`, which is not transitive: `true` equals every truthy value. */
export class LooseCounter {
  private readonly counts = new Map<unknown, number>();
  private truthy = 0;
  private falsy = 0;

  constructor(values: Iterable<unknown>) {
    for (const value of values) {
      if (value === undefined) continue;
      const key = looseKey(value);
      this.counts.set(key, this.of(key) + 1);
      if (isTruthy(value)) this.truthy++;
      else this.falsy++;
    }
  }

  /** How many of the values equal this one. */
  count(value: unknown): number {
    if (typeof value === 'boolean') return value ? this.truthy : this.falsy;
    if (value === null) return this.of(null) + this.of(false) + this.of('') + this.of(0);
    const nulls = value === 0 || value === '' ? this.of(null) : 0;
    return this.of(looseKey(value)) + this.of(isTruthy(value)) + nulls;
  }

  private of(key: unknown): number {
    return this.counts.get(key) ?? 0;
  }
}
