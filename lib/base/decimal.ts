// Exact comparison is written here, not taken from a big-number library, because nearly every call is
// settled by two doubles, and the rest must stay linear on a megabyte of digits.

import { plainNumber } from './plain-number.js';

export type Numeric = number | bigint | string;

const NUMERIC = /^[ \t-\r]*([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?[ \t-\r]*$/;

/** Laravel refuses to measure a number whose written exponent is larger. */
const MAX_EXPONENT = 1000;

/** `sign × 0.digits × 10^exponent`, with no zero at either end of `digits`. */
export interface Decimal {
  readonly sign: number;
  readonly digits: string;
  readonly exponent: number;
}

/** A number, or text that PHP's `is_numeric` takes. */
export function isNumeric(value: unknown): value is Numeric {
  if (typeof value !== 'string') return Number.isFinite(value) || typeof value === 'bigint';
  // Most text that is no number starts with a letter.
  return (
    value !== '' &&
    value.charCodeAt(0) <= 57 &&
    (!Number.isNaN(plainNumber(value, true)) || NUMERIC.test(value))
  );
}

/** A double counts as its shortest spelling, so 0.1 is one tenth. */
export function toDecimal(value: Numeric): Decimal | undefined {
  const match = NUMERIC.exec(String(value));
  if (match === null) return undefined;
  const [, sign, whole, fraction = '', power = '0'] = match;
  if (Math.abs(Number(power)) > MAX_EXPONENT) return undefined;
  const all = whole + fraction;
  const start = all.search(/[^0]/);
  if (start === -1) return { sign: 0, digits: '', exponent: 0 };
  let end = all.length;
  while (all[end - 1] === '0') end--;
  return {
    sign: sign === '-' ? -1 : 1,
    digits: all.slice(start, end),
    exponent: whole.length - start + Number(power),
  };
}

/** A number made ready for many comparisons. */
export interface Quantity {
  /** The double that is exactly this number, or NaN if there is none. */
  readonly double: number;
  readonly decimal: Decimal | undefined;
}

function compareDecimals(a: Decimal | undefined, b: Decimal | undefined): number {
  if (a === undefined || b === undefined) return NaN;
  if (a.sign !== b.sign) return a.sign - b.sign;
  if (a.exponent !== b.exponent) return a.sign * (a.exponent - b.exponent);
  return a.digits === b.digits ? 0 : a.digits < b.digits ? -a.sign : a.sign;
}

export function toQuantity(value: Numeric): Quantity {
  const plain = typeof value === 'string' ? plainNumber(value, true) : NaN;
  if (!Number.isNaN(plain)) return { double: plain, decimal: undefined };
  const double = Number(value);
  // A double holds any 15 digits.
  const short = typeof value === 'string' && value.length <= 15 && !/e/i.test(value);
  if (short || typeof value === 'number') return { double, decimal: undefined };
  const decimal = toDecimal(value);
  return { double: compareDecimals(decimal, toDecimal(double)) === 0 ? double : NaN, decimal };
}

/** Negative, zero or positive as `value` is below, at or above `other`; NaN if either cannot be measured. */
export function compareNumbers(value: Numeric, other: Quantity): number {
  if (typeof value === 'number' && !Number.isNaN(other.double)) return value - other.double;
  return compareDecimals(toDecimal(value), other.decimal ?? toDecimal(other.double));
}

export function isMultiple(value: Decimal, step: Decimal): boolean {
  if (step.sign === 0 || value.sign === 0) return step.sign !== 0;
  // Neither ends in a zero, so a value with a finer last digit than the step's is no multiple of it.
  const shift = value.exponent - value.digits.length - (step.exponent - step.digits.length);
  if (shift < 0) return false;
  const divisor = BigInt(step.digits);
  // Further zeros bring only factors 2 and 5, of which the divisor has fewer than four per digit.
  const digits = value.digits + '0'.repeat(Math.min(shift, step.digits.length * 4));
  let remainder = 0n;
  for (let start = 0; start < digits.length; start += 15) {
    const chunk = digits.slice(start, start + 15);
    remainder = (remainder * 10n ** BigInt(chunk.length) + BigInt(chunk)) % divisor;
  }
  return remainder === 0n;
}
