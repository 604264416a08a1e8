import { js } from '../../base/code.js';
import { builtIn } from '../../definition/rule.js';

const ACCEPTED: readonly unknown[] = [true, 1, '1', 'yes', 'on', 'true'];
const DECLINED: readonly unknown[] = [false, 0, '0', 'no', 'off', 'false'];
const BITS: readonly unknown[] = [0, 1, '0', '1'];

export function isAccepted(value: unknown): boolean {
  return ACCEPTED.includes(value);
}

export function isDeclined(value: unknown): boolean {
  return DECLINED.includes(value);
}

/** What the `boolean` rule reads a value as, if it takes it. */
export function toBoolean(value: unknown): boolean | undefined {
  const word = typeof value === 'string' && value.length <= 5 ? value.toLowerCase() : value;
  if (word === 'yes' || word === 'no') return undefined;
  return isAccepted(word) ? true : isDeclined(word) ? false : undefined;
}

export const booleanRules = [
  builtIn({
    name: 'boolean',
    aliases: ['bool'],
    takes: ['=strict?'],
    gives: 'boolean',
    lane: 'boolean',
    parse: ([strict], { asLaravel }) => ({ strict, takesWords: !asLaravel }),
    read({ value }, { strict, takesWords }) {
      const code = takesWords
        ? js`${value} === "true" || ${value} === "1" || ${value} === "on" ? 1 : ${value} === "false" || ${value} === "0" ? 0 : NaN`
        : js`${value} === "1" ? 1 : ${value} === "0" ? 0 : NaN`;
      return strict ? undefined : { as: 'truth', code };
    },
    precedence: 40,
    passes: (value, { strict, takesWords }) =>
      typeof value === 'boolean' ||
      (!strict && (takesWords ? toBoolean(value) !== undefined : BITS.includes(value))),
    cast: toBoolean,
    jsonSchema: () => ({}),
    message: 'The :attribute field must be either true or false.',
    doc: {
      summary:
        'A boolean, 0 or 1, or `true`, `false`, `on`, `off`, `0`, `1` as text. `:strict` takes only booleans.',
      example: 'boolean',
      passes: 'on',
      fails: 'yes',
    },
  }),
  builtIn({
    name: 'accepted',
    takes: [],
    gives: 'boolean',
    presence: 'required',
    implicit: true,
    precedence: 40,
    passes: isAccepted,
    cast: () => true,
    jsonSchema: (_params, type) => (type === 'boolean' ? { enum: [true] } : undefined),
    message: 'The :attribute field has to be accepted.',
    doc: { summary: 'Given as `true`, `1`, `yes` or `on`.', example: 'accepted', passes: 'yes', fails: 'no' },
  }),
  builtIn({
    name: 'declined',
    takes: [],
    gives: 'boolean',
    presence: 'required',
    implicit: true,
    precedence: 40,
    passes: isDeclined,
    cast: () => false,
    jsonSchema: (_params, type) => (type === 'boolean' ? { enum: [false] } : undefined),
    message: 'The :attribute field has to be declined.',
    doc: {
      summary: 'Given as `false`, `0`, `no` or `off`.',
      example: 'declined',
      passes: 'no',
      fails: 'yes',
    },
  }),
] as const;
