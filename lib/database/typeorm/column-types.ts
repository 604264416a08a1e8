import { textOf } from '../../base/values.js';
import type { Scalar } from '../../definition/database.js';

/** What a column can hold. A value is checked before it is sent, as one error would fail its whole batch. */
export interface ColumnType {
  /** The value as it is bound, or `undefined` if the column cannot hold it. */
  hold(value: Scalar, timezone: string | undefined): Scalar | undefined;
  readonly family?: 'text' | 'number' | 'moment';
  /** The database may still refuse a value that `hold` lets through. */
  readonly uncertain?: boolean;
}

const WORDS = new Map<string, boolean>([
  ...['true', 't', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

export function truthOf(value: Scalar): boolean | undefined {
  return typeof value === 'boolean' ? value : WORDS.get(textOf(value)?.trim().toLowerCase() ?? '');
}

function asText(value: Scalar): string | undefined {
  if (value instanceof Date) return value.toISOString();
  return value instanceof Uint8Array ? undefined : String(value);
}

export const text: ColumnType = { family: 'text', hold: asText };

/** A type that only the database can read. */
export const opaque: ColumnType = {
  uncertain: true,
  hold: (value) => (value instanceof Uint8Array ? Buffer.from(value) : asText(value)),
};

export function integer(bits: number, unsigned = false): ColumnType {
  const min = unsigned ? 0n : -(2n ** BigInt(bits - 1));
  const max = min + 2n ** BigInt(bits) - 1n;
  return {
    family: 'number',
    hold(value): Scalar | undefined {
      if (typeof value === 'number') {
        // Past 2^53 a number has been rounded, and would match its neighbour's record.
        return Number.isSafeInteger(value) && value >= min && value <= max ? value : undefined;
      }
      const digits = textOf(value)?.trim();
      if (digits === undefined || !/^[+-]?\d{1,64}$/.test(digits)) return undefined;
      const whole = BigInt(digits);
      if (whole < min || whole > max) return undefined;
      return Number.isSafeInteger(Number(whole)) ? Number(whole) : String(whole);
    },
  };
}

export const decimal: ColumnType = {
  family: 'number',
  hold(value): Scalar | undefined {
    const digits = textOf(value)?.trim() ?? '';
    return /^[+-]?(?:\d{1,400}(?:\.\d{0,400})?|\.\d{1,400})(?:e[+-]?\d{1,3})?$/i.test(digits)
      ? digits
      : undefined;
  },
};

/** A boolean that is stored as a small integer, and so can hold other numbers too. */
export function flag(stored: ColumnType): ColumnType {
  return {
    family: 'number',
    hold(value, timezone): Scalar | undefined {
      const truth = truthOf(value);
      return truth === undefined ? stored.hold(value, timezone) : Number(truth);
    },
  };
}

export const uuid: ColumnType = {
  hold: (value) =>
    typeof value === 'string' && /^(?:[\da-f]{4}-?){7}[\da-f]{4}$/i.test(value) ? value : undefined,
};

export function oneOf(labels: readonly unknown[]): ColumnType {
  const known = new Set(labels.map(String));
  return { hold: (value) => (known.has(textOf(value) as string) ? textOf(value) : undefined) };
}
