import { RuleDefinitionError } from '../../base/definition-error.js';
import { isBlank, textOf } from '../../base/values.js';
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
  return parts.zone !== undefined && parts.month === undefined && Object.keys(parts).length === 1;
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
  return parts && !isZoneAlone(parts) ? resolve(parts, context) : undefined;
}

/** A bound's instant: `null` for a field that was left empty, `undefined` for one that holds no date. */
type Limit = number | null | undefined;

function limitsIn(ref: FieldRef, bound: Bound, context: RuleContext): Limit[] {
  const formats =
    bound.formats.length === 0
      ? bound.formats
      : context.memo(bound.formats, () => formatsOf(context.factsOf(ref)) ?? bound.formats);
  const limitIn = (other: unknown): Limit =>
    other === undefined || other === null || isBlank(other) ? null : instantIn(other, formats, context);
  return context.about(ref, (other) => {
    const others = ref.many ? (other as unknown[]) : [other];
    return others.length > 0 ? others.map(limitIn) : [null];
  });
}

/** One limit, or one for each row where the parameter means any row. */
function limitsOf(bound: Bound, context: RuleContext): Limit[] {
  const { written, ref } = bound;
  if (ref && (!written || context.factsOf(ref))) return limitsIn(ref, bound, context);
  return context.memo(bound, () => [written && resolve(written, context)]);
}

function wholeSeconds(instant: Limit): number {
  return Math.floor((instant ?? -Infinity) / SECOND);
}

/** Laravel has two ways to compare, with `date_format` and without, and they differ at the edges. */
export function isInOrder(holds: Holds, value: unknown, bound: Bound, context: RuleContext): boolean {
  if (textOf(value) === undefined && timeOfDate(value) === undefined) return false;
  const instant = instantIn(value, bound.formats, context);
  const limits = limitsOf(bound, context);
  if (bound.formats.length > 0) {
    return limits.some(
      (limit) => limit === null || (instant !== undefined && limit !== undefined && holds(instant, limit)),
    );
  }
  // What is no date counts as earlier than any, so Laravel lets any text pass `before`. That stands only
  // where `date` refuses the text anyway.
  if (instant === undefined && !bound.hasDateRule) return false;
  return limits.some((limit) => holds(wholeSeconds(instant), wholeSeconds(limit)));
}
