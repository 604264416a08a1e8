import {
  dayOfIsoWeek,
  fullYear,
  HOUR,
  hourOfDay,
  indexOfName,
  millisecondsOf,
  MINUTE,
  MONTHS,
  SECOND,
} from './calendar.js';
import { type DateParts, shiftOf, type Spelling } from './parts.js';
import { readZone } from './zone.js';

const YEAR = '(\\d{1,4})';
const YEAR_4 = '(\\d{4})';
const MONTH = '(1[0-2]|0?\\d)';
const MONTH_2 = '(1[0-2]|0\\d)';
const MONTH_NAME = `(${MONTHS.join('|')}|sept|${MONTHS.map((name) => name.slice(0, 3)).join('|')})(?![a-z])`;
const DAY = '(3[01]|[0-2]?\\d)(?:st|nd|rd|th)?';
const DAY_2 = '(3[01]|[0-2]\\d)';
const GAP = '[ \\t.-]*';
const HOUR_24 = '(2[0-4]|[01]?\\d)';
const MINUTES = '([0-5]?\\d)';
const SECONDS = '(60|[0-5]?\\d)';
const TIME_6 = '(?:2[0-4]|[01]\\d)[0-5]\\d[0-6]\\d';

/** `order` says which of year, month and day each group is. A month with a year means its first day. */
function day(pattern: string, order: string): Spelling {
  return {
    pattern,
    read(parts, groups) {
      if (parts.month !== undefined) return false;
      const [year, month = '', date] = [...'ymd'].map((unit) => groups[order.indexOf(unit)]);
      if (year !== undefined) parts.year = fullYear(year);
      parts.month = /\d/.test(month) ? Number(month) : indexOfName(MONTHS, month) + 1;
      if (date !== undefined || year !== undefined) parts.day = Number(date ?? 1);
      parts.wholeDay = true;
      return true;
    },
  };
}

const monthFirst = day(`${MONTH}/${DAY}(?:/${YEAR})?`, 'mdy');

/** Sets a day that is counted from the first of January, and so exists in any year. */
function countFromJanuary(parts: DateParts, year: number, days: number): boolean {
  if (parts.month !== undefined) return false;
  Object.assign(parts, { year, month: 1, day: 1, wholeDay: true });
  shiftOf(parts).days += days - 1;
  return true;
}

const readTime: Spelling['read'] = (parts, [hours, minutes = 0, seconds = 0, fraction = '', meridiem]) => {
  if (parts.time !== undefined) return false;
  const hour = meridiem === undefined ? Number(hours) : hourOfDay(Number(hours), meridiem);
  parts.time = hour * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND + millisecondsOf(fraction);
  return true;
};

function readYear(parts: DateParts, [year]: readonly (string | undefined)[]): boolean {
  if (parts.year !== undefined) return false;
  parts.year = Number(year);
  return true;
}

/** Days, times and zones. Of two that match as much text, the earlier one counts. */
export const ABSOLUTE_SPELLINGS: readonly Spelling[] = [
  { pattern: `t?${HOUR_24}[:.]${MINUTES}(?:[:.]${SECONDS}(?:\\.(\\d+))?)?`, read: readTime },
  {
    pattern: `(1[0-2]|0?[1-9])(?:[:.]([0-5]\\d)(?:[:.](60|[0-5]\\d)(?:[:.](\\d+))?)?)?[ \\t]*([ap])\\.?m\\.?(?![^ \\t])`,
    read: readTime,
  },
  {
    pattern: 't?(2[0-4]|[01]\\d)([0-5]\\d)(60|[0-5]\\d)?',
    // After a time, four digits are the year, as in `Mon Jan 5 09:30:00 2026`.
    read: (parts, groups) =>
      readTime(parts, groups) || (groups[2] === undefined && readYear(parts, [groups.join('')])),
  },
  {
    pattern: monthFirst.pattern,
    read(parts, groups) {
      parts.ambiguous = Number(groups[1]) <= 12;
      return monthFirst.read(parts, groups);
    },
  },
  day(`(3[01]|2\\d|1[3-9])/${MONTH}(?:/(\\d{4}|\\d\\d))?`, 'dmy'),
  day(`${YEAR_4}/${MONTH}/${DAY}/?`, 'ymd'),
  day(`${YEAR}-${MONTH}-${DAY}`, 'ymd'),
  day(`${YEAR_4}-${MONTH}`, 'ym'),
  day(`${YEAR_4}${MONTH_2}${DAY_2}(?=$|\\D|${TIME_6})`, 'ymd'),
  day(`${YEAR_4}:${MONTH_2}:${DAY_2}(?= \\d\\d:\\d\\d:\\d\\d)`, 'ymd'),
  day(`${DAY}[.\\t-]${MONTH}[.-]${YEAR_4}`, 'dmy'),
  day(`${DAY}[.\\t]${MONTH}\\.(\\d\\d)`, 'dmy'),
  day(`${DAY}${GAP}${MONTH_NAME}(?:[ .-]*${YEAR})?`, 'dmy'),
  day(`${DAY}/${MONTH_NAME}/${YEAR_4}:(?=\\d\\d:)`, 'dmy'),
  day(`${MONTH_NAME}${GAP}${YEAR_4}`, 'my'),
  day(`${YEAR_4}${GAP}${MONTH_NAME}`, 'ym'),
  day(`${MONTH_NAME}${GAP}${DAY}(?![\\d:])(?:[,. \\t]+${YEAR}(?![\\d:]))?`, 'mdy'),
  day(`${MONTH_NAME}-${DAY_2}-${YEAR}`, 'mdy'),
  day(`${YEAR}-${MONTH_NAME}-${DAY_2}`, 'ymd'),
  day(MONTH_NAME, 'm'),
  {
    pattern: `${YEAR_4}-?w(0[1-9]|[1-4]\\d|5[0-3])(?:-?([0-7]))?`,
    read: (parts, [year, week, weekday = 1]) =>
      countFromJanuary(parts, Number(year), dayOfIsoWeek(Number(year), Number(week), Number(weekday))),
  },
  {
    pattern: `${YEAR_4}[.-](00[1-9]|0[1-9]\\d|[12]\\d\\d|3[0-5]\\d|36[0-6])`,
    read: (parts, [year, days]) => countFromJanuary(parts, Number(year), Number(days)),
  },
  { pattern: `t${HOUR_24}`, read: readTime },
  { pattern: YEAR_4, read: readYear },
  {
    pattern: '@(-?\\d+(?:\\.\\d{1,6})?)',
    read(parts, [seconds]) {
      shiftOf(parts).milliseconds += Math.round(Number(seconds) * SECOND);
      parts.zone = 0;
      return countFromJanuary(parts, 1970, 1);
    },
  },
];

/** A second zone, as in `+0100 (CET)`, only explains the first. */
export const ZONE_SPELLING: Spelling = {
  pattern: '((?:gmt)?[+-]\\d\\d?(?::?\\d\\d){0,2})|\\(?([a-z]+(?:/[a-z]+(?:[_/-][a-z]+)*)?)\\)?',
  read(parts, [offset, name]) {
    const zone = readZone(offset ?? name ?? '');
    parts.zone ??= zone;
    return zone !== undefined;
  },
};
