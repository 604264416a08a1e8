import { textOf } from '../../base/values.js';
import { builtIn, type JsonSchema } from '../../definition/rule.js';

interface DigitCount {
  readonly min: number;
  readonly max: number;
}

const counted = {
  gives: 'text',
  passes(value: unknown, { min, max }: DigitCount): boolean {
    // JSON has rounded a number this large, so its digits are not those that were sent.
    const text = typeof value === 'number' && !Number.isSafeInteger(value) ? undefined : textOf(value);
    return text !== undefined && text.length >= min && text.length <= max && !/\D/.test(text);
  },
  placeholders: ({ min, max }: DigitCount): Record<string, string> => ({
    digits: `${min}`,
    min: `${min}`,
    max: `${max}`,
  }),
  jsonSchema: ({ min, max }: DigitCount, type: string | undefined): JsonSchema | undefined =>
    type === 'string' && min <= max
      ? { pattern: `^[0-9]{${min},${max === Infinity ? '' : max}}$` }
      : undefined,
} as const;

export const digitRules = [
  builtIn({
    ...counted,
    name: 'digits',
    takes: ['count'],
    parse: ([count]) => ({ min: Number(count), max: Number(count) }),
    message: 'The :attribute field needs exactly :digits {digit|digits} and nothing else.',
    doc: { summary: 'Only digits, exactly this many.', example: 'digits:4', passes: '0042', fails: '42' },
  }),
  builtIn({
    ...counted,
    name: 'digits_between',
    takes: ['count', 'count'],
    parse: ([min, max]) => ({ min: Number(min), max: Number(max) }),
    message: 'The :attribute field needs :min to :max {digit|digits} and nothing else.',
    doc: {
      summary: 'Only digits, a number of them in this range.',
      example: 'digits_between:2,3',
      passes: 42,
      fails: 4,
    },
  }),
  builtIn({
    ...counted,
    name: 'min_digits',
    takes: ['count'],
    parse: ([min]) => ({ min: Number(min), max: Infinity }),
    message: 'The :attribute field needs :min or more digits and nothing else.',
    doc: { summary: 'Only digits, at least this many.', example: 'min_digits:2', passes: 42, fails: 4 },
  }),
  builtIn({
    ...counted,
    name: 'max_digits',
    takes: ['count'],
    parse: ([max]) => ({ min: 0, max: Number(max) }),
    message: 'The :attribute field takes up to :max {digit|digits} and nothing else.',
    doc: { summary: 'Only digits, at most this many.', example: 'max_digits:2', passes: 42, fails: 420 },
  }),
] as const;
