import { HOUR, indexOfName, MINUTE, MONTH_NAME, SECOND, WEEKDAY_NAME, WEEKDAYS } from './calendar.js';
import { type Moment, readClock, readDate, tidy } from './read-date.js';
import type { DateOrder } from './services.js';

type Unit = 'months' | 'days' | 'workdays' | 'milliseconds';

/** A date in words: how far it lies from `start`, or else from the present. */
export interface Words extends Record<Unit, number> {
  start?: Moment;
  /** `start` has no year of its own, as in `december 31`. */
  thisYear?: boolean;
  clock?: Partial<Moment>;
  /** With no time, midnight is meant. */
  wholeDay?: boolean;
  /** A weekday, 0 for Sunday: the `count`th after or before today, or with 0 the nearest from today on. */
  weekday?: { readonly day: number; readonly count: number };
  /** The weekday is the one in the same week, as in `monday next week`. */
  sameWeek?: boolean;
  /** The `count`th day or weekday of the month, where -1 is the last. */
  ofMonth?: { readonly day?: number; readonly count: number };
}

const UNITS: Readonly<Record<string, readonly [Unit, number]>> = {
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

const DAY_WORDS: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };

const COUNT = `\\b(${[...COUNTS.keys()].join('|')}) `;
const NUMBER = '((?:\\+|(?<!\\d)-) ?\\d{1,9}|(?<![^ ])\\d{1,9}) ?';
const UNIT = `(${Object.keys(UNITS).join('|')})s?`;

type Phrase = readonly [pattern: string, read: (words: Words, groups: string[], after: string) => unknown];

/** PHP's phrases, with `in 2 days`, `a month ago` and `two weeks from now` besides. Each is cut out in this order. */
const PHRASES: readonly Phrase[] = [
  [
    `${COUNT}(?:day|(${WEEKDAY_NAME})) of`,
    (words, [count, name]) => {
      words.ofMonth = {
        day: name ? indexOfName(WEEKDAYS, name) : undefined,
        count: COUNTS.get(count) || 1,
      };
      words.wholeDay ||= name !== undefined;
    },
  ],
  [
    `(?:\\bin )?(?:${COUNT}|${NUMBER})${UNIT}(?: ago)?`,
    (words, [word, digits, name], after) => {
      const [unit, size] = UNITS[name];
      const count = COUNTS.get(word) ?? Number(digits.replace(' ', ''));
      words[unit] += count * size * (/ ago\b/.test(after) ? -1 : 1);
      words.sameWeek ||= name === 'week' && /^(?:this|next|last|previous)$/.test(word);
    },
  ],
  [
    `(?:${COUNT}|\\b)(${WEEKDAY_NAME})`,
    (words, [count, name]) => {
      words.weekday = { day: indexOfName(WEEKDAYS, name), count: COUNTS.get(count) ?? 0 };
      words.wholeDay = true;
    },
  ],
  [
    `\\b(?:from )?(now|${Object.keys(DAY_WORDS).join('|')})`,
    (words, [word]) => {
      words.days += DAY_WORDS[word] ?? 0;
      words.wholeDay ||= word !== 'now';
    },
  ],
];
const PATTERNS = PHRASES.map(([pattern]) => new RegExp(`${pattern}(?![\\w/])`, 'g'));

const NO_YEAR = new RegExp(
  `^(?:\\d\\d?/\\d\\d?|(?:\\w+ )?(?:${MONTH_NAME})(?: \\d\\d?(?:st|nd|rd|th)?)?)(?=,? |$)`,
);

/** Reads tidy text such as `tomorrow 9am`, `2 weeks ago` or `2026-01-05 +1 day`. */
export function readWords(text: string, order: DateOrder): Words | undefined {
  const words: Words = { months: 0, days: 0, workdays: 0, milliseconds: 0, start: readDate(text, order) };
  if (words.start) return words;
  let rest = text;
  for (const [index, pattern] of PATTERNS.entries()) {
    for (const match of rest.matchAll(pattern))
      PHRASES[index][1](words, match.slice(1), rest.slice(match.index));
    rest = rest.replace(pattern, ' ');
  }
  rest = tidy(rest.replace(/^[ ,]+|(?<![ ,])[ ,]+$/g, ''));
  if (rest === '') return /\w/.test(text) ? words : undefined;
  words.start = readDate(rest, order);
  words.thisYear = !words.start;
  words.start ??= readDate(rest.replace(NO_YEAR, rest.includes('/') ? '$&/2024' : '$& 2024'), order);
  // A weekday that `readDate` did not take with its day is the wrong one.
  if (words.start) return words.weekday?.count === 0 && !words.sameWeek ? undefined : words;
  words.clock = readClock(` ${rest}`);
  // A zone alone names no moment.
  return words.clock && (words.clock.wall !== undefined || rest !== text) ? words : undefined;
}
