// PostgreSQL raises an error for a value that a type cannot read, which ruins the transaction around it.
// Before version 16 it cannot be asked in any other way, so these let through only what it is sure to read.
import { isIPv6 } from 'node:net';
import { textOf } from '../../../base/values.js';
import type { Scalar } from '../../../definition/database.js';
import { isScalar } from '../../../rules/database/query.js';
import { type ColumnType, decimal, integer, json, sized, text, truthOf, uuid } from './column-types.js';
import { date, time, timestamp, zonedTime, zonedTimestamp } from './date-types.js';

function reading(read: (source: string, timezone: string | undefined) => Scalar | undefined): ColumnType {
  return {
    hold: (value, timezone) => {
      const source = textOf(value)?.trim();
      return source === undefined ? undefined : read(source, timezone);
    },
  };
}

const inet = reading((source) => {
  const [, address = '', bits] = /^([\da-f.:]{2,45})(?:\/(0|[1-9]\d{0,2}))?$/i.exec(source) ?? [];
  const octets = /^\d{1,3}(?:\.\d{1,3}){3}$/.test(address) ? address.split('.').map(Number) : undefined;
  const isValid = octets ? octets.every((octet) => octet <= 255) : isIPv6(address);
  if (!isValid || Number(bits) > (octets ? 32 : 128)) return undefined;
  return (octets?.join('.') ?? address) + (bits === undefined ? '' : `/${bits}`);
});

const macAddress = (...lengths: number[]): ColumnType =>
  reading((source) => {
    const digits = /^[\da-f]{2}(?:[.:-]?[\da-f]{2}){5,7}$/i.test(source) ? source.replace(/[.:-]/g, '') : '';
    return lengths.includes(digits.length) ? digits : undefined;
  });

const bytes: ColumnType = {
  hold(value): Scalar | undefined {
    if (value instanceof Date) return undefined;
    const source = value instanceof Uint8Array ? value : String(value);
    if (typeof source === 'string' && /^\\x[\da-f]*$/i.test(source) && source.length % 2 === 0)
      return source.toLowerCase();
    return `\\x${Buffer.from(source).toString('hex')}`;
  },
};

const UNITS = [
  /^(?:y|yrs?|years?)$/,
  /^(?:mons?|months?)$/,
  /^(?:w|weeks?)$/,
  /^(?:d|days?)$/,
  /^(?:h|hrs?|hours?)$/,
  /^(?:m|mins?|minutes?)$/,
  /^(?:s|secs?|seconds?)$/,
  /^(?:ms|msecs?|milliseconds?)$/,
];
const AMOUNT = String.raw`-?\d{1,7}(?:\.\d{1,6})?`;
const isoUnits = (letters: string): string => [...letters].map((unit) => `(?:${AMOUNT}${unit})?`).join('');
const ISO_INTERVAL = new RegExp(`^P(?=.)${isoUnits('YMWD')}(?:T(?=.)${isoUnits('HMS')})?$`);
const SPELLED_INTERVAL = new RegExp(
  String.raw`^(?:@ )?((?:\+?${AMOUNT} ?[a-z]{1,12}(?: |$)){0,8})([+-]?\d{1,7}:[0-5]\d(?::[0-5]\d(?:\.\d{1,6})?)?)?( ?ago)?$`,
);

const interval = reading((source) => {
  if (/^-?\d{1,9}(?:\.\d{1,6})?$/.test(source) || ISO_INTERVAL.test(source)) return source;
  const spaced = source.toLowerCase().replace(/\s+/g, ' ');
  const [, spelled = '', clock, ago] = SPELLED_INTERVAL.exec(spaced) ?? [];
  const amounts = [...spelled.matchAll(/(?<![-\d.])([-\d.]+) ?([a-z]+)/g)];
  const units = amounts.map(([, , unit]) => UNITS.findIndex((names) => names.test(unit)));
  // A unit may come once. A clock has those from hours down, and a fraction of a second has the last.
  const taken = amounts.some(([, amount], at) => units[at] === 6 && amount.includes('.')) ? [7] : [];
  const all = [...units, ...(clock ? [4, 5, 6, 7] : taken)];
  if (all.length === 0 || all.includes(-1) || new Set(all).size < all.length) return undefined;
  return [...amounts.map(([, amount, unit]) => `${amount} ${unit}`), clock, ago?.trim()].join(' ').trim();
});

