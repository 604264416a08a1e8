import { js, or, type Code } from '../../base/code.js';
import type { Inlining } from '../../definition/inline.js';
import { type Bound, formatsOf, writtenInstant } from './bound.js';
import { SECOND } from './calendar.js';
import { isoInstant } from './iso.js';
import type { Holds } from './order.js';
import { zoneOf } from './services.js';
import { styleOf } from './style.js';

/** The instant of ISO text, or NaN. */
export function instantCode({ constant, service }: Inlining, text: Code): Code {
  return js`${constant(isoInstant)}(${text}, ${service('timezone', zoneOf)})`;
}

function isIso({ instant, constant, value }: Inlining): Code {
  return instant ? js`true` : js`!Number.isNaN(${constant(isoInstant)}(${value}, 0))`;
}

/** Whether text that `isoInstant` reads has a `T`, seconds and an offset. */
function isComplete(text: string): boolean {
  if (text.length < 20 || text[10] !== 'T' || text[16] !== ':') return false;
  const sign = text[text.length - 6];
  return text[text.length - 1] === 'Z' || sign === '+' || sign === '-';
}

export function rfc3339Code(at: Inlining): Code | undefined {
  return at.lane === 'string' ? js`${at.constant(isComplete)}(${at.value}) && ${isIso(at)}` : undefined;
}

const CLOCK = /^(?:[01]\d|2[0-3]):[0-5]\d$/;
const CLOCK_WITH_SECONDS = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d$/;

/** The commonest formats. Those with a day are told from the other ISO spellings by their length. */
const FORMAT_CODE = new Map<string, (at: Inlining) => Code>([
  ['Y-m-d', (at) => js`${at.value}.length === 10 && ${isIso(at)}`],
  ['Y-m-d H:i', (at) => js`${at.value}.length === 16 && ${at.value}[10] === " " && ${isIso(at)}`],
  ['Y-m-d H:i:s', (at) => js`${at.value}.length === 19 && ${at.value}[10] === " " && ${isIso(at)}`],
  ['H:i', ({ constant, value }) => js`${constant(CLOCK)}.test(${value})`],
  ['H:i:s', ({ constant, value }) => js`${constant(CLOCK_WITH_SECONDS)}.test(${value})`],
]);

export function formatCode(at: Inlining, formats: readonly string[]): Code | undefined {
  const tests = formats.flatMap((format) => (at.lane === 'string' && FORMAT_CODE.get(format)?.(at)) || []);
  return tests.length > 0 ? or(tests) : undefined;
}

function limitCode(at: Inlining, bound: Bound): Code | undefined {
  if (bound.ref === undefined)
    return js`${at.constant(writtenInstant)}(${at.constant(bound)}, ${at.context})`;
  const other = at.other(bound.ref);
  if (other === undefined || styleOf(formatsOf(other.facts)).formats.length > 0) return undefined;
  return js`(typeof ${other.value} === "string" ? ${instantCode(at, other.value)} : NaN)`;
}

/** Compares an instant that `date` has read. Nothing holds for NaN, which leaves the rest to the rule. */
export function orderCode(holds: Holds, at: Inlining, bound: Bound): Code | undefined {
  const limit = at.instant && !bound.hasFormat ? limitCode(at, bound) : undefined;
  if (at.instant === undefined || limit === undefined) return undefined;
  return js`${at.constant(holds)}(Math.floor(${at.instant} / ${SECOND}), Math.floor(${limit} / ${SECOND}))`;
}
