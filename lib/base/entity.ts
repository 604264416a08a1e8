import { toDecimal, toQuantity } from './decimal.js';
import type { Fields } from './values.js';

// How to read what an ORM gives. No ORM is imported, so its classes are known by their methods.

function hasMethod(value: object, name: PropertyKey): boolean {
  return typeof Reflect.get(value, name) === 'function';
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** What one of MikroORM's references holds. A collection that was not loaded is absent, as in other ORMs. */
export function unwrapped(value: unknown): unknown {
  const wrapper = value as { isInitialized?(): boolean; unwrap?(): unknown } | null | undefined;
  if (typeof value !== 'object' || typeof wrapper?.isInitialized !== 'function') return value;
  if (typeof wrapper.unwrap === 'function') return wrapper.unwrap();
  return Symbol.iterator in wrapper && !wrapper.isInitialized() ? undefined : value;
}

/** A field of an entity. Getters and inherited properties count, but not those that every object has. */
export function fieldOf(entity: object, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(entity, key) ? undefined : (entity as Fields)[key];
}

/** The object whose fields can be read: an entity itself, or the entries of a `Map`. */
export function entityOf(value: unknown): Fields | undefined {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return undefined;
  if (tagOf(value) === 'Map') return Object.fromEntries(value as Map<string, unknown>);
  const isValue =
    tagOf(value) === 'Date' ||
    ArrayBuffer.isView(value) ||
    (objectIdText(value) ?? uuidText(value)) !== undefined ||
    exactText(value) !== undefined;
  // Another iterable, such as a page of results, may have fields of its own.
  const isCollection =
    Symbol.iterator in value &&
    (tagOf(value) === 'Set' || hasMethod(value, 'getItems') || hasMethod(value, 'next'));
  return isValue || isCollection || hasMethod(value, 'then') ? undefined : (value as Fields);
}

/** The items of a list or of any other collection. Text, bytes and a `Map` are no collections. */
export function itemsOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (typeof value !== 'object' || value === null || !hasMethod(value, Symbol.iterator)) return undefined;
  return ArrayBuffer.isView(value) || tagOf(value) === 'Map' ? undefined : [...(value as Iterable<unknown>)];
}

const BSON_NUMBERS: readonly unknown[] = ['Decimal128', 'Long', 'Int32', 'Double'];

/**
 * The text of a number, a `bigint`, or a number object of decimal.js (which is Prisma's), big.js, bignumber.js or
 * BSON. It may have an exponent.
 */
export function numberText(value: unknown): string | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return undefined;
  const isNumber = hasMethod(value, 'toFixed') || BSON_NUMBERS.includes((value as Fields)._bsontype);
  return isNumber && Object.getPrototypeOf(value) !== Object.prototype ? String(value) : undefined;
}

const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?$/;
const ANY_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The digits of a number in any form, a driver's text included, with no exponent. */
export function exactText(value: unknown): string | undefined {
  const text = typeof value === 'string' ? value : numberText(value);
  if (text === undefined || PLAIN_NUMBER.test(text)) return text;
  const decimal = ANY_NUMBER.test(text) ? toDecimal(text) : undefined;
  if (decimal === undefined) return undefined;
  const { sign, digits, exponent } = decimal;
  const whole = exponent > 0 ? digits.slice(0, exponent).padEnd(exponent, '0') : '0';
  const fraction = exponent > 0 ? digits.slice(exponent) : '0'.repeat(-exponent) + digits;
  return `${sign < 0 ? '-' : ''}${whole}${fraction && '.'}${fraction}`;
}

/** The `number` for a number in any form, if no digit changes. */
export function exactNumber(value: unknown): number | undefined {
  const text = typeof value === 'number' ? undefined : exactText(value);
  const number = text === undefined ? value : toQuantity(text).double;
  return Number.isFinite(number) ? (number as number) + 0 : undefined;
}

/** Exact text with at least this many decimal places. It is never rounded. */
export function decimalText(value: unknown, places: number): string | undefined {
  const text = exactText(value);
  if (text === undefined || places === 0) return text;
  const point = text.indexOf('.');
  return point === -1 ? `${text}.${'0'.repeat(places)}` : text.padEnd(point + 1 + places, '0');
}

/** The 24 hex digits of a BSON ObjectId. */
export function objectIdText(value: unknown): string | undefined {
  const id = value as { _bsontype?: unknown; toHexString?(): string } | null | undefined;
  const isId = id?._bsontype === 'ObjectId' || id?._bsontype === 'ObjectID';
  return isId && typeof id.toHexString === 'function' ? id.toHexString() : undefined;
}

/** The text of a BSON UUID, which is binary data of the subtype 4. */
export function uuidText(value: unknown): string | undefined {
  const binary = value as { _bsontype?: unknown; sub_type?: unknown; toUUID?(): object } | null | undefined;
  const isUuid = binary?._bsontype === 'Binary' && binary.sub_type === 4;
  return isUuid && typeof binary.toUUID === 'function' ? String(binary.toUUID()) : undefined;
}
