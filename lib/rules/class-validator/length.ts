import { js } from '../../base/code.js';
import { builtIn } from '../../definition/rule.js';

function isSelector(code: number): boolean {
  return code === 0xfe0e || code === 0xfe0f;
}

/** As validator.js counts, with no list of matches: a surrogate pair is one, and "❤️" with its selector too. */
function lengthOf(text: string): number {
  let length = text.length;
  for (let index = 1; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0xdc00) continue;
    const before = text.charCodeAt(index - 1);
    if (code < 0xe000 ? (before & 0xfc00) === 0xd800 : isSelector(code) && !isSelector(before)) length--;
  }
  return length;
}

/** The most units that count as one: a surrogate pair and its selector. */
const WIDEST = 3;

export const lengthRules = [
  builtIn({
    name: 'min_length',
    takes: ['count'],
    gives: 'string',
    parse: ([min]) => ({ min: Number(min), surelyLong: WIDEST * Number(min) }),
    passes: (value, { min }) => typeof value === 'string' && lengthOf(value) >= min,
    inline: ({ lane, value, constant }, { surelyLong }) =>
      lane === 'string' ? js`${value}.length >= ${constant(surelyLong)}` : undefined,
    placeholders: ({ min }) => ({ min: String(min) }),
    jsonSchema: ({ min }) => ({ minLength: min }),
    message: 'The :attribute field needs at least :min {character|characters}.',
    doc: {
      summary:
        'Text of at least this many characters. Unlike `min`, it does not count an emoji’s variation selector.',
      example: 'min_length:2',
      passes: 'ab',
      fails: '❤️',
    },
  }),
  builtIn({
    name: 'max_length',
    takes: ['count'],
    gives: 'string',
    parse: ([max]) => ({ max: Number(max) }),
    passes: (value, { max }) => typeof value === 'string' && (value.length <= max || lengthOf(value) <= max),
    inline: ({ lane, value, constant }, { max }) =>
      lane === 'string' ? js`${value}.length <= ${constant(max)}` : undefined,
    placeholders: ({ max }) => ({ max: String(max) }),
    jsonSchema: ({ max }) => ({ maxLength: max }),
    message: 'The :attribute field can have at most :max {character|characters}.',
    doc: {
      summary: 'Text of at most this many characters, counted as for `min_length`.',
      example: 'max_length:1',
      passes: '❤️',
      fails: 'ab',
    },
  }),
] as const;
