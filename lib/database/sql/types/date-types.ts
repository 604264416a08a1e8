import type { Scalar } from '../../../definition/database.js';
import type { ColumnType } from './column-types.js';

const CLOCK = String.raw`([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(\.\d{1,9})?)?`;
const OFFSET = String.raw`(Z|[+-](?:0\d|1[0-5])(?::?[0-5]\d)?)`;
const TIME = new RegExp(`^${CLOCK}$`);
const ZONED_TIME = new RegExp(`^${CLOCK} ?${OFFSET}?$`, 'i');
const MOMENT = new RegExp(String.raw`^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ]${CLOCK} ?${OFFSET}?)?$`, 'i');

interface Parts {
  readonly day: string;
  readonly clock: string;
  readonly offset: string | undefined;
}

/** Reads year-first text. What other spellings mean depends on the server, so they need the `date` rule. */
function partsOf(value: Scalar): Parts | undefined {
  const match = typeof value === 'string' ? MOMENT.exec(value.trim()) : null;
  if (!match) return undefined;
  const [, year, month, date, hour = '00', minute = '00', second = '00', fraction = '', offset] = match;
  const day = `${year}-${month.padStart(2, '0')}-${date.padStart(2, '0')}`;
  if (year === '0000' || new Date(day).getUTCDate() !== Number(date)) return undefined;
  return {
    day,
    clock: `${hour.padStart(2, '0')}:${minute}:${second}${fraction}`,
    offset: offset?.toUpperCase(),
  };
}

function isStorable(value: Scalar): value is Date {
  return value instanceof Date && value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999;
}

const calendars = new Map<string, Intl.DateTimeFormat>();

function dayOf(date: Date, timeZone: string): string {
  if (timeZone === 'UTC') return date.toISOString().slice(0, 10);
  const calendar = calendars.get(timeZone) ?? new Intl.DateTimeFormat('en-US', { timeZone });
  calendars.set(timeZone, calendar);
  const [month, day, year] = calendar.format(date).split('/');
  return `${year.padStart(4, '0')}-${month}-${day}`;
}

export const date: ColumnType = {
  family: 'day',
  hold(value, timezone = 'UTC'): Scalar | undefined {
    if (!isStorable(value)) return partsOf(value)?.day;
    // Drivers hand a date column back as midnight in the process's zone.
    const isLocalDay = value.getHours() + value.getMinutes() + value.getSeconds() === 0;
    const local = `${String(value.getFullYear()).padStart(4, '0')}-${value.getMonth() + 1}-${value.getDate()}`;
    return partsOf(isLocalDay ? local : dayOf(value, timezone))?.day;
  },
};

/** An instant stays a `Date`, so that the driver converts it just as it does for a write. */
export const timestamp: ColumnType = {
  hold(value): Scalar | undefined {
    if (isStorable(value)) return value;
    const parts = partsOf(value);
    if (!parts?.offset) return parts && `${parts.day} ${parts.clock}`;
    const offset = parts.offset.length === 3 ? `${parts.offset}:00` : parts.offset;
    const instant = new Date(`${parts.day}T${parts.clock}${offset}`);
    return isStorable(instant) ? instant : undefined;
  },
};

/** Text keeps the microseconds that a `Date` would lose. */
export const zonedTimestamp: ColumnType = {
  hold(value, timezone): Scalar | undefined {
    const held = timestamp.hold(value, timezone);
    const parts = held instanceof Date ? partsOf(value) : undefined;
    return parts && /\.\d{4}/.test(parts.clock) ? `${parts.day} ${parts.clock}${parts.offset}` : held;
  },
};

export const time: ColumnType = {
  hold: (value) => (typeof value === 'string' && TIME.test(value) ? value : undefined),
};

export const zonedTime: ColumnType = {
  hold: (value) => (typeof value === 'string' && ZONED_TIME.test(value) ? value : undefined),
};

/** Whether it is text for a day or a time with no offset, which each ORM places in its own way. */
export function isZoneless(value: unknown): value is string {
  const parts = typeof value === 'string' ? partsOf(value) : undefined;
  return parts !== undefined && parts.offset === undefined;
}

/** Text as the `Date` that JavaScript makes of it, for an ORM that does so before it writes. */
export function asInstant(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return isZoneless(value) ? new Date(value) : (timestamp.hold(value, undefined) ?? value);
}

export function utcText(instant: Date): string {
  return instant.toISOString().slice(0, -1).replace('T', ' ');
}
