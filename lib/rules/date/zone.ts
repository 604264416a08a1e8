import type { IANAZone } from 'luxon';
import { BoundedCache } from '../../base/bounded-cache.js';
import { luxon } from '../../lazy/dates.cjs';
import { DAY, HOUR, MINUTE, SECOND } from './calendar.js';
import { spellZoneName } from './zone-names.js';

/** A fixed offset in milliseconds, which needs no luxon, or a zone whose offset changes. */
export type Zone = number | NamedZone;

interface NamedZone {
  readonly id: number;
}

/** A zone's offset over six days, in which it changes once at most. */
interface Span {
  readonly before: number;
  readonly change: number;
  readonly after: number;
}

const SPAN = 4 * DAY;
const MOST_ZONES = 4096;

const zones: IANAZone[] = [];
const zonesByName = new Map<string, NamedZone>();
// Asking `Intl` for an offset takes microseconds. The cache is shared, since input may name any zone and any year.
const spans = new BoundedCache<number, Span>(20_000);

const OFFSET = /^(?:gmt|utc)?([+-])(?!\d{3}$|\d{5}$)(\d\d?)(?::?([0-5]\d)(?::?([0-5]\d))?)?$/i;

// prettier-ignore
const ABBREVIATIONS: ReadonlyMap<string, number> = new Map(Object.entries({
  z: 0, utc: 0, uct: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, met: 1, mest: 2, eet: 2, eest: 3, msk: 3,
  wat: 1, cat: 2, sast: 2, eat: 3, ist: 2, idt: 3, pkt: 5, wib: 7, wita: 8, wit: 9, hkt: 8, jst: 9, kst: 9,
  awst: 8, acst: 9.5, acdt: 10.5, aest: 10, aedt: 11, nzst: 12, nzdt: 13,
  nst: -3.5, ndt: -2.5, ast: -4, adt: -3, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7,
  akst: -9, akdt: -8, hst: -10,
}));

export function readOffset(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours, minutes = 0, seconds = 0] = match;
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
  return size < 24 * HOUR ? (sign === '-' ? 0 - size : size) : undefined;
}

export function readAbbreviation(text: string): number | undefined {
  const hours = ABBREVIATIONS.get(text.toLowerCase());
  return hours === undefined ? undefined : hours * HOUR;
}

/** A zone that the runtime knows, in any spelling. */
export function namedZone(name: string): Zone | undefined {
  const key = name.toLowerCase();
  if (!zonesByName.has(key) && luxon().IANAZone.isValidZone(key))
    zonesByName.set(key, { id: zones.push(luxon().IANAZone.create(key)) - 1 });
  return zonesByName.get(key);
}

/** A zone as a date may name it. Only listed names reach luxon, which keeps every name that it is given. */
export function readZone(text: string): Zone | undefined {
  return readOffset(text) ?? readAbbreviation(text) ?? (spellZoneName(text) ? namedZone(text) : undefined);
}

/** `key` holds both the span's number and the zone's, so that a look-up allocates nothing. */
function findSpan(key: number): Span {
  const index = Math.floor(key / MOST_ZONES);
  const rules = zones[key - index * MOST_ZONES];
  const offset = (instant: number): number => Math.round(rules.offset(instant) * MINUTE);
  // With a day to spare at either end, a wall time finds its span just as an instant does.
  let [early, late] = [index * SPAN - DAY, (index + 1) * SPAN + DAY];
  const [before, after] = [offset(early), offset(late)];
  while (before !== after && late - early > SECOND) {
    const middle = early + Math.floor((late - early) / 2 / SECOND) * SECOND;
    if (offset(middle) === before) early = middle;
    else late = middle;
  }
  return { before, change: late, after };
}

function spanAt(time: number, zone: NamedZone): Span {
  return spans.obtain((Math.floor(time / SPAN) | 0) * MOST_ZONES + zone.id, findSpan);
}

export function offsetAt(instant: number, zone: Zone): number {
  if (typeof zone === 'number') return zone;
  const span = spanAt(instant, zone);
  return instant < span.change ? span.before : span.after;
}

/**
 * When a zone's clocks show `wall`. A time that comes twice is the first, and one that is skipped moves on.
 * luxon's `DateTime` would choose by the season in which the question is asked.
 */
export function instantOf(wall: number, zone: Zone): number {
  if (typeof zone === 'number') return wall - zone;
  const { before, change, after } = spanAt(wall, zone);
  return wall - before >= change && wall - after >= change ? wall - after : wall - before;
}
