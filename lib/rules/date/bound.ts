import { RuleDefinitionError } from '../../base/definition-error.js';
import type { FieldFacts, FieldInfo, FieldRef, RuleContext } from '../../definition/context.js';
import { distance } from '../../definition/names.js';
import { MONTHS, WEEKDAYS } from './calendar.js';
import { tidy } from './read-date.js';
import { readWords, type Words } from './read-words.js';
import { resolve } from './resolve.js';
import { type DateOrder, presentInstant, zoneOf } from './services.js';
import { orderIn, readByFormats, type Style, styleOf } from './style.js';
import type { Zone } from './zone.js';

/** What a date is compared with: a date written in the rule, or another field. */
export interface Bound {
  readonly text: string;
  /** What is read for `text`. */
  readonly written: string;
  readonly ref: FieldRef | undefined;
  /** How the field's own dates are written. */
  readonly style: Style;
  readonly hasFormat: boolean;
  /** Whether the field has a `date` rule, which reports a value that is no date. */
  readonly hasDateRule: boolean;
  /** The written date, and what it last came to. It is worked out again only when what it depends on changes. */
  words: Words | undefined;
  order: DateOrder;
  zone: Zone | undefined;
  present: number;
  instant: number;
  /** How the other field's dates are written, with the rules that said so. */
  other: { readonly facts: FieldFacts | undefined; readonly style: Style } | undefined;
}

const MEANT_AS_DATE = /^(?:[+-]\s*\d|\d+[-/:. ]\d|\d{4}|\d+ ?(?:day|week|month|year))/i;
/** Laravel takes these for military time zones, and so for the present. */
const LONE_LETTERS = /^[a-ik-z](?:\.[a-ik-z])*$/i;
// `max` is no slip for `may`.
const LONE_WORDS = ['now', 'noon', 'today', 'tomorrow', 'yesterday', 'midnight', ...WEEKDAYS, ...MONTHS]
  .map((word) => word.toLowerCase())
  .filter((word) => word !== 'may');

export function formatsOf(field: FieldFacts | undefined): readonly string[] | undefined {
  return field?.paramsOf('date_format') ?? field?.paramsOf('date');
}

function readBound(text: string, style: Style, order: DateOrder): Words | undefined {
  const start = readByFormats(text, style);
  return start ? { months: 0, days: 0, workdays: 0, milliseconds: 0, start } : readWords(tidy(text), order);
}

/** Whether a text that is no date was more likely meant as one than as the name of a field. */
function isMisspelt(text: string): boolean {
  const word = text.toLowerCase();
  const isNear = (known: string): boolean =>
    (known.length > 4 || known[0] === word[0]) && distance(word, known) <= (known.length > 7 ? 2 : 1);
  const spaced = text.replace(/[_-]|(?<=[a-z])(?=[A-Z])|(?<=^next|^last)(?=[a-z])/g, ' ');
  return (
    /\s|[()]/.test(text) ||
    MEANT_AS_DATE.test(text) ||
    LONE_WORDS.some(isNear) ||
    // `first_day` and `last_day` are more often fields.
    (spaced !== text && !/ day$/i.test(spaced) && readWords(tidy(spaced), undefined) !== undefined)
  );
}

export function parseBound(params: readonly string[], field: FieldInfo): Bound {
  // `after:January 5, 2026` arrives cut at its comma.
  const text = params.join(',').trim();
  const style = styleOf(formatsOf(field));
  const order = style.order ?? field.services.dateOrder;
  const written = LONE_LETTERS.test(text) && !field.declares(text) ? 'now' : text;
  const words = readBound(written, style, order);
  const ref = words ? undefined : field.ref(text);
  if (ref && (text === '' || params.length > 1 || (isMisspelt(text) && !field.declares(text)))) {
    throw new RuleDefinitionError(
      `"${text}" is neither a date nor a field that has rules. Write one such as 2026-01-05, tomorrow or 2 weeks ago.`,
    );
  }
  const [hasFormat, hasDateRule] = [field.has('date_format'), field.has('date')];
  return {
    text,
    written,
    ref,
    style,
    hasFormat,
    hasDateRule,
    words,
    order,
    zone: undefined,
    present: NaN,
    instant: NaN,
    other: undefined,
  };
}

/** The instant of a date that is written in the rule. */
export function writtenInstant(bound: Bound, context: RuleContext): number {
  const order = orderIn(bound.style, context);
  if (order !== bound.order)
    Object.assign(bound, { order, words: readBound(bound.written, bound.style, order), zone: undefined });
  const { words } = bound;
  if (words === undefined) return NaN;
  const zone = zoneOf(context.service('timezone'));
  const present = words.start && !words.thisYear ? 0 : presentInstant(context);
  if (zone !== bound.zone || present !== bound.present) {
    bound.instant = resolve(words, zone, present);
    bound.zone = zone;
    bound.present = present;
  }
  return bound.instant;
}
