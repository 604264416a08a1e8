import { HOUR, indexOfName, MINUTE, SECOND, WEEKDAYS } from './calendar.js';
import { type DateParts, type Shift, shiftOf, type Spelling } from './parts.js';

const UNITS: Readonly<Record<string, readonly [keyof Shift, number]>> = {
  millisecond: ['milliseconds', 1],
  msec: ['milliseconds', 1],
  second: ['milliseconds', SECOND],
  sec: ['milliseconds', SECOND],
  minute: ['milliseconds', MINUTE],
  min: ['milliseconds', MINUTE],
  hour: ['milliseconds', HOUR],
  day: ['days', 1],
  weekday: ['workdays', 1],
  week: ['days', 7],
  fortnight: ['days', 14],
  month: ['months', 1],
  year: ['months', 12],
};

function counting(words: string): [string, number][] {
  return words.split(' ').map((word, index) => [word, index + 1]);
}

const COUNTS: ReadonlyMap<string, number> = new Map([
  ...Object.entries({ this: 0, next: 1, last: -1, previous: -1, a: 1, an: 1 }),
  ...counting('first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth'),
  ...counting('one two three four five six seven eight nine ten eleven twelve'),
]);

const DAY_WORDS: Readonly<Record<string, number>> = { yesterday: -1, today: 0, midnight: 0, tomorrow: 1 };

const END = '(?![a-z])';
const COUNT_WORD = `(${[...COUNTS.keys()].join('|')})[ \\t]+`;
const UNIT = `(${Object.keys(UNITS).join('|')})s?${END}`;
const WEEKDAY = `(${WEEKDAYS.join('|')}|tues|wednes|thurs?|${WEEKDAYS.map((name) => name.slice(0, 3)).join('|')})${END}`;

function countOf(word = 'this'): number {
  return COUNTS.get(word) ?? 0;
}

function move(parts: DateParts, count: number, unit = ''): boolean {
  const [field, size] = UNITS[unit];
  shiftOf(parts)[field] += count * size;
  return true;
}

/** Dates in words: PHP's, with `in 2 days`, `a month ago` and `two weeks from now` besides. */
export const RELATIVE_SPELLINGS: readonly Spelling[] = [
  { pattern: `(?:from[ \\t]+)?now${END}`, read: () => true },
  {
    pattern: `(${Object.keys(DAY_WORDS).join('|')})${END}`,
    read(parts, [word = '']) {
      parts.wholeDay = true;
      return move(parts, DAY_WORDS[word], 'day');
    },
  },
  {
    pattern: `noon${END}`,
    read(parts) {
      parts.time = 12 * HOUR;
      return true;
    },
  },
  {
    pattern: `(?:in[ \\t]+)?([+-]?)[ \\t]*(\\d{1,9})[ \\t]*${UNIT}`,
    read: (parts, [sign, digits, unit]) => move(parts, Number(`${sign}${digits}`), unit),
  },
  {
    pattern: `(?:in[ \\t]+)?${COUNT_WORD}${UNIT}`,
    read(parts, [word, unit]) {
      if (unit === 'week' && /^(?:this|next|last|previous)$/.test(word ?? '')) parts.sameWeek = true;
      return move(parts, countOf(word), unit);
    },
  },
  {
    pattern: `ago${END}`,
    read({ shift }) {
      if (!shift) return false;
      for (const field of Object.keys(shift) as (keyof Shift)[]) shift[field] *= -1;
      return true;
    },
  },
  {
    pattern: `(?:${COUNT_WORD})?${WEEKDAY}`,
    read(parts, [word, name = '']) {
      parts.weekday = { day: indexOfName(WEEKDAYS, name), count: countOf(word) };
      parts.wholeDay = true;
      return true;
    },
  },
  {
    pattern: `(first|last) day of${END}`,
    read(parts, [word]) {
      parts.ofMonth = { count: countOf(word) };
      return true;
    },
  },
  {
    pattern: `${COUNT_WORD}${WEEKDAY}[ \\t]+of${END}`,
    read(parts, [word, name = '']) {
      parts.ofMonth = { day: indexOfName(WEEKDAYS, name), count: countOf(word) || 1 };
      parts.wholeDay = true;
      return true;
    },
  },
];
