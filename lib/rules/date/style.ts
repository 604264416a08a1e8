import { textOf } from '../../base/values.js';
import type { RuleContext } from '../../definition/context.js';
import { timeOfDate } from './calendar.js';
import { type DateFormat, parseFormat, readFormat } from './format.js';
import { isoInstant } from './iso.js';
import { type Moment, readDate, tidy } from './read-date.js';
import { type DateOrder, orderOf, zoneOf } from './services.js';
import { instantOf } from './zone.js';

/** How a field's dates are written, as far as its rules say. */
export interface Style {
  /** Tried before the common spellings. */
  readonly formats: readonly DateFormat[];
  /** The order of day and month in those formats, which goes before the `dateOrder` option. */
  readonly order: DateOrder;
  /** The order where neither of those gives one. */
  readonly otherwise?: DateOrder;
}

const PLAIN: Style = { formats: [], order: undefined };

/** The common spellings read these alike, and faster. */
const ISO_FORMAT = /^Y-m-d(?:(?: |\\T)H:i(?::s)?)?$/;

export function styleOf(texts: readonly string[] = []): Style {
  const formats = texts.filter((text) => !ISO_FORMAT.test(text));
  if (formats.length === 0) return PLAIN;
  const order = /^[dj]\W*[mn]/.test(formats[0]) ? 'dmy' : /^[mn]\W*[dj]/.test(formats[0]) ? 'mdy' : undefined;
  return { formats: formats.map(parseFormat), order };
}

export function readByFormats(text: string, { formats }: Style): Moment | undefined {
  for (const format of formats) {
    const moment = readFormat(format, text);
    if (moment) return moment;
  }
  return undefined;
}

export function orderIn(style: Style, context: RuleContext): DateOrder {
  return style.order ?? orderOf(context.service('dateOrder')) ?? style.otherwise;
}

/** The instant of a `Date`, or of text that names a day by itself. NaN for anything else. */
export function instantIn(value: unknown, style: Style, context: RuleContext): number {
  const text = textOf(value);
  if (text === undefined) return timeOfDate(value) ?? NaN;
  const zone = zoneOf(context.service('timezone'));
  const instant = style.formats.length === 0 ? isoInstant(text, zone) : NaN;
  if (!Number.isNaN(instant)) return instant;
  const moment = readByFormats(text, style) ?? readDate(tidy(text), orderIn(style, context));
  return moment ? instantOf(moment.wall, moment.zone ?? zone) : NaN;
}
