import { textOf } from '../../base/values.js';
import { builtIn } from '../../definition/rule.js';
import { parsePlainPattern } from './plain-pattern.js';

const HEX_COLOR = /^#(?:[0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})$/;

/** The last group of canonical Base64: the bits that its padding leaves over are zero. */
const BASE64_END = /^(?:[^=]{4}|[^=]{2}[AEIMQUYcgkosw048]=|[^=][AQgw]==)$/;

/** Outside a bare `lite`, every pattern comes as a payload: ../families/extras.ts has translated it. */
function toPattern([text]: readonly string[], _field: unknown, payload: unknown): RegExp {
  // With `g` or `y`, a pattern remembers where it stopped and would carry that to the next value.
  return payload instanceof RegExp
    ? new RegExp(payload.source, payload.flags.replace(/[gy]/g, ''))
    : parsePlainPattern(text);
}

/** JSON Schema's patterns have no flags and are read in Unicode mode. */
function portableSource({ source, flags, unicode }: RegExp): string | undefined {
  // Without `u`, a dot or a negated class counts halves of a character, so its verdicts would differ.
  if (/[^u]/.test(flags) || (!unicode && /(?<!\\)\.(?![*+])|\[\^|\\[DSW]|[^ -~]/.test(source)))
    return undefined;
  try {
    return new RegExp(source, 'u').source;
  } catch {
    return undefined;
  }
}

function matches(value: unknown, pattern: RegExp): boolean | undefined {
  const text = textOf(value);
  try {
    return text === undefined ? undefined : pattern.test(text);
  } catch {
    // The pattern ran out of stack on a long text, which passes neither `regex` nor `not_regex`.
    return undefined;
  }
}

function isJson(value: unknown): boolean {
  if (typeof value !== 'string') return value === true || Number.isFinite(value);
  try {
    JSON.parse(value);
    return true;
  } catch {
    return false;
  }
}

export const syntaxRules = [
  builtIn({
    name: 'regex',
    takes: ['raw'],
    gives: 'text',
    parse: toPattern,
    passes: (value, pattern) => matches(value, pattern) === true,
    jsonSchema(pattern) {
      const source = portableSource(pattern);
      return source === undefined ? undefined : { pattern: source };
    },
    message: 'The :attribute field is not in the expected format.',
    doc: {
      summary:
        'Matches a pattern: bare, or as in PHP, with any of its delimiters and with flags after or inside it. One that holds a pipe goes in an array.',
      example: 'regex:/^[a-z]+$/i',
      passes: 'Abc',
      fails: 'a1',
    },
  }),
  builtIn({
    name: 'not_regex',
    takes: ['raw'],
    gives: 'text',
    parse: toPattern,
    passes: (value, pattern) => matches(value, pattern) === false,
    message: 'The :attribute field is in a format that is not allowed.',
    doc: { summary: 'Does not match a pattern.', example: 'not_regex:/\\d/', passes: 'abc', fails: 'a1' },
  }),
  builtIn({
    name: 'json',
    takes: [],
    gives: 'scalar',
    passes: isJson,
    message: 'The :attribute field must hold well-formed JSON.',
    doc: {
      summary: 'JSON as text. It is not parsed for the output.',
      example: 'json',
      passes: '[1]',
      fails: '[1,]',
    },
  }),
  builtIn({
    name: 'base64',
    takes: [],
    gives: 'string',
    passes: (value) =>
      typeof value === 'string' &&
      value.length % 4 === 0 &&
      !/[^A-Za-z0-9+/=]|=[^]{2}/.test(value) &&
      BASE64_END.test(value.slice(-4)),
    jsonSchema: () => ({ pattern: '^[A-Za-z0-9+/]+={0,2}$' }),
    message: 'The :attribute field must be encoded in Base64.',
    doc: { summary: 'Canonical Base64, padding included.', example: 'base64', passes: 'aGk=', fails: 'aGk' },
  }),
  builtIn({
    name: 'hex_color',
    takes: [],
    gives: 'string',
    passes: (value) => typeof value === 'string' && HEX_COLOR.test(value),
    jsonSchema: () => ({ pattern: HEX_COLOR.source }),
    message: 'The :attribute field must be a colour such as #1a2b3c.',
    doc: {
      summary: '`#` and 3, 4, 6 or 8 hex digits.',
      example: 'hex_color',
      passes: '#1a2b3c',
      fails: '1a2b3c',
    },
  }),
] as const;
