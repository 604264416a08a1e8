import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile, Rule, type FieldRules, type RuleSet } from '../../lib/core.js';
import { builtInRules } from '../../lib/rules/index.js';
import { acceptor, TARGETS } from './ajv.js';
import { seeded } from '../seed.js';

/** Rules for one JSON type, canonical values on both sides of them, and a value of another type. */
interface Family {
  type: FieldRules;
  extras: string[];
  values: unknown[];
  wrong: unknown;
}

const SIZES = ['min:2', 'max:3', 'between:1,4', 'size:2', 'min:1.5', 'gt:1', 'gte:2', 'lt:4', 'lte:3'];
const NUMBER = [
  ...SIZES,
  'in:1,2,12',
  'not_in:2',
  'multiple_of:2',
  'multiple_of:0.1',
  'digits:2',
  'max_digits:1',
];
const TEXT = [
  ...SIZES,
  ...[
    'alpha',
    'alpha:ascii',
    'alpha_num:ascii',
    'alpha_dash:ascii',
    'ascii',
    'lowercase',
    'uppercase',
    'base64',
  ],
  ...['in:ab,12,é', 'not_in:ab', 'regex:/^a/', 'regex:/^A/i', 'regex:/^.$/u', 'not_regex:/b/', 'digits:2'],
  ...['starts_with:a', 'ends_with:b', 'digits_between:1,3', 'json'],
];
const WORDS = ['a', 'ab', 'AB', 'abc', 'a-b', 'abcd', 'a b c', '12', '007', 'é', '😀', '😀😀', 'YQ=='];
const format = (type: string, ...values: string[]): Family => ({
  type,
  extras: ['max:20', 'lowercase'],
  values: [...values, 'nonsense'],
  wrong: [1],
});

const FAMILIES: Family[] = [
  { type: 'string', extras: TEXT, values: WORDS, wrong: 7 },
  {
    type: 'alpha_num',
    extras: TEXT.filter((rule) => !rule.startsWith('in:')),
    values: [...WORDS, 12, 123],
    wrong: [1],
  },
  { type: 'integer', extras: NUMBER, values: [-1, 0, 1, 2, 3, 4, 12], wrong: 1.5 },
  { type: 'numeric', extras: NUMBER, values: [-1, 0, 0.3, 1, 1.5, 2, 3, 12], wrong: 'x' },
  { type: 'decimal:0,2', extras: SIZES, values: [1, 1.5, 2, 2.125, '2.50', '30'], wrong: [1] },
  {
    type: 'bigint',
    extras: [...SIZES, 'in:3,9007199254740993'],
    values: [1, 2, '3', '9007199254740993'],
    wrong: 1.5,
  },
  { type: 'boolean', extras: ['accepted', 'declined', 'in:1'], values: [true, false], wrong: 'x' },
  { type: 'in:a,b', extras: ['string', 'max:1', 'not_in:b'], values: ['a', 'b', 'c'], wrong: 'c' },
  { type: Rule.in([1, 2.5, 'a']), extras: ['not_in:1', 'max:1'], values: [1, 2, 2.5, 'a'], wrong: 3 },
  { type: Rule.enum({ A: 0, B: 1 }), extras: ['integer', 'not_in:1'], values: [0, 1, 2], wrong: 2 },
  { type: Rule.anyOf(['integer|min:2', 'email']), extras: [], values: [1, 2, 'a@example.com'], wrong: [1] },
  {
    type: 'array',
    extras: [...SIZES, 'in:a,b', 'contains:a'],
    values: [[], ['a'], ['a', 'b'], ['a', 'c']],
    wrong: 1,
  },
  {
    type: 'object',
    extras: [...SIZES, 'array_keys:a,b', 'required_array_keys:a'],
    values: [{}, { a: 1 }, { a: 1, b: 2 }, { b: 1, c: 2 }],
    wrong: 1,
  },
  format('email', 'kim@example.com', 'A.b+c@mail.example.com'),
  format('url', 'https://example.com', 'https://example.com/a?b=c#d'),
  format('uuid', '0190a6f2-7c1e-7b3a-8c4d-1e2f3a4b5c6d'),
  format('ulid', '01ARZ3NDEKTSV4RRFFQ69G5FAV', '01arz3ndektsv4rrffq69g5fav'),
  format('ip', '192.0.2.1', '2001:db8::1'),
  format('mac_address', '00:1A:2b:3c:4d:5e', '001a.2b3c.4d5e'),
  format('hex_color', '#abc', '#AABBCCDD'),
  format('date', '2026-01-05', '2026-01-05T10:00:00Z', '2026-01-05T10:00:00.5+02:00'),
  format('date_format:Y-m-d', '2026-01-05'),
];

