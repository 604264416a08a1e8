// A "wall" time is what clocks show, counted like an instant in UTC. As in PHP, a day or a month that is too
// large runs over into the next; luxon would refuse the one and clamp the other.
export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const MONTHS =
  'January February March April May June July August September October November December'.split(' ');
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

function namePattern(names: readonly string[], ...others: string[]): string {
  return [...names, ...others, ...names.map((name) => name.slice(0, 3))].join('|').toLowerCase();
}

export const MONTH_NAME = namePattern(MONTHS, 'sept');
export const WEEKDAY_NAME = namePattern(WEEKDAYS, 'tues', 'weds', 'thurs', 'thur');

const DAYS_TO_1970 = 719_469;

/** `Date.UTC` is several times slower, and reads the years 0 to 99 as 1900 to 1999. */
export function midnightOf(year: number, month: number, day: number): number {
  // Counted from March, a year has its leap day last.
  const months = year * 12 + month - 3;
  const years = Math.floor(months / 12);
  const centuries = Math.floor(years / 100);
  // The shifts are divisions that round down, and cost far less. A month has 979 / 32 days on average.
  const leapDays = (years >> 2) - centuries + (centuries >> 2);
  const daysFromMarch = (979 * (months - years * 12) + 15) >> 5;
  return (years * 365 + leapDays + daysFromMarch + day - DAYS_TO_1970) * DAY;
}

export function daysInMonth(year: number, month: number): number {
  return (midnightOf(year, month + 1, 1) - midnightOf(year, month, 1)) / DAY;
}

export function isRealDay(year: number, month: number, day: number): boolean {
  return year >= 1 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
}

/** 0 is Sunday. */
export function weekdayOf(wall: number): number {
  return ((Math.floor(wall / DAY) % 7) + 11) % 7;
}

/** The Monday that starts the week. */
export function weekStart(midnight: number): number {
  return midnight - ((weekdayOf(midnight) + 6) % 7) * DAY;
}

/** The day of January, perhaps below 1 or past 31, that is day 1 to 7 of an ISO week. */
export function dayOfIsoWeek(year: number, week: number, weekday: number): number {
  return (weekStart(midnightOf(year, 1, 4)) - midnightOf(year, 1, 1)) / DAY + (week - 1) * 7 + weekday;
}

/** The place of a month or a weekday in its list, by the first three letters. */
export function indexOfName(names: readonly string[], text: string): number {
  const start = text.slice(0, 3).toLowerCase();
  return names.findIndex((name) => name.toLowerCase().startsWith(start));
}

/** A year of two digits lies between 1970 and 2069. */
export function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 70 ? 2000 : 1900);
}

/** The whole milliseconds in the digits after a decimal point. */
export function millisecondsOf(fraction: string): number {
  return Number(fraction.slice(0, 3).padEnd(3, '0'));
}

/** The hour of the day for one on a twelve-hour clock. */
export function hourOfDay(hour: number, meridiem: string): number {
  return (hour % 12) + (/^p/i.test(meridiem) ? 12 : 0);
}

/** The instant in a valid `Date`. `instanceof` would miss one from another realm, as under Jest. */
export function timeOfDate(value: unknown): number | undefined {
  if (typeof value !== 'object' || Object.prototype.toString.call(value) !== '[object Date]')
    return undefined;
  const time = Number(value);
  return Number.isNaN(time) ? undefined : time;
}
