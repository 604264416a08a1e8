import { RuleDefinitionError } from '../../base/definition-error.js';
import { textOf } from '../../base/values.js';
import { builtIn, type JsonSchema } from '../../definition/rule.js';
import { DAY, isRealDay, timeOfDate } from './calendar.js';
import { fitsFormat, type Format, parseFormat } from './format.js';
import type { DateParts, Shift } from './parts.js';
import { readText } from './read-text.js';
import { resolve } from './resolve.js';

/** Whether no zone can push the date outside what a `Date` holds, which is 100 million days. */
function isInReach({ months, days, workdays, milliseconds }: Shift): boolean {
  return Math.abs(months) * 31 + Math.abs(days) + Math.abs(workdays) * 2 + Math.abs(milliseconds) / DAY < 9e7;
}

/** The parts of a text that names a day of the calendar by itself, with no help from the clock. */
function readDay(value: unknown): DateParts | undefined {
  const text = textOf(value);
  const parts = text === undefined ? undefined : readText(text);
  if (!parts || !isRealDay(parts.year ?? 0, parts.month ?? 0, parts.day ?? 0)) return undefined;
  return !parts.shift || isInReach(parts.shift) ? parts : undefined;
}

export const date = builtIn({
  name: 'date',
  takes: [],
  gives: 'date',
  precedence: 20,
  passes: (value) => timeOfDate(value) !== undefined || readDay(value) !== undefined,
  cast(value, _params, context) {
    const parts = readDay(value);
    return parts ? new Date(resolve(parts, context) ?? NaN) : value;
  },
  message: 'The :attribute field needs a real date.',
  jsonSchema: () => ({ anyOf: [{ format: 'date-time' }, { format: 'date' }] }),
  doc: {
    summary:
      'A day that exists, with or without a time: ISO 8601, `5 January 2026`, `Jan 5, 2026 9:30pm`, `05.01.2026`, ' +
      'an HTTP date or a `Date`, but not `tomorrow`. `01/05/2026` is month first unless `dateOrder` is `dmy`, and ' +
      '`19/11/2026` is day first. It comes out as a `Date`; text that names no zone is in `timezone`, or UTC.',
    example: 'date',
    passes: '2024-02-29',
    fails: '2026-02-29',
  },
});

interface FormatParams {
  readonly texts: readonly string[];
  readonly formats: readonly Format[];
}

const FOREIGN_TOKEN = /YY|yy|MM|DD|dd|HH|hh|mm|ss/;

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
  const foreign = texts.find((text) => FOREIGN_TOKEN.test(text.replace(/\\[^]/g, ' ')));
  if (foreign === undefined) return { texts, formats: texts.map(parseFormat) };
  throw new RuleDefinitionError(
    `"${foreign}" is not in PHP's format letters. Write one for each part: Y-m-d H:i:s.`,
  );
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
  cast: textOf,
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
