import { luxon } from '../../lazy/dates.cjs';
import {
  DAY,
  daysInMonth,
  fullYear,
  HOUR,
  indexOfName,
  midnightOf,
  millisecondsOf,
  MINUTE,
  MONTHS,
  SECOND,
  WEEKDAYS,
} from './calendar.js';
import { instantOf, offsetAt, readAbbreviation, readOffset, readZone, type Zone } from './zone.js';
import { spellZoneName } from './zone-names.js';

/** What the letters of a format have read. */
export interface DateFields {
  year?: number;
  month?: number;
  day?: number;
  dayOfYear?: number;
  weekYear?: number;
  week?: number;
  /** 0 or 7 is Sunday. */
  weekday?: number;
  hour?: number;
  minute?: number;
  second?: number;
  millisecond?: number;
  meridiem?: string;
  timestamp?: number;
  zone?: Zone;
}

/** One of PHP's format letters. */
export interface Letter {
  /** Sticky, and as lax as PHP's reading: `d` matches `5`. */
  readonly pattern: RegExp;
  /** Notes what the text says, and tells whether it is such a thing at all. */
  read(reading: DateFields, text: string): boolean;
  /** Whether PHP would write this text for the moment that was read. `wall` has the clock's time as its UTC. */
  writes(text: string, wall: Date, zone: Zone): boolean;
  /** Its text for a moment in a response. A zone is written as its offset. */
  write(wall: Date, zone: Zone): string | number;
}

type Write = Letter['write'];

const TWO_DIGITS = /\d\d?/y;
const DIGIT = /\d/y;
const YEAR = /[+-]?\d{1,6}/y;
const MERIDIEM = /[ap]m/iy;
const ZONE = /[+-]\d\d?(?::?\d\d){0,2}|[a-z]+(?:\/[\w/+-]+)?/iy;
const COLON_OFFSET = /^(?!-00:00)[+-]\d\d:\d\d$/;

function pad(number: number, digits = 2): string {
  return String(number).padStart(digits, '0');
}

function fromSeconds(text: string): number {
  return Number(text) * SECOND;
}

function sets<Field extends keyof DateFields>(
  field: Field,
  parse: (text: string) => DateFields[Field],
): Letter['read'] {
  return (reading, text) => (reading[field] = parse(text)) !== undefined;
}

function letter(pattern: RegExp, read: Letter['read'], write: Write): Letter {
  return { pattern, read, write, writes: (text, wall, zone) => text === String(write(wall, zone)) };
}

function number(field: keyof DateFields, pattern: RegExp, write: Write): Letter {
  return letter(pattern, sets(field, Number), write);
}

/** A letter that sets nothing, and only has to agree with the others. */
function derived(pattern: RegExp, write: Write): Letter {
  return letter(pattern, () => true, write);
}

function named(field: 'month' | 'weekday', length?: number): Letter {
  const names = field === 'month' ? MONTHS : WEEKDAYS;
  return letter(
    new RegExp([...names, ...names.map((name) => name.slice(0, 3))].join('|'), 'iy'),
    sets(field, (text) => indexOfName(names, text) + (field === 'month' ? 1 : 0)),
    (wall) => names[field === 'month' ? wall.getUTCMonth() : wall.getUTCDay()].slice(0, length),
  );
}

function fraction(digits: number): Letter {
  return {
    pattern: new RegExp(`\\d{1,${digits}}`, 'y'),
    read: sets('millisecond', millisecondsOf),
    writes: (text) => text.length === digits,
    write: (wall) => pad(wall.getUTCMilliseconds(), 3).padEnd(digits, '0'),
  };
}

function zone(writes: (text: string) => boolean, utc: string, separator = ':'): Letter {
  const write: Write = (wall, at) => {
    const offset = wall.getTime() - instantOf(wall.getTime(), at);
    const minutes = Math.round(Math.abs(offset) / MINUTE);
    const clock = pad(Math.floor(minutes / 60)) + separator + pad(minutes % 60);
    return minutes === 0 ? utc : (offset < 0 ? '-' : '+') + clock;
  };
  return { pattern: ZONE, read: sets('zone', readZone), writes, write };
}

function isAbbreviation(text: string): boolean {
  return readAbbreviation(text) !== undefined && text === text.toUpperCase();
}

function signedYear(wall: Date, plusFrom: number): string {
  const year = wall.getUTCFullYear();
  return `${year < 0 ? '-' : year >= plusFrom ? '+' : ''}${pad(Math.abs(year), 4)}`;
}

function ordinalSuffix(day: number): string {
  return (day < 11 || day > 13 ? ['th', 'st', 'nd', 'rd'][day % 10] : undefined) ?? 'th';
}

