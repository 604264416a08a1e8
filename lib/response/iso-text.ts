import { DAY, HOUR, MINUTE, SECOND } from '../rules/date/calendar.js';

const YEAR_10000 = 253_402_300_800_000;

const [ZERO, DASH, T, COLON, DOT, Z] = [...'0-T:.Z'].map((char) => char.charCodeAt(0));

const tens = (number: number): number => ZERO + ((number / 10) | 0);
const ones = (number: number): number => ZERO + (number % 10);

/**
 * What `toISOString()` gives. That method takes longer than all the rest of an entity, so the usual years are
 * worked out here.
 */
export function isoText(time: number): string {
  if (time < 0 || time >= YEAR_10000) return new Date(time).toISOString();
  const days = Math.floor(time / DAY) | 0;
  const clock = (time - days * DAY) | 0;
  // Counted from the first of March of the year 0, a year has its leap day last. 400 years have 146,097 days.
  const quarterDays = 4 * (days + 719_468) + 3;
  const century = (quarterDays / 146_097) | 0;
  const inCentury = (quarterDays % 146_097) | 3;
  const dayOfYear = (inCentury % 1461) >> 2;
  const fromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * fromMarch + 2) / 5) | 0) + 1;
  const month = fromMarch < 10 ? fromMarch + 3 : fromMarch - 9;
  const year = 100 * century + ((inCentury / 1461) | 0) + (fromMarch < 10 ? 0 : 1);
  const hundreds = (year / 100) | 0;
  const hour = (clock / HOUR) | 0;
  const minute = ((clock / MINUTE) | 0) % 60;
  const second = ((clock / SECOND) | 0) % 60;
  const milli = clock % SECOND;
  // One call makes flat text. Joined pieces would have to be flattened by `JSON.stringify`.
  // prettier-ignore
  return String.fromCharCode(
    tens(hundreds), ones(hundreds), tens(year % 100), ones(year), DASH, tens(month), ones(month), DASH,
    tens(day), ones(day), T, tens(hour), ones(hour), COLON, tens(minute), ones(minute), COLON,
    tens(second), ones(second), DOT, ZERO + ((milli / 100) | 0), tens(milli % 100), ones(milli), Z,
  );
}
