import { js } from '../../base/code.js';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { builtIn, UNREADABLE } from '../../definition/rule.js';
import { parseJson, readJson } from './json.js';

/** These cannot fail and so never speak. */
const silent = { message: '' } as const;

/** Converts text, and the texts of a list, so that it works on either side of `split`. */
function ofText(change: (text: string) => string): (value: unknown) => unknown {
  const one = (value: unknown): unknown => (typeof value === 'string' ? change(value) : value);
  return (value) => (Array.isArray(value) ? value.map(one) : one(value));
}

function split(value: unknown, separator: string): unknown {
  const itemsOf = (text: string): string[] => text.split(separator).map((item) => item.trim());
  if (typeof value === 'string') return value === '' ? [] : itemsOf(value);
  if (!Array.isArray(value)) return value;
  return value.flatMap((item: unknown) => (typeof item === 'string' ? itemsOf(item) : [item]));
}

/** Putting a run of combining marks in order takes quadratic time, and no writing has one this long. */
const PILE_OF_MARKS = /\p{M}{256}/u;

function toNfc(value: unknown): unknown {
  const isPile = (text: unknown): boolean =>
    typeof text === 'string' && text.length >= 256 && PILE_OF_MARKS.test(text);
  return [value].flat().some(isPile) ? UNREADABLE : ofText((text) => text.normalize())(value);
}

export const conversionRules = [
  builtIn({
    ...silent,
    name: 'to_lower',
    takes: [],
    convert: ofText((text) => text.toLowerCase()),
    convertText: (text) => js`${text}.toLowerCase()`,
    doc: { summary: 'Text to lower case.', example: 'to_lower|in:pt', passes: 'PT' },
  }),
  builtIn({
    ...silent,
    name: 'to_upper',
    takes: [],
    convert: ofText((text) => text.toUpperCase()),
    convertText: (text) => js`${text}.toUpperCase()`,
    doc: { summary: 'Text to upper case.', example: 'to_upper|in:PT', passes: 'pt' },
  }),
  builtIn({
    name: 'normalize',
    takes: [],
    convert: toNfc,
    message: 'The :attribute field has too many accents on one letter.',
    doc: {
      summary: 'Text to Unicode NFC. A run of 256 combining marks fails.',
      example: 'normalize|size:1',
      passes: 'e\u0301',
    },
  }),
  builtIn({
    ...silent,
    name: 'split',
    takes: ['text*'],
    gives: 'list',
    // The commas of `split:,` were taken for those between parameters.
    parse(params) {
      const separator = params.length === 0 ? ',' : params.join(',');
      if (separator === '')
        throw new RuleDefinitionError('its separator is empty. To split at "|", write Rule.split(\'|\').');
      return separator;
    },
    convert: split,
    doc: {
      summary:
        'Text to a list of trimmed items, at commas or at the separator (`split:;`). A list of texts is flattened.',
      example: 'split|array|size:2',
      passes: 'a, b',
    },
  }),
  builtIn({
    name: 'parse_json',
    takes: [],
    convert: parseJson,
    variant: (value) => (readJson(value) ? 'exact' : undefined),
    message: {
      '': 'The :attribute field must hold well-formed JSON.',
      exact: 'The :attribute field has more digits than can be kept exactly.',
    },
    doc: {
      summary:
        'JSON text, or a multipart part of type JSON, to its value. It fails where digits before a point would be rounded. Other values stay as they are.',
      example: 'parse_json|array',
      passes: '[1]',
      fails: '[1',
    },
  }),
] as const;