function isoWeek(wall: Date): { weekYear: number; weekNumber: number } {
  return luxon().DateTime.fromJSDate(wall, { zone: 'utc' });
}

/** A zone's clocks are ahead of their winter time in summer, whichever half of the year that is. */
function isSummerTime(wall: Date, at: Zone): boolean {
  const [january, july] = [1, 7].map((month) => offsetAt(midnightOf(wall.getUTCFullYear(), month, 1), at));
  return offsetAt(wall.getTime(), at) > Math.min(january, july);
}

/** Thousandths of the day in UTC+1. */
function swatchBeats(wall: Date, at: Zone): number {
  const time = wall.getTime() - offsetAt(wall.getTime(), at) + HOUR;
  return Math.floor((((time % DAY) + DAY) % DAY) / (DAY / 1000));
}

export const LETTERS: Readonly<Record<string, Letter>> = {
  d: number('day', TWO_DIGITS, (wall) => pad(wall.getUTCDate())),
  j: number('day', TWO_DIGITS, (wall) => wall.getUTCDate()),
  S: derived(/st|nd|rd|th/iy, (wall) => ordinalSuffix(wall.getUTCDate())),
  z: number('dayOfYear', /\d{1,3}/y, (wall) =>
    Math.floor((wall.getTime() - midnightOf(wall.getUTCFullYear(), 1, 1)) / DAY),
  ),
  D: named('weekday', 3),
  l: named('weekday'),
  N: number('weekday', DIGIT, (wall) => wall.getUTCDay() || 7),
  w: number('weekday', DIGIT, (wall) => wall.getUTCDay()),
  W: number('week', TWO_DIGITS, (wall) => pad(isoWeek(wall).weekNumber)),
  o: number('weekYear', /\d{4}/y, (wall) => isoWeek(wall).weekYear),
  m: number('month', TWO_DIGITS, (wall) => pad(wall.getUTCMonth() + 1)),
  n: number('month', TWO_DIGITS, (wall) => wall.getUTCMonth() + 1),
  M: named('month', 3),
  F: named('month'),
  t: derived(TWO_DIGITS, (wall) => daysInMonth(wall.getUTCFullYear(), wall.getUTCMonth() + 1)),
  Y: number('year', /\d{4}/y, (wall) => signedYear(wall, Infinity)),
  X: number('year', YEAR, (wall) => signedYear(wall, 0)),
  x: number('year', YEAR, (wall) => signedYear(wall, 10_000)),
  y: letter(/\d\d/y, sets('year', fullYear), (wall) => pad(wall.getUTCFullYear() % 100)),
  L: derived(DIGIT, (wall) => daysInMonth(wall.getUTCFullYear(), 2) - 28),
  a: letter(MERIDIEM, sets('meridiem', String), (wall) => (wall.getUTCHours() < 12 ? 'am' : 'pm')),
  A: letter(MERIDIEM, sets('meridiem', String), (wall) => (wall.getUTCHours() < 12 ? 'AM' : 'PM')),
  H: number('hour', TWO_DIGITS, (wall) => pad(wall.getUTCHours())),
  G: number('hour', TWO_DIGITS, (wall) => wall.getUTCHours()),
  h: number('hour', TWO_DIGITS, (wall) => pad(wall.getUTCHours() % 12 || 12)),
  g: number('hour', TWO_DIGITS, (wall) => wall.getUTCHours() % 12 || 12),
  i: number('minute', /\d\d/y, (wall) => pad(wall.getUTCMinutes())),
  s: number('second', /\d\d/y, (wall) => pad(wall.getUTCSeconds())),
  v: fraction(3),
  u: fraction(6),
  B: derived(/\d{3}/y, (wall, at) => pad(swatchBeats(wall, at), 3)),
  U: {
    pattern: /[+-]?\d{1,13}/y,
    read: sets('timestamp', fromSeconds),
    writes: (text) => text === String(Number(text)),
    write: (wall, at) => Math.floor(instantOf(wall.getTime(), at) / SECOND),
  },
  e: zone((text) => COLON_OFFSET.test(text) || isAbbreviation(text) || spellZoneName(text) === text, 'UTC'),
  T: zone((text) => COLON_OFFSET.test(text) || isAbbreviation(text), 'UTC'),
  P: zone((text) => COLON_OFFSET.test(text), '+00:00'),
  p: zone((text) => text === 'Z' || (COLON_OFFSET.test(text) && readOffset(text) !== 0), 'Z'),
  O: zone((text) => /^(?!-0000)[+-]\d{4}$/.test(text), '+0000', ''),
  Z: letter(/-?\d{1,5}/y, sets('zone', fromSeconds), (wall, at) => offsetAt(wall.getTime(), at) / SECOND),
  I: derived(DIGIT, (wall, at) => Number(isSummerTime(wall, at))),
};
