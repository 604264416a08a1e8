import { RuleDefinitionError } from '../../core/definition-error.js';
import { isBlank, textOf } from '../../core/values.js';
import type { FieldFacts, FieldInfo, FieldRef, RuleContext } from '../../definition/context.js';
import { SECOND, timeOfDate } from './calendar.js';
import { type Format, parseFormat, readFormat } from './format.js';
import type { DateParts } from './parts.js';
import { readText } from './read-text.js';
import { resolve } from './resolve.js';

/** What a date is compared with: a date written in the rule, or another field. */
export interface Bound {
  readonly text: string;
  readonly written: DateParts | undefined;
  readonly ref: FieldRef | undefined;
  /** The formats of the field's own `date_format`. */
  readonly formats: readonly Format[];
  /** Whether the field has a `date` rule, which reports a value that is no date. */
  readonly hasDateRule: boolean;
}

export type Holds = (instant: number, bound: number) => boolean;

const MEANT_AS_DATE = /^(?:[+-]\s*\d|\d+[-/: ]|(?:next|last|in) )|\sago$/i;

function formatsOf(field: FieldFacts | undefined): Format[] | undefined {
  return field?.paramsOf('date_format')?.map(parseFormat);
}

function readDate(text: string, formats: readonly Format[]): DateParts | undefined {
  for (const format of formats) {
    const parts = readFormat(format, text);
    if (parts) return parts;
  }
  return readText(text);
}

/** PHP reads a zone alone, even the military `a` or `b`, as the present moment. */
function isZoneAlone(parts: DateParts): boolean {
  return Object.keys(parts).join() === 'zone';
}

export function parseBound(params: readonly string[], field: FieldInfo): Bound {
  // `after:January 5, 2026` arrives cut at its comma.
  const text = params.join(',').trim();
  const formats = formatsOf(field) ?? [];
  const written = readDate(text, formats);
  if (!written && (text === '' || params.length > 1 || MEANT_AS_DATE.test(text))) {
    throw new RuleDefinitionError(
      `"${text}" is neither a date nor a field. Write one such as 2026-01-05, tomorrow or 2 weeks ago.`,
    );
  }
  const ref = !written || isZoneAlone(written) ? field.ref(text) : undefined;
  return { text, written, ref, formats, hasDateRule: field.has('date') };
}

function instantIn(value: unknown, formats: readonly Format[], context: RuleContext): number | undefined {
  const text = textOf(value);
  if (text === undefined) return timeOfDate(value);
  const parts = readDate(text, formats);
  return parts && resolve(parts, context);
}

/** The bound's instant: `null` if its field was left empty, `undefined` if that holds no date. */
function instantOfBound(bound: Bound, context: RuleContext): number | null | undefined {
  const { written, ref, formats } = bound;
  if (written && !(ref && context.factsOf(ref))) return context.memo(bound, () => resolve(written, context));
  const other = ref && context.get(ref);
  if (other === undefined || other === null || isBlank(other)) return null;
  if (!ref || formats.length === 0) return instantIn(other, formats, context);
  return instantIn(
    other,
    context.memo(ref, () => formatsOf(context.factsOf(ref)) ?? formats),
    context,
  );
}

/** Laravel has two ways to compare, with `date_format` and without, and they differ at the edges. */
export function isInOrder(holds: Holds, value: unknown, bound: Bound, context: RuleContext): boolean {
  if (textOf(value) === undefined && timeOfDate(value) === undefined) return false;
  const instant = instantIn(value, bound.formats, context);
  const other = instantOfBound(bound, context);
  if (bound.formats.length > 0) {
    return other === null || (instant !== undefined && other !== undefined && holds(instant, other));
  }
  // What is no date counts as earlier than any, so Laravel lets any text pass `before`. That stands only
  // where `date` refuses the text anyway.
  if (instant === undefined && !bound.hasDateRule) return false;
  return holds(Math.floor((instant ?? -Infinity) / SECOND), Math.floor((other ?? -Infinity) / SECOND));
}
