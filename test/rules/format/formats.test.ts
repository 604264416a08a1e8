import fc from 'fast-check';
import { COUNTRIES } from 'postal-code-checker';
import { describe, expect, it } from 'vitest';
import { compile, defineRule, RuleDefinitionError } from '../../../lib/core.js';
import { acceptor, TARGETS } from '../../json-schema/ajv.js';
import { accepts } from '../accepts.js';
import { seeded } from '../../seed.js';

function withCheckDigit(start: string): string {
  const sum = [...start]
    .reverse()
    .reduce((all, digit, at) => all + (at % 2 ? +digit : (+digit * 2) % 9 || +digit), 0);
  return start + ((10 - (sum % 10)) % 10);
}

/** `unsaid` is refused for a reason that no JSON Schema can give, such as a check digit. */
const FORMATS: Record<string, { good: unknown[]; bad: unknown[]; unsaid?: string[] }> = {
  iso_datetime: {
    good: ['2026-01-05T09:30:00Z', '2024-02-29t23:59:59.123456-11:30'],
    bad: ['2026-01-05', '2026-01-05T09:30:00', '2026-02-29T09:30:00Z', '0000-01-05T09:30:00Z'],
  },
  object_id: { good: ['65A1F0C2E4B0A7D3C9F81b24'], bad: [`0x${'a'.repeat(22)}`, 'twelve bytes'] },
  phone: {
    good: ['+12025550123', '+6834002'],
    bad: ['12025550123', '+0123456789', '+1 202 555 0123', `+${'1'.repeat(16)}`],
  },
  iban: {
    good: [
      'DE89370400440532013000',
      'gb82 west 1234 5698 7654 32',
      'LY83 0020 4800 0020 1001 2036 1',
      'sd21-2901-0501-2340-01',
    ],
    bad: ['DE89\n370400440532013000', 'GB82 WEſT 1234 5698 7654 32'],
    unsaid: ['DE88370400440532013000', 'XX89370400440532013000'],
  },
  credit_card: {
    good: [
      '4242424242424242',
      '5555-5555-5555-4444',
      '3782 822463 10005',
      '4222222222222',
      ...['506699271828182', '979203000000000', '220000000000000', '50180000000'].map(withCheckDigit),
    ],
    bad: ['5108', 4242424242424242],
    unsaid: ['4242424242424241', '0000000000000000', withCheckDigit('5555555555555')],
  },
  'postal_code:pt,GB': {
    good: ['1100-148', 'SW1A 1AA'],
    bad: ['SW1A\n1AA', 1100],
    unsaid: ['1100', '90210'],
  },
  'postal_code:FR,TR,LT,XK': {
    good: ['98800', '97500', '06420', 'LT-01100'],
    bad: ['9'],
    unsaid: ['0642', 'LT-0110'],
  },
  country: { good: ['PT', 'GB'], bad: ['pt', 'UK', 'PRT', 'ß'] },
  currency: { good: ['EUR', 'JPY', 'XCG', 'ZWG', 'XAU', 'BGN'], bad: ['DEM', 'HRK', 'eur', 'ABC', '€'] },
  locale: {
    good: ['en', 'pt-BR', 'pt_BR', 'es-419', 'zh-Hant-TW', 'de-CH-1996', 'th-u-nu-thai', 'en-x-mine'],
    bad: ['english', 'e', 'en-', 'en US', 'en-US-US', 'en-1---'],
  },
  semver: {
    good: ['0.1.0', '1.0.0-rc.1+B-7.01'],
    bad: ['1.0', 'v1.0.0', '01.0.0', '1.0.0-01', `1.0.0-${'a'.repeat(300)}`],
  },
  jwt: {
    good: ['eyJhbGciOiJIUzI1NiJ9.e30.c2-_', 'eyJhbGciOiJub25lIn0.e30.'],
    bad: ['..', 'a.b', 'a.b.c=', 'Bearer a.b.c'],
  },
  slug: { good: ['a', 'green-tea_2'], bad: ['Tea', '-a', 'a-', 'a--b', 'a b', 'chá'] },
  latitude: { good: [0, -90, 38.72], bad: [90.0001, 'north', true] },
  longitude: { good: [180, -9.14], bad: [-180.5, '9,14', [1]] },
  printable: {
    good: ['a\tb\r\nc', '👩‍👧 हिन्दी'],
    bad: ['a\0', '\x1b[0m', 'a\x7f', 'a\x85', 'a\ud83d', '\ude00a', 5],
  },
};

describe.each(Object.entries(FORMATS))('%s', (rule, { good, bad, unsaid = [] }) => {
  const rules = { value: `required|${rule}` };
  const schema = compile(rules);

  it('hands over what is well formed, and refuses the rest', () => {
    expect(good.map((value) => schema.validateSync({ value }).data?.value)).toEqual(good);
    expect([...bad, ...unsaid].filter((value) => accepts(rule, value))).toEqual([]);
  });

  it.each(TARGETS)('has a schema with which Ajv agrees, in %s', (target) => {
    const ajv = acceptor(schema.toJsonSchema({ target }), target);
    expect([...good, ...bad].filter((value) => ajv({ value }))).toEqual(good);
  });

  it('agrees with Ajv on slips of the hand', () => {
    const ajv = acceptor(schema.toJsonSchema());
    const slip = fc.tuple(fc.nat(), fc.constantFrom(...'019azAZx-_.+: \n\0é', ''), fc.nat(2));
    const property = fc.property(
      fc.constantFrom(...good),
      fc.array(slip, { maxLength: 3 }),
      (start, slips) => {
        let text = String(start);
        for (const [place, char, cut] of slips) {
          const at = place % (text.length + 1);
          text = text.slice(0, at) + char + text.slice(at + cut);
        }
        const value = typeof start === 'number' ? Number(text) || 0 : text;
        fc.pre(!/^[\s\0]*$/.test(text));
        const { valid } = schema.validateSync({ value });
        if (valid || unsaid.length === 0) expect(ajv({ value })).toBe(valid);
      },
    );
    fc.assert(property, { seed: seeded(7), numRuns: 1500 });
  });

  it('gives way to a custom rule of the same name', () => {
    const name = rule.split(':')[0];
    const own = defineRule({ name, passes: (value) => value === '!', message: 'Mine.' });
    const custom = compile(rules, { rules: [own], locale: 'de' });
    expect(custom.validateSync({ value: '!' }).data).toEqual({ value: '!' });
    expect(custom.validateSync({ value: good[0] }).errors?.first()).toBe('Mine.');
  });
});

it('takes the sample postal codes of every country that has them', () => {
  const samples = Object.entries(COUNTRIES).flatMap(([country, { example }]) =>
    example.map((code) => [country, code]),
  );
  expect(new Set(samples.map(([country]) => country)).size).toBeGreaterThan(170);
  expect(samples.filter(([country, code]) => !accepts(`postal_code:${country}`, code))).toEqual([]);
});

it('takes a coordinate as text, and measures it as a number', () => {
  const schema = compile({ lat: 'latitude|min:36.9', lng: 'longitude' });
  expect(schema.validateSync({ lat: '38.72', lng: '-9.14' }).data).toEqual({ lat: 38.72, lng: -9.14 });
  expect(schema.validateSync({ lat: '12' }).errors?.first()).toMatch(/at least 36.9\.$/);
});

it.each(['postal_code', 'postal_code:UK', 'postal_code:HK', 'postal_code:PRT', 'postal_code:constructor'])(
  'refuses the definition %s',
  (value) => {
    expect(() => compile({ value })).toThrow(RuleDefinitionError);
  },
);
