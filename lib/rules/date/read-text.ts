import { HOUR, millisecondsOf, MINUTE, SECOND } from './calendar.js';
import type { DateParts, Spelling } from './parts.js';
import { ABSOLUTE_SPELLINGS, ZONE_SPELLING } from './spellings-absolute.js';
import { RELATIVE_SPELLINGS } from './spellings-relative.js';
import { readOffset } from './zone.js';

const LONGEST_DATE = 128;
const SEPARATORS = ' \t\n,.';
const ISO =
  /^(\d{4})-(0[1-9]|1[0-2])-([0-2]\d|3[01])(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?(Z|[+-][01]\d:[0-5]\d)?)?$/;

let matchers: readonly (readonly [RegExp, Spelling])[] | undefined;

/** The fast path, for what programs send. */
export function readIso(text: string): DateParts | undefined {
  const match = ISO.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hours, minutes, seconds = 0, fraction, zone] = match;
  const parts: DateParts = { year: Number(year), month: Number(month), day: Number(day), wholeDay: true };
  if (hours === undefined) return parts;
  parts.time = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
  if (fraction !== undefined) parts.time += millisecondsOf(fraction);
  if (zone !== undefined) parts.zone = zone === 'Z' ? 0 : readOffset(zone);
  return parts;
}

/** Reads the longest piece that starts at `index`, and tells its length, or 0 if none fits. */
function readPiece(text: string, index: number, parts: DateParts): number {
  matchers ??= [...RELATIVE_SPELLINGS, ...ABSOLUTE_SPELLINGS, ZONE_SPELLING].map((spelling) => [
    new RegExp(spelling.pattern, 'iy'),
    spelling,
  ]);
  let best: { match: RegExpExecArray; spelling: Spelling } | undefined;
  for (const [pattern, spelling] of matchers) {
    pattern.lastIndex = index;
    const match = pattern.exec(text);
    if (match && match[0].length > (best?.match[0].length ?? 0)) best = { match, spelling };
  }
  return best?.spelling.read(parts, best.match.slice(1)) ? best.match[0].length : 0;
}

/** Reads days, times, zones and words in any order, as PHP's `strtotime` does and no JavaScript library. */
export function readPieces(original: string): DateParts | undefined {
  if (original.length > LONGEST_DATE) return undefined;
  // `Intl` writes a no-break space before AM and PM.
  const text = original
    .toLowerCase()
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim();
  let parts: DateParts | undefined;
  for (let index = 0; index < text.length;) {
    const length = SEPARATORS.includes(text[index]) ? 1 : readPiece(text, index, (parts ??= {}));
    if (length === 0) return undefined;
    index += length;
  }
  return parts;
}

export function readText(text: string): DateParts | undefined {
  return readIso(text) ?? readPieces(text);
}
