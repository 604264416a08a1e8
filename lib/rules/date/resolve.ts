import { DAY, midnightOf, weekdayOf, weekStart } from './calendar.js';
import type { Words } from './read-words.js';
import { instantOf, offsetAt, type Zone } from './zone.js';

const WEEK = 7 * DAY;
const MONDAY = { day: 1, count: 0 };

/** The `count`th such weekday from `midnight` on, or with a negative count, before it. */
function nthWeekday(midnight: number, weekday: number, count: number): number {
  const first = midnight + ((weekday - weekdayOf(midnight) + 7) % 7) * DAY;
  return first + (count > 0 ? count - 1 : count) * WEEK;
}

function addWorkdays(midnight: number, count: number): number {
  if (count === 0) return midnight;
  const monday = weekStart(midnight);
  // A weekend counts as its Friday going forward, and as the next Monday going back.
  const target = Math.min((midnight - monday) / DAY, count > 0 ? 4 : 5) + count;
  const weeks = Math.floor(target / 5);
  return monday + weeks * WEEK + (target - weeks * 5) * DAY;
}

/** The midnight to which the words lead from the given day. */
function followWords(words: Words, year: number, month: number, day: number): number {
  const { ofMonth, months, days, workdays, sameWeek } = words;
  if (ofMonth) {
    const edge = midnightOf(year, month + months + (ofMonth.count < 0 ? 1 : 0), 1);
    if (ofMonth.day === undefined) return edge + (ofMonth.count < 0 ? -1 : ofMonth.count - 1) * DAY;
    return nthWeekday(edge, ofMonth.day, ofMonth.count) + days * DAY;
  }
  let midnight = midnightOf(year, month + months, day);
  // `this week` alone is its Monday.
  const weekday = words.weekday ?? (sameWeek && days === 0 ? MONDAY : undefined);
  if (weekday && sameWeek) midnight = nthWeekday(weekStart(midnight), weekday.day, 1);
  else if (weekday)
    midnight = nthWeekday(midnight + (weekday.count > 0 ? DAY : 0), weekday.day, weekday.count);
  return addWorkdays(midnight + days * DAY, workdays);
}

/** The instant that the words mean at `present`, or NaN if no `Date` can hold it. */
export function resolve(words: Words, defaultZone: Zone, present: number): number {
  const { start, clock } = words;
  const zone = (start ?? clock)?.zone ?? defaultZone;
  const today = present + offsetAt(present, zone);
  const from = start?.wall ?? today;
  const date = new Date(from);
  const year = (words.thisYear ? new Date(today) : date).getUTCFullYear();
  const time = clock?.wall ?? (words.wholeDay && !start ? 0 : from - Math.floor(from / DAY) * DAY);
  const wall = followWords(words, year, date.getUTCMonth() + 1, date.getUTCDate()) + time;
  // In the hour that comes twice, the clocks alone do not tell which `now` is.
  const instant = (wall === from && !start ? present : instantOf(wall, zone)) + words.milliseconds;
  return new Date(instant).getTime();
}
