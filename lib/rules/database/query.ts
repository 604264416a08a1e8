import type { FieldRef, RuleContext } from '../../definition/context.js';
import type { Lookup, Scalar, TableRef } from '../../definition/database.js';
import type { DatabaseScope } from '../../definition/services.js';

/** What a column is compared with: fixed values, another field, or what a function gives for each value. */
export type Operand<Field = FieldRef> =
  | { readonly values: readonly unknown[] }
  | { readonly field: Field }
  | { readonly compute: (context: RuleContext) => unknown };

export interface Filter<Field = FieldRef> {
  /** `undefined` is the primary key. */
  readonly column: string | undefined;
  /** As in SQL, `not` leaves out records with a NULL. `ignore` leaves out only the record it names. */
  readonly test: 'is' | 'not' | 'ignore' | 'scope';
  readonly operand: Operand<Field>;
}

/** A rule as it was written, in a string or with a builder. */
export interface QueryDraft {
  readonly table: TableRef;
  readonly column: string | undefined;
  readonly filters: readonly Filter<string>[];
  readonly withTrashed?: boolean;
  readonly unscoped?: boolean;
}

/** A rule, ready to ask. */
export interface DatabaseQuery {
  readonly rule: Lookup['rule'];
  readonly table: TableRef;
  readonly column: string | undefined;
  readonly filters: readonly Filter[];
  readonly withTrashed: boolean | undefined;
  readonly unscoped: boolean;
  /** The `scope` option that the rule was compiled with. */
  readonly scope: DatabaseScope | undefined;
  /** Whether the field is a list, whose items are then looked up. */
  readonly list: boolean;
  /** Whether an object counts as a list of its values. */
  readonly keyed: boolean;
}

/** A rule's look-up with no rows and no values, for checking its names. */
export function outlineOf({ rule, table, column, filters, withTrashed }: DatabaseQuery): Lookup {
  const where = filters
    .filter((filter) => !isWholeRecord(filter))
    .map(({ column, test }) => ({ column, negated: test !== 'is', values: [] }));
  return { rule, table, keys: [{ column, negated: false }], rows: [], where, withTrashed };
}

/** A record to ignore brings its own key, which may be of several columns. */
function isWholeRecord({ column, operand }: Filter): boolean {
  return column === undefined && 'values' in operand && isObject(operand.values[0]);
}

export function isScalar(value: unknown): value is Scalar {
  if (typeof value === 'object') {
    return value instanceof Date ? !Number.isNaN(value.getTime()) : value instanceof Uint8Array;
  }
  if (typeof value === 'string') return !value.includes('\0');
  return typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value);
}

/** An object or a list that is no value by itself, as a `Date` is. */
export function isObject(value: unknown): value is object {
  return (
    typeof value === 'object' && value !== null && !(value instanceof Date || value instanceof Uint8Array)
  );
}

/** An object or a list such as a client can send. */
export function isPlain(value: unknown): boolean {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

const ids = new WeakMap<object, number>();
let lastId = 0;

/** Text that is the same for two values only if they are the same value. */
export function fingerprint(value: unknown): string {
  if (isObject(value)) return `object ${ids.get(value) ?? ids.set(value, ++lastId).get(value)}`;
  if (value instanceof Date) return `date ${value.getTime()}`;
  return `${typeof value} ${value instanceof Uint8Array ? value.join() : String(value)}`;
}
