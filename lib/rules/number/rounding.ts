import { isNumeric, toDecimal, toQuantity, type Numeric } from '../../base/decimal.js';
import type { FieldFacts } from '../../definition/context.js';

// Text such as "40.712775799999997" comes out as the nearest double, so it stands for two numbers: the one that
// was sent and the one that the handler gets. A limit must hold for both.

/** The digits before the point, or `undefined` where the exponent is too large to measure. */
function wholePart(value: Numeric): string | undefined {
  const decimal = toDecimal(value);
  if (decimal === undefined) return undefined;
  const { digits, exponent } = decimal;
  return exponent > 0 ? digits.slice(0, exponent).padEnd(exponent, '0') : '';
}

function isExact(value: Numeric): boolean {
  return !Number.isNaN(toQuantity(value).double);
}

function keepsWholePart(value: Numeric): boolean {
  const double = Number(value);
  // What comes out as zero was a fraction, even where its exponent is too large to measure.
  return double === 0 || (Number.isFinite(double) && wholePart(value) === wholePart(double));
}

/** A number, or text that converts to one with no change before the point. */
export function isNumber(value: unknown): boolean {
  return Number.isFinite(value) || (isNumeric(value) && (isExact(value) || keepsWholePart(value)));
}

/** The double that comes out for text whose fraction is too long for one. Any other value is given back. */
export function rounded<T>(value: T): T | number {
  const isRounded = typeof value === 'string' && isNumeric(value) && !isExact(value) && keepsWholePart(value);
  return isRounded ? Number(value) + 0 : value;
}

/** Whether a field's rules may round its text. Beside `bigint` the output is no double. */
export function mayRound(field: FieldFacts | undefined): boolean {
  if (field === undefined) return false;
  return (field.has('numeric') || field.has('latitude') || field.has('longitude')) && !field.has('bigint');
}
