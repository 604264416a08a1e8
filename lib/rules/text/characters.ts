import { js } from '../../base/code.js';
import { textOf } from '../../base/values.js';
import type { Inlined } from '../../definition/inline.js';
import { builtIn, type RuleDefinition } from '../../definition/rule.js';

/** Finds a character that is not allowed. A search keeps no backtracking stack, however long the text. */
interface Alphabet {
  readonly stranger: RegExp;
  readonly ascii: boolean;
}

/** The scripts whose spelling needs invisible joiners. In any other, one could only disguise a name. */
const JOINING = 'Arab Syrc Nkoo Mong Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Mymr Khmr Tibt'
  .split(' ')
  .map((script) => `\\p{scx=${script}}`)
  .join('');

/** A joiner stands inside a word. It ends one only after a mark, as in Malayalam. */
const SPELLED_JOINER = String.raw`(?=[\p{L}\p{M}])[${JOINING}][\u200c\u200d\u180e](?:(?=[\p{L}\p{M}\p{N}])|(?<=\p{M}.))`;

/** Finds what is no letter, no mark, none of `others` and no joiner in its place. It is made on first use. */
function strangerTo(others: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(String.raw`[^\p{L}\p{M}${others}](?<!${SPELLED_JOINER})`, 'u'));
}

function alphabet(
  ascii: RegExp,
  unicode: () => RegExp,
  takesNumbers: boolean,
): Pick<RuleDefinition<Alphabet>, 'parse' | 'passes' | 'jsonSchema'> & Inlined<Alphabet> {
  return {
    parse: ([option]) => ({ stranger: option ? ascii : unicode(), ascii: option !== undefined }),
    passes(value, { stranger }) {
      const text = typeof value === 'string' ? value : takesNumbers ? textOf(value) : undefined;
      return text !== undefined && text !== '' && !stranger.test(text);
    },
    inline: ({ lane, value, constant }, { stranger }) =>
      lane === 'string' ? js`!${constant(stranger)}.test(${value})` : undefined,
    jsonSchema: (params) => (params.ascii ? { pattern: `^[${ascii.source.slice(2)}+$` } : undefined),
  };
}

export const characterRules = [
  builtIn({
    ...alphabet(/[^a-zA-Z]/, strangerTo(''), false),
    name: 'alpha',
    takes: ['=ascii?'],
    gives: 'string',
    message: 'The :attribute field may hold letters only.',
    doc: {
      summary:
        'Letters of any script, with the joiners that Persian and Indic words need; `:ascii` for a to z.',
      example: 'alpha',
      passes: 'École',
      fails: 'a1',
    },
  }),
  builtIn({
    ...alphabet(/[^a-zA-Z0-9]/, strangerTo('\\p{N}'), true),
    name: 'alpha_num',
    takes: ['=ascii?'],
    gives: 'text',
    message: 'The :attribute field may hold letters and digits only.',
    doc: { summary: 'Letters and digits.', example: 'alpha_num:ascii', passes: 'a1', fails: 'é1' },
  }),
  builtIn({
    ...alphabet(/[^a-zA-Z0-9_-]/, strangerTo('\\p{N}_-'), true),
    name: 'alpha_dash',
    takes: ['=ascii?'],
    gives: 'text',
    message: 'The :attribute field may hold letters, digits, hyphens and underscores only.',
    doc: { summary: 'Letters, digits, `-` and `_`.', example: 'alpha_dash', passes: 'a-1_b', fails: 'a b' },
  }),
  builtIn({
    name: 'ascii',
    takes: [],
    gives: 'string',
    passes: (value) => typeof value === 'string' && !/[^\t\n\r -~]/.test(value),
    jsonSchema: () => ({ pattern: '^[\\t\\n\\r -~]*$' }),
    message: 'The :attribute field may hold ASCII characters only.',
    doc: { summary: 'Printable ASCII, tabs and line breaks.', example: 'ascii', passes: 'a b!', fails: 'é' },
  }),
  builtIn({
    name: 'lowercase',
    takes: [],
    gives: 'string',
    passes: (value) => typeof value === 'string' && value.toLowerCase() === value,
    message: 'The :attribute field must be in lower case.',
    doc: { summary: 'Text with no capital letter.', example: 'lowercase', passes: 'abc1', fails: 'Abc' },
  }),
  builtIn({
    name: 'uppercase',
    takes: [],
    gives: 'string',
    passes: (value) => typeof value === 'string' && value.toUpperCase() === value,
    message: 'The :attribute field must be in upper case.',
    doc: { summary: 'Text with no small letter.', example: 'uppercase', passes: 'ABC1', fails: 'Abc' },
  }),
] as const;
