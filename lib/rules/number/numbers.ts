import { js } from '../../base/code.js';
import { isMultiple, isNumeric, toDecimal, type Decimal } from '../../base/decimal.js';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { plainNumber } from '../../base/plain-number.js';
import { builtIn } from '../../definition/rule.js';
import { isNumber, mayRound, rounded } from './rounding.js';

/** Turning text into a `bigint` takes more than linear time, hence the bound on its digits. */
const WHOLE_NUMBER = /^[ \t\n\r\v]*[+-]?(?:0|[1-9]\d{0,999})[ \t\n\r\v]*$/;

function isWhole(value: unknown): boolean {
  return typeof value === 'string'
    ? WHOLE_NUMBER.test(value)
    : typeof value === 'bigint' || Number.isSafeInteger(value);
}

/** Adding zero turns the -0 of "-0" into 0. */
export function toNumber(value: unknown): number {
  return typeof value === 'number' ? value : Number(value) + 0;
}

/** A JSON number whose digits may not be those that were sent, as the parser has already rounded it. */
function hasLostDigits(value: unknown): boolean {
  return Number.isFinite(value) && Math.abs(value as number) > Number.MAX_SAFE_INTEGER;
}

/** The text of a value, where a number has no exponent: JavaScript writes 0.0000005 as 5e-7. */
function plainText(value: unknown): string {
  const text = String(value);
  if (typeof value !== 'number' || !text.includes('e-')) return text;
  const { sign, digits, exponent } = toDecimal(value) as Decimal;
  return `${sign < 0 ? '-' : ''}0.${'0'.repeat(-exponent)}${digits}`;
}

function decimalPlaces(value: unknown): number {
  const match = isNumeric(value) ? /^[+-]?\d*(?:\.(\d*))?$/.exec(plainText(value)) : null;
  return match === null ? NaN : (match[1]?.length ?? 0);
}

/** The usual spelling alone: digits, and perhaps a point and more of them. */
function hasPlainPlaces(text: string, min: number, max: number): boolean {
  let point = text.length - 1;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 46 && index > 0 && index < point && point === text.length - 1) point = index;
    else if (code < 48 || code > 57) return false;
  }
  return text.length - 1 - point >= min && text.length - 1 - point <= max;
}

function isOnStep(value: unknown, step: Decimal): boolean {
  const decimal = isNumeric(value) ? toDecimal(value) : undefined;
  return decimal !== undefined && isMultiple(decimal, step);
}

export const numberTypeRules = [
  builtIn({
    name: 'integer',
    aliases: ['int'],
    takes: ['=strict?'],
    gives: 'number',
    lane: 'integer',
    read: ({ value, constant }, [strict]) =>
      strict ? undefined : { as: 'number', code: js`${constant(plainNumber)}(${value}, false)` },
    precedence: 50,
    passes: (value, [strict]) =>
      Number.isSafeInteger(value) || (!strict && isWhole(value) && Number.isSafeInteger(Number(value))),
    cast: toNumber,
    jsonSchema: () => ({}),
    message: 'The :attribute field must be a whole number.',
    doc: {
      summary: 'A whole number within ±(2^53−1), or its text. `:strict` refuses text.',
      example: 'integer',
      passes: '42',
      fails: 4.2,
    },
  }),
  builtIn({
    name: 'numeric',
    takes: ['=strict?'],
    gives: 'number',
    lane: 'number',
    precedence: 50,
    // Beside `bigint` the output is no double, and loses nothing.
    parse: ([strict], field) => ({ strict, fits: field.has('bigint') ? isNumeric : isNumber }),
    passes: (value, { strict, fits }) => Number.isFinite(value) || (!strict && fits(value)),
    read: ({ value, constant }, { strict }) =>
      strict ? undefined : { as: 'number', code: js`${constant(plainNumber)}(${value}, true)` },
    variant: (value, { strict }) => (!strict && isNumeric(value) ? 'exact' : undefined),
    cast: toNumber,
    jsonSchema: () => ({}),
    message: {
      '': 'The :attribute field must be numeric.',
      exact: 'The :attribute field has more digits than can be kept exactly.',
    },
    doc: {
      summary:
        'A number, or its text. A long fraction is read to the nearest double, but digits before the point never change. `:strict` refuses text.',
      example: 'numeric',
      passes: '4.2',
      fails: '4,2',
    },
  }),
  builtIn({
    name: 'bigint',
    takes: [],
    gives: 'bigint',
    precedence: 60,
    passes: isWhole,
    cast: (value) => BigInt(value as string),
    jsonSchema: () => ({}),
    message: 'The :attribute field must be a whole number; send a very large one as text.',
    doc: {
      summary:
        'A whole number of up to 1,000 digits. Past 2^53 it must come as text, since JSON has rounded it.',
      example: 'bigint',
      passes: '9007199254740993',
      fails: '1.5',
    },
  }),
  builtIn({
    name: 'decimal',
    takes: ['count', 'count?'],
    gives: 'string',
    precedence: 15,
    parse: ([min, max = min]) => ({ min: Number(min), max: Number(max) }),
    passes(value, { min, max }) {
      const places = decimalPlaces(value);
      return places >= min && places <= max && !hasLostDigits(value);
    },
    inline: ({ lane, value, constant }, { min, max }) =>
      lane === 'string'
        ? js`${constant(hasPlainPlaces)}(${value}, ${constant(min)}, ${constant(max)})`
        : undefined,
    cast: plainText,
    keepsText: () => true,
    placeholders: ({ min, max }) => ({ decimal: min === max ? `${min}` : `${min}-${max}` }),
    variant: (value) => (hasLostDigits(value) ? 'exact' : undefined),
    message: {
      '': 'The :attribute field must be a number with :decimal {digit|digits} after the point.',
      exact: 'The :attribute field is too large to be exact as a number; send it as text.',
    },
    doc: {
      summary:
        'A number with this many decimal places, or a range of them. Alone, it comes out as text. Only one that is sent as text is surely exact.',
      example: 'decimal:2',
      passes: '9.90',
      fails: '9.9',
    },
  }),
  builtIn({
    name: 'multiple_of',
    takes: ['number'],
    gives: 'text',
    parse([text], field): { text: string; step: Decimal; rounds: boolean } {
      const step = toDecimal(text);
      if (step === undefined) throw new RuleDefinitionError(`the exponent of ${text} is too large.`);
      return { text, step, rounds: mayRound(field) };
    },
    passes(value, { step, rounds }) {
      const output = rounds ? rounded(value) : value;
      return isOnStep(value, step) && (output === value || isOnStep(output, step));
    },
    placeholders: ({ text }) => ({ value: text }),
    // JSON Schema validators divide doubles, so they would refuse 0.3 as a multiple of 0.1.
    jsonSchema: ({ text }, type) =>
      type === 'integer' && /^[1-9]\d{0,14}$/.test(text) ? { multipleOf: Number(text) } : undefined,
    message: 'The :attribute field must go in steps of :value.',
    doc: {
      summary: 'An exact multiple of this number.',
      example: 'multiple_of:0.1',
      passes: 0.3,
      fails: 0.35,
    },
  }),
] as const;
