import type { IANAZone } from 'luxon';
import { luxon } from '../../lazy/modules.cjs';
import { DAY, HOUR, MINUTE, SECOND } from './calendar.js';
import { spellZoneName } from './zone-names.js';

/** A fixed offset in milliseconds, which needs no luxon, or a zone whose offset changes. */
export type Zone = number | IANAZone;

const OFFSET = /^(?:gmt|utc)?([+-])(\d\d?)(?::?([0-5]\d)(?::?([0-5]\d))?)?$/i;

// prettier-ignore
const ABBREVIATIONS: ReadonlyMap<string, number> = new Map(Object.entries({
  z: 0, utc: 0, uct: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, met: 1, mest: 2, eet: 2, eest: 3, msk: 3,
  wat: 1, cat: 2, sast: 2, eat: 3, ist: 2, idt: 3, pkt: 5, wib: 7, wita: 8, wit: 9, hkt: 8, jst: 9, kst: 9,
  awst: 8, acst: 9.5, acdt: 10.5, aest: 10, aedt: 11, nzst: 12, nzdt: 13,
  nst: -3.5, ndt: -2.5, ast: -4, adt: -3, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7,
  akst: -9, akdt: -8, hst: -10,
}));

/** The military zones from twelve hours behind UTC to twelve ahead. */
const LETTERS = 'yxwvutsrqponzabcdefghiklm';

export function readOffset(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours, minutes = 0, seconds = 0] = match;
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
  return size < 25 * HOUR ? (sign === '-' ? 0 - size : size) : undefined;
}

export function readAbbreviation(text: string): number | undefined {
  const name = text.toLowerCase();
  const hours =
    name.length === 1 && LETTERS.includes(name) ? LETTERS.indexOf(name) - 12 : ABBREVIATIONS.get(name);
  return hours === undefined ? undefined : hours * HOUR;
}

/** Only listed names reach luxon, which keeps every name that it is given. */
export function readZoneName(text: string): Zone | undefined {
  const name = spellZoneName(text);
  const zone = name === undefined ? undefined : luxon().IANAZone.create(name);
  return zone?.isValid ? zone : undefined;
}

/** A zone as a date may name it. */
export function readZone(text: string): Zone | undefined {
  return readOffset(text) ?? readAbbreviation(text) ?? readZoneName(text);
}

export function offsetAt(instant: number, zone: Zone): number {
  return typeof zone === 'number' ? zone : Math.round(zone.offset(instant) * MINUTE);
}

/**
 * When a zone's clocks show `wall`. A time that comes twice is the first, and one that is skipped moves on.
 * luxon's `DateTime` would choose by the season in which the question is asked.
 */
export function instantOf(wall: number, zone: Zone): number {
  if (typeof zone === 'number') return wall - zone;
  const earlier = offsetAt(wall - DAY, zone);
  const found = offsetAt(wall - earlier, zone);
  return found !== earlier && offsetAt(wall - found, zone) === found ? wall - found : wall - earlier;
}
