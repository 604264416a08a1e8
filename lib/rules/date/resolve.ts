import type { RuleContext } from '../../definition/context.js';
import { DAY, midnightOf, weekdayOf, weekStart } from './calendar.js';
import type { DateParts } from './parts.js';
import { defaultZone, presentInstant, readsDayFirst } from './services.js';
import { instantOf, offsetAt } from './zone.js';

const WEEK = 7 * DAY;
const MONDAY = { day: 1, count: 0 };
const LATEST_DATE = 8.64e15;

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

/** The midnight to which the words in `parts` lead from the given day. */
function followWords(parts: DateParts, year: number, month: number, day: number): number {
  const { ofMonth, shift } = parts;
  const { months = 0, days = 0, workdays = 0 } = shift ?? {};
  if (ofMonth) {
    const edge = midnightOf(year, month + months + (ofMonth.count < 0 ? 1 : 0), 1);
    if (ofMonth.day === undefined) return ofMonth.count < 0 ? edge - DAY : edge;
    return nthWeekday(edge, ofMonth.day, ofMonth.count) + days * DAY;
  }
  let midnight = midnightOf(year, month + months, day);
  // `this week` alone is its Monday.
  const weekday = parts.weekday ?? (parts.sameWeek && days === 0 ? MONDAY : undefined);
  // Beside a day of the month, as in `Mon, 5 Jan`, the weekday is only an ornament.
  if (weekday && (parts.day === undefined || weekday.count !== 0)) {
    if (parts.sameWeek) midnight = nthWeekday(weekStart(midnight), weekday.day, 1);
    else midnight = nthWeekday(midnight + (weekday.count > 0 ? DAY : 0), weekday.day, weekday.count);
  }
  return addWorkdays(midnight + days * DAY, workdays);
}

/** The instant that the parts mean in this validation, if a `Date` can hold it. */
export function resolve(parts: DateParts, context: RuleContext): number | undefined {
  const zone = parts.zone ?? defaultZone(context);
  let { year, month, day } = parts;
  let time = parts.time ?? 0;
  let present: { instant: number; wall: number } | undefined;
  if (parts.ambiguous && readsDayFirst(context)) [month, day] = [day, month];
  if (year === undefined || month === undefined || day === undefined) {
    const instant = presentInstant(context);
    present = { instant, wall: instant + offsetAt(instant, zone) };
    const today = new Date(present.wall);
    year ??= today.getUTCFullYear();
    month ??= today.getUTCMonth() + 1;
    day ??= today.getUTCDate();
    if (parts.time === undefined && !parts.wholeDay)
      time = present.wall - Math.floor(present.wall / DAY) * DAY;
  }
  const wall = followWords(parts, year, month, day) + time;
  // In the hour that comes twice, the clocks alone do not tell which `now` is.
  const start = wall === present?.wall ? present.instant : instantOf(wall, zone);
  const instant = start + (parts.shift?.milliseconds ?? 0);
  return Math.abs(instant) <= LATEST_DATE ? instant : undefined;
}
