import { textOf } from '../../../base/values.js';
import type { Scalar } from '../../../definition/database.js';

/** What a column can hold. A value is checked before it is sent, as one error would fail its whole batch. */
export interface ColumnType {
  /** The value as it is bound, or `undefined` if the column cannot hold it. */
  hold(value: Scalar, timezone: string | undefined): Scalar | undefined;
  /** The same for a list or an object, which most columns cannot hold. */
  holdObject?(value: object, timezone: string | undefined): Scalar | undefined;
  readonly family?: 'text' | 'number' | 'day';
  /** An error prints such a value as it was bound, so one that prints another is about another. */
  readonly printedAsIs?: boolean;
}

const LONE_SURROGATE = /\p{Surrogate}/u;

const WORDS = new Map<string, boolean>([
  ...['true', 't', 'yes', 'y', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'n', 'off', '0'].map((word) => [word, false] as const),
]);

export function truthOf(value: unknown): boolean | undefined {
  return typeof value === 'boolean' ? value : WORDS.get(textOf(value)?.trim().toLowerCase() ?? '');
}

function asText(value: Scalar): string | undefined {
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return undefined;
  // A lone surrogate is written as U+FFFD by most drivers, and is an error to some.
  return LONE_SURROGATE.test(String(value)) ? Buffer.from(String(value)).toString() : String(value);
}

export const text: ColumnType = { family: 'text', printedAsIs: true, hold: asText };

/** A type that only the database can read. */
export const opaque: ColumnType = {
  hold: (value) => (value instanceof Uint8Array ? Buffer.from(value) : asText(value)),
};

export function integer(bits: number, unsigned = false): ColumnType {
  const min = unsigned ? 0n : -(2n ** BigInt(bits - 1));
  const max = min + 2n ** BigInt(bits) - 1n;
  return {
    family: 'number',
    printedAsIs: true,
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

/** A number that is zero, or of a size between these. */
export function sized(least: number, most: number): ColumnType {
  return {
    family: 'number',
    hold(value, timezone): Scalar | undefined {
      const digits = decimal.hold(value, timezone) as string | undefined;
      const size = Math.abs(Number(digits));
      return (size >= least && size <= most) || /^[+-]?[0.]+(?:e|$)/i.test(digits ?? '') ? digits : undefined;
    },
  };
}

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
  printedAsIs: true,
  hold(value): Scalar | undefined {
    const digits = typeof value === 'string' ? value.replace(/^{(.*)}$/, '$1') : '';
    if (!/^(?:[\da-f]{4}-?){7}[\da-f]{4}$/i.test(digits)) return undefined;
    return digits.replaceAll('-', '').replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  },
};

/** Text is the JSON itself, as it is to a driver. An ORM that writes it otherwise has done so by now. */
export const json: ColumnType = {
  hold(value): Scalar | undefined {
    const source = asText(value) ?? '';
    try {
      const parsed: unknown = JSON.parse(source, refuseUnstorable);
      // The source keeps digits that a number loses, unless it has more than a server takes.
      return /e[+-]?\d{4}|(?<!\d)\d{4000}/i.test(source) ? JSON.stringify(parsed) : source;
    } catch {
      return undefined;
    }
  },
  holdObject(value, timezone): Scalar | undefined {
    try {
      return json.hold(JSON.stringify(value), timezone);
    } catch {
      return undefined;
    }
  },
};

function refuseUnstorable(key: string, value: unknown): unknown {
  const texts = typeof value === 'string' ? `${key} ${value}` : key;
  const isInfinite = typeof value === 'number' && !Number.isFinite(value);
  if (isInfinite || texts.includes('\0') || LONE_SURROGATE.test(texts)) throw new RangeError();
  return value;
}

export function oneOf(labels: readonly unknown[]): ColumnType {
  const known = new Set(labels.map(String));
  return {
    printedAsIs: true,
    hold: (value) => (known.has(textOf(value) as string) ? textOf(value) : undefined),
  };
}
