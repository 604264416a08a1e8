import { isBlank, textOf } from '../../base/values.js';
import type { FieldRef, RuleContext } from '../../definition/context.js';
import { type Bound, formatsOf, writtenInstant } from './bound.js';
import { SECOND, timeOfDate } from './calendar.js';
import { tidy } from './read-date.js';
import { readWords } from './read-words.js';
import { resolve } from './resolve.js';
import { presentInstant, zoneOf } from './services.js';
import { instantIn, orderIn, type Style, styleOf } from './style.js';

export type Holds = (instant: number, bound: number) => boolean;

/** A bound's instant: `null` for a field that was left empty, NaN for one that holds no date. */
type Limit = number | null;

/** Unlike `date`, a comparison also takes words, and a time alone. */
function comparedInstant(value: unknown, style: Style, context: RuleContext): number {
  const instant = instantIn(value, style, context);
  if (!Number.isNaN(instant) || typeof value !== 'string') return instant;
  const words = readWords(tidy(value), orderIn(style, context));
  return words ? resolve(words, zoneOf(context.service('timezone')), presentInstant(context)) : NaN;
}

function limitIn(other: unknown, style: Style, context: RuleContext): Limit {
  return other === undefined || other === null || isBlank(other)
    ? null
    : comparedInstant(other, style, context);
}

/** The other field is read by its own format, or else like this one. */
function styleOfOther(ref: FieldRef, bound: Bound, context: RuleContext): Style {
  const facts = context.factsOf(ref);
  if (bound.other === undefined || bound.other.facts !== facts) {
    const formats = formatsOf(facts);
    bound.other = { facts, style: formats ? styleOf(formats) : bound.style };
  }
  return bound.other.style;
}

/** What is no date counts as earlier than any. */
function wholeSeconds(instant: Limit): number {
  return instant === null || Number.isNaN(instant) ? -Infinity : Math.floor(instant / SECOND);
}

/** Laravel has two ways to compare, with `date_format` and without, and they differ at the edges. */
function isWithin(holds: Holds, instant: number, limit: Limit, { hasFormat, hasDateRule }: Bound): boolean {
  if (hasFormat) return limit === null || holds(instant, limit);
  // Laravel lets any text pass `before`. That stands only where `date` refuses the text anyway.
  return (hasDateRule || !Number.isNaN(instant)) && holds(wholeSeconds(instant), wholeSeconds(limit));
}

/** The parameter has a `*` for which the field has no row, so any row will do. */
function isWithinAny(
  holds: Holds,
  instant: number,
  ref: FieldRef,
  bound: Bound,
  context: RuleContext,
): boolean {
  const style = styleOfOther(ref, bound, context);
  const limits = context.about(ref, (others) =>
    (others as unknown[]).map((other) => limitIn(other, style, context)),
  );
  return (limits.length > 0 ? limits : [null]).some((limit) => isWithin(holds, instant, limit, bound));
}

export function isInOrder(holds: Holds, value: unknown, bound: Bound, context: RuleContext): boolean {
  if (textOf(value) === undefined && timeOfDate(value) === undefined) return false;
  const instant = comparedInstant(value, bound.style, context);
  const { ref } = bound;
  if (ref?.many) return isWithinAny(holds, instant, ref, bound, context);
  const limit = ref
    ? limitIn(context.get(ref), styleOfOther(ref, bound, context), context)
    : writtenInstant(bound, context);
  return isWithin(holds, instant, limit, bound);
}
