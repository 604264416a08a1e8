import { js, type Code } from '../../base/code.js';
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
