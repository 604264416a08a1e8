import { HOUR, isRealDay, midnightOf, MINUTE, SECOND } from './calendar.js';
import { instantOf, type Zone } from './zone.js';

const [SPACE, PLUS, DASH, DOT, ZERO, COLON, T, Z] = [...' +-.0:TZ'].map((char) => char.charCodeAt(0));

/** Too large for any part of a date, so that one range check also finds what is no digit. */
const NO_NUMBER = 10_000;

function twoDigits(text: string, index: number): number {
  const tens = text.charCodeAt(index) - ZERO;
  const ones = text.charCodeAt(index + 1) - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NO_NUMBER;
}

/** `hh:mm` in milliseconds, or NaN. */
function hoursAndMinutes(text: string, index: number): number {
  const hours = twoDigits(text, index);
  const minutes = twoDigits(text, index + 3);
  if (hours > 23 || minutes > 59 || text.charCodeAt(index + 2) !== COLON) return NaN;
  return hours * HOUR + minutes * MINUTE;
}

/**
 * The instant of `2026-01-05[T09:30[:15[.123]][Z|+02:00]]`, with no pattern and no allocation, as this is what
 * programs send. Any other text gives NaN and is left to `readDate`.
 */
export function isoInstant(text: string, zone: Zone): number {
  const { length } = text;
  if (length !== 10 && length < 16) return NaN;
  if (text.charCodeAt(4) !== DASH || text.charCodeAt(7) !== DASH) return NaN;
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  if (year >= NO_NUMBER || !isRealDay(year, month, day)) return NaN;
  let wall = midnightOf(year, month, day);
  if (length === 10) return instantOf(wall, zone);

  if (text.charCodeAt(10) !== T && text.charCodeAt(10) !== SPACE) return NaN;
  wall += hoursAndMinutes(text, 11);
  let index = 16;
  if (length >= 19 && text.charCodeAt(16) === COLON) {
    const seconds = twoDigits(text, 17);
    if (seconds > 59) return NaN;
    wall += seconds * SECOND;
    index = 19;
    if (length > 20 && text.charCodeAt(19) === DOT) {
      for (index = 20; index < length; index++) {
        const digit = text.charCodeAt(index) - ZERO;
        if (digit < 0 || digit > 9) break;
        wall += digit * (index === 20 ? 100 : index === 21 ? 10 : index === 22 ? 1 : 0);
      }
      if (index === 20) return NaN;
    }
  }
  if (index === length) return instantOf(wall, zone);
  const sign = text.charCodeAt(index);
  if (sign === Z) return index + 1 === length ? wall : NaN;
  if (index + 6 !== length || (sign !== PLUS && sign !== DASH)) return NaN;
  return wall + (sign === PLUS ? -1 : 1) * hoursAndMinutes(text, index + 1);
}
