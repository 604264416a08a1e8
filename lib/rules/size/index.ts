import { and, js, type Code } from '../../base/code.js';
import { compareNumbers, toQuantity, type Quantity } from '../../base/decimal.js';
import { plainNumber } from '../../base/plain-number.js';
import type { FieldInfo } from '../../definition/context.js';
import type { Inlined, Inlining } from '../../definition/inline.js';
import { builtIn, type JsonSchema, type RuleDefinition } from '../../definition/rule.js';
import { mayRound, rounded } from '../number/rounding.js';
import { measuredAs, sizeKind, sizeMessages, sizeOf, type Measured } from './measure.js';

interface Bounds extends Measured {
  readonly texts: readonly string[];
  readonly min: Quantity | undefined;
  readonly max: Quantity | undefined;
  /** The bounds for generated code. They are NaN, and so decide nothing, where a double would not be exact. */
  readonly low: number;
  readonly high: number;
  readonly rounds: boolean;
}

function toBounds(texts: readonly string[], field: FieldInfo, least?: string, most?: string): Bounds {
  const { numeric, container } = measuredAs(field);
  const min = least === undefined ? undefined : toQuantity(least);
  const max = most === undefined ? undefined : toQuantity(most);
  const low = min?.double ?? -Infinity;
  const high = max?.double ?? Infinity;
  return { numeric, container, texts, min, max, low, high, rounds: numeric && mayRound(field) };
}

function hasSize(value: unknown, { numeric, min, max, low, high }: Bounds): boolean {
  if (numeric && Number.isFinite(value) && low <= high)
    return (value as number) >= low && (value as number) <= high;
  const plain = numeric && typeof value === 'string' ? plainNumber(value, true) : NaN;
  const size = Number.isNaN(plain) || !(low <= high) ? sizeOf(value, numeric) : plain;
  if (typeof size === 'number' && low <= high) return size >= low && size <= high;
  return (!min || compareNumbers(size, min) >= 0) && (!max || compareNumbers(size, max) <= 0);
}

function isWithin(value: unknown, bounds: Bounds): boolean {
  const output = bounds.rounds ? rounded(value) : value;
  return hasSize(value, bounds) && (output === value || hasSize(output, bounds));
}

/** Whether text has `count` code points by its first `count` units, none of which is half of one. */
function startsWithWhole(text: string, count: number): boolean {
  if (text.length < count) return false;
  for (let index = 0; index < count; index++) if ((text.charCodeAt(index) & 0xf800) === 0xd800) return false;
  return true;
}

function inlineBounds(at: Inlining, { numeric, min, max, low, high }: Bounds): Code | undefined {
  const { lane, value, constant } = at;
  const within = (size: Code): Code =>
    and([
      ...(min ? [js`${size} >= ${constant(low)}`] : []),
      ...(max ? [js`${size} <= ${constant(high)}`] : []),
    ]);
  if (lane === 'list') return within(js`${value}.length`);
  if (numeric && at.number) return within(at.number);
  if (lane !== 'string' || Number.isNaN(low)) return undefined;
  // Beside `decimal` or `bigint`, text is measured as a number.
  if (numeric) return within(js`${constant(plainNumber)}(${value}, true)`);
  const least = Math.ceil(low);
  // From twice the length, text is long enough even if each code point takes two units.
  const isLong = js`(${value}.length >= ${constant(2 * least - 1)} || ${constant(startsWithWhole)}(${value}, ${constant(least)}))`;
  return and([...(max ? [js`${value}.length <= ${constant(high)}`] : []), ...(min ? [isLong] : [])]);
}

const KEYWORDS: Readonly<Record<string, readonly [string, string]>> = {
  string: ['minLength', 'maxLength'],
  array: ['minItems', 'maxItems'],
  object: ['minProperties', 'maxProperties'],
};

function boundsSchema(
  { numeric, min, max, low, high }: Bounds,
  type: string | undefined,
): JsonSchema | undefined {
  if (Number.isNaN(low) || Number.isNaN(high)) return undefined;
  if (numeric) {
    return type === 'string' ? undefined : { ...(min && { minimum: low }), ...(max && { maximum: high }) };
  }
  const keywords = KEYWORDS[type ?? ''];
  if (keywords === undefined) return undefined;
  const count = (bound: number): number => Math.max(0, bound);
  return {
    ...(min && { [keywords[0]]: count(Math.ceil(low)) }),
    ...(max && { [keywords[1]]: count(Math.floor(high)) }),
  };
}

const bounded: Pick<RuleDefinition<Bounds>, 'passes' | 'variant' | 'jsonSchema'> & Inlined<Bounds> = {
  passes: isWithin,
  inline: inlineBounds,
  variant: sizeKind,
  jsonSchema: boundsSchema,
};

export const sizeRules = [
  builtIn({
    ...bounded,
    name: 'min',
    takes: ['number'],
    parse: (params, field) => toBounds(params, field, params[0]),
    placeholders: ({ texts }) => ({ min: texts[0] }),
    message: sizeMessages('at least :min'),
    doc: { summary: 'At least this size.', example: 'integer|min:18', passes: 18, fails: 17 },
  }),
  builtIn({
    ...bounded,
    name: 'max',
    takes: ['number'],
    parse: (params, field) => toBounds(params, field, undefined, params[0]),
    placeholders: ({ texts }) => ({ max: texts[0] }),
    message: {
      numeric: 'The :attribute field can be at most :max.',
      string: 'The :attribute field can have at most :max {character|characters}.',
      array: 'The :attribute field can have at most :max {item|items}.',
      file: 'The :attribute file can be at most :max {kilobyte|kilobytes}.',
    },
    doc: { summary: 'At most this size.', example: 'string|max:3', passes: 'abc', fails: 'abcd' },
  }),
  builtIn({
    ...bounded,
    name: 'between',
    takes: ['number', 'number'],
    // Crossed bounds are no definition error: `between:1,${stock}` must refuse the order when the stock is 0.
    parse: (params, field) => toBounds(params, field, params[0], params[1]),
    placeholders: ({ texts }) => ({ min: texts[0], max: texts[1] }),
    message: sizeMessages('between :min and :max'),
    doc: {
      summary: 'A size within these bounds, inclusive.',
      example: 'array|between:1,2',
      passes: ['a'],
      fails: [],
    },
  }),
  builtIn({
    ...bounded,
    name: 'size',
    takes: ['number'],
    parse: (params, field) => toBounds(params, field, params[0], params[0]),
    placeholders: ({ texts }) => ({ size: texts[0] }),
    message: sizeMessages('exactly :size'),
    doc: { summary: 'Exactly this size.', example: 'string|size:2', passes: 'PT', fails: 'PRT' },
  }),
] as const;