/** `room` leaves space for the bound that a range of whole steps adds one to. */
function rangeOf(bound: ColumnType, room = Infinity): ColumnType {
  return reading((source, timezone) => {
    if (source.toLowerCase() === 'empty') return source;
    const [, open, from, to, close] = /^([[(])([^,]*),([^,]*)([\])])$/.exec(source) ?? [];
    if (open === undefined) return undefined;
    const ends = [from, to].map((end) => (end === '' ? '' : bound.hold(end, timezone)));
    if (ends.some((end) => end === undefined || Number(end) >= room)) return undefined;
    const [low, high] = ends.map((end) => (bound.family === 'day' ? Date.parse(String(end)) : Number(end)));
    const isOrdered = ends.includes('') || ends[0] === ends[1] || low < high;
    return isOrdered ? `${open}${ends.join()}${close}` : undefined;
  });
}

const LIST_ITEM = /\s*"((?:[^"\\]|\\.)*)"\s*,|([^"\\{},]+),/gsy;

/** A list of one dimension, or its literal. */
export function listOf(item: ColumnType): ColumnType {
  const holdObject = (list: object, timezone: string | undefined): Scalar | undefined => {
    if (!Array.isArray(list)) return undefined;
    const held = list.map((each) =>
      each === null ? null : isScalar(each) ? item.hold(each, timezone) : undefined,
    );
    if (held.includes(undefined)) return undefined;
    const texts = held.map((each) => (each instanceof Date ? each.toISOString() : each));
    return `{${texts.map((each) => (each === null ? 'NULL' : `"${String(each).replace(/["\\]/g, '\\$&')}"`)).join()}}`;
  };
  const { hold } = reading((source, timezone) => {
    const body = /^{(.*)}$/s.exec(source)?.[1].trim();
    if (!body) return body === '' ? '{}' : undefined;
    const items = [...`${body},`.matchAll(LIST_ITEM)];
    if (items.reduce((length, [item]) => length + item.length, 0) <= body.length) return undefined;
    const list = items.map(([, quoted, bare]) =>
      quoted === undefined
        ? /^\s*NULL\s*$/i.test(bare)
          ? null
          : bare.trim()
        : quoted.replace(/\\(.)/gs, '$1'),
    );
    return holdObject(list, timezone);
  });
  return { hold, holdObject };
}

const money = reading((source, timezone) =>
  sized(0, 9e16).hold(source.replace(/\$|,(?=\d{3})/g, ''), timezone),
);

/** By `pg_type.typname`. `casts` are the steps from text, where the column's own type would refuse or misread it. */
export const POSTGRES_TYPES = new Map<string, ColumnType & { readonly casts?: string }>(
  Object.entries({
    int2: integer(16),
    int4: integer(32),
    int8: integer(64),
    oid: integer(32, true),
    numeric: decimal,
    float4: sized(1e-44, 3.4e38),
    float8: sized(1e-322, Number.MAX_VALUE),
    money: { ...money, casts: 'numeric::money' },
    text,
    varchar: text,
    bpchar: text,
    citext: text,
    name: text,
    bool: { hold: truthOf },
    uuid,
    date,
    timestamp,
    timestamptz: zonedTimestamp,
    time,
    timetz: zonedTime,
    interval,
    inet,
    cidr: { ...inet, casts: 'inet' },
    macaddr: macAddress(12),
    macaddr8: macAddress(12, 16),
    bytea: bytes,
    bit: reading((source) => (/^[01]*$/.test(source) ? source : undefined)),
    varbit: reading((source) => (/^[01]*$/.test(source) ? source : undefined)),
    json: { ...json, casts: 'jsonb' },
    jsonb: json,
    int4range: rangeOf(integer(32), 2 ** 31 - 1),
    int8range: rangeOf(integer(64), 2 ** 63),
    numrange: rangeOf(decimal),
    daterange: rangeOf(date),
  }),
);

/** A server in an encoding of one byte refuses a whole statement for one character that it lacks. */
export function inEncoding(type: ColumnType, encoding: string): ColumnType {
  const page = /^WIN(125\d)$/.exec(encoding)?.[1];
  const label = page ? `windows-${page}` : { LATIN2: 'iso-8859-2', LATIN9: 'iso-8859-15' }[encoding];
  if (!label && encoding !== 'LATIN1') return type;
  const all = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const decoded = label ? new TextDecoder(label).decode(all) : all.toString('latin1');
  const known = new Set(page ? decoded.replace(/[\x80-\x9f\ufffd]/g, '') : decoded);
  const fit = (held: Scalar | undefined): Scalar | undefined =>
    typeof held !== 'string' || [...held].every((character) => known.has(character)) ? held : undefined;
  return {
    ...type,
    hold: (value, timezone) => fit(type.hold(value, timezone)),
    holdObject: (value, timezone) => fit(type.holdObject?.(value, timezone)),
  };
}
