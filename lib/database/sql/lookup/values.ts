import type { Scalar } from '../../../definition/database.js';
import { isObject, isPlain, isScalar } from '../../../rules/database/query.js';
import type { Table, NamedColumn } from '../catalog/table.js';
import type { ModelField } from '../connection.js';
import { truthOf } from '../types/column-types.js';
import { asInstant } from '../types/date-types.js';

/** What a conversion throws for a value of the wrong type or form. */
const MISFITS = ['TypeError', 'RangeError', 'SyntaxError'];

/** A value as it is bound, or `undefined` if the column cannot hold it. */
export function hold(
  given: unknown,
  target: NamedColumn,
  table: Table,
  timezone?: string,
): Scalar | undefined {
  // A conversion such as `String(value)` would make a match of a client's `[1]`.
  if (isPlain(given) && !target.field.structured && !target.column.type.holdObject) return undefined;
  return holdAny(given, target, table, timezone);
}

/** The same for a value of the app's own, which may be a related record, or a value object. */
export function holdCondition(
  given: unknown,
  target: NamedColumn,
  table: Table,
  timezone?: string,
): Scalar | undefined {
  const { references } = target.field;
  const value = references !== undefined && isObject(given) ? (valueAt(given, references) ?? given) : given;
  const held = holdAny(value, target, table, timezone);
  if (held !== undefined || target.column.type.family !== 'number') return held;
  // `where('active', true)` suits a flag kept in an integer, though `true` is no one's id.
  const truth = truthOf(value);
  return truth === undefined ? undefined : Number(truth);
}

/** Follows the path of an embedded field. Models keep values behind getters, so these need not be own. */
export function valueAt(record: unknown, path: string): unknown {
  return path
    .split('.')
    .reduce((holder, name) => (holder as Record<string, unknown> | undefined)?.[name], record);
}

function holdAny(
  given: unknown,
  { column, field }: NamedColumn,
  table: Table,
  timezone?: string,
): Scalar | undefined {
  if (!isScalar(given) && !isObject(given)) return undefined;
  const { type } = column;
  const stored = (value: unknown): Scalar | undefined => {
    if (isScalar(value)) return type.hold(value, timezone);
    return isObject(value) ? type.holdObject?.(value, timezone) : undefined;
  };
  let held: Scalar | undefined;
  try {
    held = stored(field.write ? written(given, field) : given);
  } catch (error) {
    // An error of another kind, as when a key cannot be fetched, says nothing of a value that looks right.
    if (stored(given) !== undefined) throw error;
  }
  return held instanceof Date ? (table.connection.moment?.(held) ?? held) : held;
}

/**
 * A field's conversion is written for its property's type, such as a `Date` or a value object, and a request has
 * plain values. Where it makes nothing of one, the value is taken to be the stored form.
 */
function written(given: unknown, field: ModelField): unknown {
  for (const form of [() => given, () => asInstant(given), () => revived(given, field)]) {
    try {
      const value = field.write?.(form());
      if (value !== undefined && value !== null && !Number.isNaN(value)) return value;
    } catch (error) {
      if (!MISFITS.includes((error as Error | undefined)?.name ?? '')) throw error;
    }
  }
  return given;
}

function revived(given: unknown, field: ModelField): unknown {
  try {
    return field.read?.(given) ?? given;
  } catch {
    // A value object refuses a bad value with an error of its own choosing.
    return given;
  }
}
