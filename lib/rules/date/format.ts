import { DAY, dayOfIsoWeek, HOUR, hourOfDay, midnightOf, MINUTE, SECOND, weekdayOf } from './calendar.js';
import { type Letter, LETTERS, type DateFields } from './format-letters.js';
import type { Moment } from './read-date.js';
import { offsetAt, type Zone } from './zone.js';

/** Letters, and the characters that stand for themselves. */
export type DateFormat = readonly (Letter | string)[];

const SHORTHANDS: Readonly<Record<string, string>> = { c: 'Y-m-d\\TH:i:sP', r: 'D, d M Y H:i:s O' };

/** By hand, as luxon's tokens cannot say all of PHP's, nor tell whether a text is written just so. */
export function parseFormat(text: string): DateFormat {
  return (text.match(/\\?[^]/g) ?? []).flatMap((token) => {
    if (token in SHORTHANDS) return parseFormat(SHORTHANDS[token]);
    return LETTERS[token] ?? token.slice(-1);
  });
}

interface Match {
  readonly reading: DateFields;
  /** The text of each of the format's items. */
  readonly pieces: readonly string[];
}

function match(format: DateFormat, text: string): Match | undefined {
  const reading: DateFields = {};
  const pieces: string[] = [];
  let index = 0;
  for (const item of format) {
    let piece: string | undefined;
    if (typeof item === 'string') {
      if (text[index] !== item) return undefined;
      piece = item;
    } else {
      item.pattern.lastIndex = index;
      piece = item.pattern.exec(text)?.[0];
      if (piece === undefined || !item.read(reading, piece)) return undefined;
    }
    pieces.push(piece);
    index += piece.length;
  }
  return index === text.length ? { reading, pieces } : undefined;
}

/** What the format leaves out is as on the first of January 1970. */
function midnightIn({ year = 1970, month = 1, day, dayOfYear, weekYear, week, weekday }: DateFields): number {
  if (day !== undefined) return midnightOf(year, month, day);
  if (dayOfYear !== undefined) return midnightOf(year, 1, dayOfYear + 1);
  if (week !== undefined || weekYear !== undefined) {
    return midnightOf(weekYear ?? year, 1, dayOfIsoWeek(weekYear ?? year, week ?? 1, (weekday ?? 1) || 7));
  }
  const first = midnightOf(year, month, 1);
  return weekday === undefined ? first : first + ((weekday - weekdayOf(first) + 7) % 7) * DAY;
}

function wallIn(reading: DateFields): Date {
  const { timestamp, zone = 0, hour = 0, minute = 0, second = 0, millisecond = 0, meridiem } = reading;
  if (timestamp !== undefined) return new Date(timestamp + offsetAt(timestamp, zone) + millisecond);
  const hours = meridiem === undefined ? hour : hourOfDay(hour, meridiem);
  return new Date(midnightIn(reading) + hours * HOUR + minute * MINUTE + second * SECOND + millisecond);
}

/** Whether the text is just what the format makes of some moment. */
export function fitsFormat(format: DateFormat, text: string): boolean {
  const found = match(format, text);
  if (!found) return false;
  const wall = wallIn(found.reading);
  if (Number.isNaN(wall.getTime())) return false;
  // Laravel compares two numbers by value, so `5` fits `d`, and a JSON number need not have its zeros.
  const isNumber = /^\d+(?:\.\d+)?$/.test(text);
  return format.every((item, index) => {
    if (typeof item === 'string') return true;
    const writes = (piece: string): boolean => item.writes(piece, wall, found.reading.zone ?? 0);
    return writes(found.pieces[index]) || (isNumber && index === 0 && writes(`0${found.pieces[0]}`));
  });
}

/** Writes an instant as the clocks of a zone show it. */
export function writeFormat(format: DateFormat, instant: number, zone: Zone): string {
  // In the hour that comes twice, only the offset tells which of the two it is. `I` needs the whole zone.
  const offset = offsetAt(instant, zone);
  const wall = new Date(instant + offset);
  const write = (item: Letter): string | number => item.write(wall, item === LETTERS.I ? zone : offset);
  return format.map((item) => (typeof item === 'string' ? item : write(item))).join('');
}

/** Reads a text whose zeros may be missing. Unlike PHP, it does not take the 31st of April for the first of May. */
export function readFormat(format: DateFormat, text: string): Moment | undefined {
  const reading = match(format, text)?.reading;
  if (!reading) return undefined;
  const wall = wallIn(reading);
  const {
    month = wall.getUTCMonth() + 1,
    day = wall.getUTCDate(),
    hour = 0,
    minute = 0,
    second = 0,
  } = reading;
  const runsOver = hour > (reading.meridiem ? 12 : 23) || minute > 59 || second > 59;
  if (runsOver || month !== wall.getUTCMonth() + 1 || day !== wall.getUTCDate()) return undefined;
  return { wall: wall.getTime(), zone: reading.zone ?? (reading.timestamp === undefined ? undefined : 0) };
}
