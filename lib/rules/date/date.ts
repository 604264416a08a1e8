import { RuleDefinitionError } from '../../base/definition-error.js';
import { textOf } from '../../base/values.js';
import type { FieldInfo, RuleContext } from '../../definition/context.js';
import { builtIn, type JsonSchema } from '../../definition/rule.js';
import { timeOfDate } from './calendar.js';
import { fitsFormat, type DateFormat, parseFormat } from './format.js';
import { formatCode, instantCode, rfc3339Code } from './inline.js';
import { isoInstant } from './iso.js';
import { instantIn, type Style, styleOf } from './style.js';

const FOREIGN_TOKEN = /YY|yy|MM|DD|dd|HH|hh|mm|ss/;
const NAMES_A_DATE = /^[Ucr]$|^(?=.*[Yy]).*[mnMF]/;

function refuseForeignTokens(formats: readonly string[]): void {
  const foreign = formats.find((text) => FOREIGN_TOKEN.test(text.replace(/\\[^]/g, ' ')));
  if (foreign === undefined) return;
  throw new RuleDefinitionError(
    `"${foreign}" is not in PHP's format letters. Write one for each part: Y-m-d H:i:s.`,
  );
}

function parseStyle(formats: readonly string[], { asLaravel }: FieldInfo): Style {
  refuseForeignTokens(formats);
  if (formats.length > 0 && !NAMES_A_DATE.test(formats.join()))
    throw new RuleDefinitionError(`it takes the format of a date, such as Y-m-d, not "${formats.join()}".`);
  const style = styleOf(formats);
  return asLaravel ? { ...style, otherwise: 'by-separator' } : style;
}

function toDate(value: unknown, style: Style, context: RuleContext): unknown {
  return typeof value === 'object' ? value : new Date(instantIn(value, style, context));
}

export const date = builtIn({
  name: 'date',
  takes: ['text*'],
  gives: 'date',
  precedence: 20,
  parse: parseStyle,
  passes: (value, style, context) => !Number.isNaN(instantIn(value, style, context)),
  cast: toDate,
  read: (at, { formats }) =>
    formats.length === 0 ? { as: 'instant', code: instantCode(at, at.value) } : undefined,
  message: 'The :attribute field needs a real date.',
  jsonSchema: () => ({ anyOf: [{ format: 'date-time' }, { format: 'date' }] }),
  doc: {
    summary:
      'A day that exists, with or without a time: ISO 8601, `5 January 2026`, `Jan 5, 2026 9:30pm`, an HTTP date or ' +
      'a `Date`, but not `tomorrow`, and nothing with a character left over. `dateOrder` says how to read ' +
      '`01/05/2026`, `01.05.26` and the like; without it slashes are month first, dots and dashes day first, and ' +
      '`01-05-26` is refused. `19/11/2026` can only be day first. `date:d/m/Y` tries that format first, and takes its ' +
      'order; to refuse all others use `date_format`. It comes out as a `Date`; text that names no zone is in ' +
      '`timezone`, or UTC.',
    example: 'date',
    passes: '2024-02-29',
    fails: '2026-02-29',
  },
});

const RFC_3339 = /^(?!0000)\d{4}-\d\d-\d\d[Tt]\d\d:\d\d:[0-5]\d(?:\.\d+)?(?:[Zz]|[+-]\d\d:\d\d)$/;

export const isoDatetime = builtIn({
  name: 'iso_datetime',
  takes: [],
  gives: 'string',
  parse: (_params, field) => ({ takesDate: field.has('date') }),
  passes: (value, { takesDate }) =>
    typeof value === 'string'
      ? RFC_3339.test(value) && !Number.isNaN(isoInstant(value.toUpperCase(), 0))
      : takesDate && timeOfDate(value) !== undefined,
  inline: rfc3339Code,
  message: 'The :attribute field needs a date and time with an offset, such as 2026-01-05T09:30:00Z.',
  jsonSchema: () => ({ format: 'date-time', pattern: RFC_3339.source }),
  doc: {
    summary:
      'An RFC 3339 date and time, with seconds and with `Z` or an offset. It stays text, or beside `date` comes ' +
      'out as a `Date`.',
    example: 'iso_datetime',
    passes: '2026-01-05T09:30:00+01:00',
    fails: '2026-01-05T09:30:00',
  },
});

interface FormatParams {
  readonly texts: readonly string[];
  readonly formats: readonly DateFormat[];
}

const SCHEMAS: ReadonlyMap<string, JsonSchema> = new Map([
  ['Y-m-d', { type: 'string', format: 'date' }],
  ...[
    'c',
    'Y-m-d\\TH:i:sP',
    'Y-m-d\\TH:i:sp',
    'Y-m-d\\TH:i:s.vP',
    'Y-m-d\\TH:i:s.vp',
    'Y-m-d\\TH:i:s\\Z',
    'Y-m-d\\TH:i:s.v\\Z',
  ].map((format): [string, JsonSchema] => [format, { type: 'string', format: 'date-time' }]),
]);

function parseFormats(texts: readonly string[]): FormatParams {
  refuseForeignTokens(texts);
  return { texts, formats: texts.map(parseFormat) };
}

export const dateFormat = builtIn({
  name: 'date_format',
  takes: ['text+'],
  gives: 'string',
  precedence: 30,
  parse: parseFormats,
  passes(value, { formats }) {
    const text = textOf(value);
    return text !== undefined && formats.some((format) => fitsFormat(format, text));
  },
  inline: (at, { texts }) => formatCode(at, texts),
  cast: textOf,
  keepsText: () => true,
  message: 'The :attribute field needs a date written as :format.',
  placeholders: ({ texts }) => ({ format: texts.join(', ') }),
  jsonSchema: ({ texts }) => (texts.length === 1 ? SCHEMAS.get(texts[0]) : undefined),
  doc: {
    summary:
      'A date or time written exactly in one of the formats, in PHP’s letters. A backslash makes a letter plain, ' +
      'and a format with a comma goes in double quotes. The text comes out unchanged, and `before` and `after` ' +
      'read it by the same format.',
    example: 'date_format:d/m/Y,H:i',
    passes: '05/01/2026',
    fails: '5/1/2026',
  },
});
