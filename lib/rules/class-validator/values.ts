import { isNumeric } from '../../base/decimal.js';
import { builtIn } from '../../definition/rule.js';

export const valueRules = [
  builtIn({
    name: 'not_empty',
    takes: [],
    passes: (value) => value !== '' && value !== null,
    inline: () => true,
    jsonSchema: (_params, type) => (type === 'string' ? { minLength: 1 } : {}),
    message: 'The :attribute field cannot be empty.',
    doc: {
      summary:
        'Neither `null` nor, under `blank: \'value\'`, `""`. Unlike `filled`, it takes `" "`, `[]` and `{}`.',
      example: 'not_empty',
      passes: [],
      fails: null,
    },
  }),
  builtIn({
    name: 'not_null',
    takes: [],
    passes: (value) => value !== null,
    inline: () => true,
    jsonSchema: () => ({}),
    message: 'The :attribute field needs a value.',
    doc: { summary: 'Any value but `null`.', example: 'not_null', passes: false, fails: null },
  }),
  builtIn({
    name: 'whole',
    takes: [],
    gives: 'text',
    lastResort: true,
    passes: (value) => isNumeric(value) && Number.isInteger(Number(value)),
    inline: ({ lane }) => lane === 'integer' || undefined,
    jsonSchema: (_params, type) => (type === 'string' ? undefined : { multipleOf: 1 }),
    message: 'The :attribute field must be a whole number.',
    doc: {
      summary:
        'A number with no fraction. Unlike `integer`, it takes those past 2^53, which JSON may have rounded.',
      example: 'numeric|whole',
      passes: 1e21,
      fails: 4.2,
    },
  }),
  builtIn({
    name: 'strict_in',
    takes: ['text+'],
    parse: (texts, _field, payload) => (payload as readonly unknown[] | undefined) ?? texts,
    passes: (value, members) => members.includes(value),
    jsonSchema: (members) =>
      members.every((member) => ['string', 'number', 'boolean'].includes(typeof member)) && members.length > 0
        ? { enum: [...new Set(members)] }
        : undefined,
    message: 'The :attribute field must be one of: :values.',
    doc: {
      summary: 'As `in`, but `1` is not `"1"`. `Rule.strictIn()` takes a list of any values, or an enum.',
      example: 'strict_in:1,2',
      passes: '1',
      fails: 1,
    },
  }),
] as const;