const PRESENCE = [
  ...[
    'required',
    'required',
    'nullable',
    'sometimes|required',
    'present',
    'present|nullable',
    'filled',
    'bail',
  ],
  ...[
    'required_if:flag,true',
    'required_with:flag|nullable',
    'exclude_if:flag,true|required',
    'prohibited_if:flag,true',
  ],
];

/** Where a field stands: its rules there, and an input that holds a value there. */
const PLACES: { rules: (field: FieldRules) => RuleSet; input: (value: unknown) => object }[] = [
  { rules: (a) => ({ a }), input: (a) => ({ a }) },
  { rules: (b) => ({ 'a.b': b }), input: (b) => (b === undefined ? {} : { a: { b, extra: 1 } }) },
  {
    rules: (b) => ({ a: 'nullable|object', 'a.b': b }),
    input: (b) => ({ a: b === undefined ? null : { b } }),
  },
  { rules: (item) => ({ 'a.*': item }), input: (item) => ({ a: item === undefined ? [] : [item, item] }) },
  { rules: (b) => ({ a: 'required|array', 'a.*.b': b }), input: (b) => ({ a: [{ b }] }) },
  { rules: (item) => ({ a: 'object', 'a.*': item }), input: (key) => ({ a: { key } }) },
  { rules: (item) => ({ 'a.1': item }), input: (item) => ({ a: item === undefined ? [0] : [0, item] }) },
];

const cases = fc.constantFrom(...FAMILIES).chain((family) =>
  fc.record({
    family: fc.constant(family),
    extras: fc.shuffledSubarray(family.extras, { maxLength: Math.min(2, family.extras.length) }),
    presence: fc.constantFrom(...PRESENCE),
    place: fc.constantFrom(...PLACES),
    unknown: fc.constantFrom('strip', 'reject', 'keep'),
  }),
);

const asJson = (value: unknown) =>
  JSON.parse(JSON.stringify(value, (_key, part) => (typeof part === 'bigint' ? Number(part) : part)));

describe.each(TARGETS)('%s, judged by Ajv', (target) => {
  it('accepts the canonical JSON that the rules accept, and their output, but no value of another type', () => {
    let accepted = 0;
    let refused = 0;
    const property = fc.property(cases, ({ family, extras, presence, place, unknown }) => {
      const schema = compile(
        { flag: 'boolean', ...place.rules([presence, family.type, extras].flat()) },
        { unknown },
      );
      const input = acceptor(schema.toJsonSchema({ target }), target);
      const output = acceptor(schema.toJsonSchema({ target, io: 'output' }), target);

      for (const value of [...family.values, null, undefined]) {
        for (const flag of [true, false, undefined]) {
          const data = asJson({ flag, ...place.input(value) });
          const result = schema.validateSync(data);
          if (!result.valid) continue;
          accepted++;
          expect(input(data), JSON.stringify([data, input.schema])).toBe(true);
          expect(output(asJson(result.data)), JSON.stringify([data, output.schema])).toBe(true);
        }
      }
      // An excluded field takes anything, and OpenAPI 3.0 has no tuples.
      if (presence.startsWith('exclude') || (target === 'openapi-3.0' && place === PLACES.at(-1))) return;
      refused++;
      expect(input(place.input(family.wrong)), JSON.stringify(input.schema)).toBe(false);
    });
    fc.assert(property, { seed: seeded(20260105), numRuns: 250 });
    expect(accepted).toBeGreaterThan(1000);
    expect(refused).toBeGreaterThan(150);
  });

  it("is a valid schema for every rule's own example", () => {
    for (const { doc } of builtInRules) {
      if (doc) acceptor(compile({ value: doc.example }).toJsonSchema({ target }), target);
    }
  });
});
