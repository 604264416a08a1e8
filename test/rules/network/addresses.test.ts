import { Ajv } from 'ajv';
import formats from 'ajv-formats';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile } from '../../../lib/validator/compile.js';
import { accepts } from '../accepts.js';
import { seeded } from '../../seed.js';

const V4 = '9b2e6f0a-51c3-4d78-a6e4-0c7d3f8b1a25';
const NIL = '00000000-0000-0000-0000-000000000000';

describe.each([
  {
    rules: 'url',
    good: [
      'HTTPS://example.com.',
      'http://u:p@localhost:80/a%20b?c[]=1#d/e',
      'http://[::1]/',
      'https://example.org/हिन्दी?q=ที่#தமிழ்',
      's3://b_1',
      'http://例子.xn--p1ai/ü',
    ],
    bad: [
      'example.com',
      'javascript://x',
      'http://',
      'http://a..com',
      'http://a.com:x',
      'http://a.com/%z',
      'http://a.com/a b',
      'http://a.com/#a#b',
      'http://a.com\n',
      'http://<b>.com',
      'http://a:b:c@d.com',
      'http://[::g]',
      'http://a.com\\@b.com',
      5,
    ],
  },
  {
    rules: 'url:HTTPS, my.app',
    good: ['https://example.com', 'my.app://open'],
    bad: ['http://example.com', 'myxapp://open'],
  },
  { rules: 'ip', good: ['192.0.2.1', '::ffff:192.0.2.1'], bad: ['fe80::1%eth0', '192.0.2.1/24', 3221225985] },
  { rules: 'ipv4', good: ['0.0.0.0'], bad: ['::1', '192.0.02.1', '192.0.2'] },
  { rules: 'ipv6', good: ['::', '2001:DB8::1'], bad: ['192.0.2.1', '[::1]', '1::2::3'] },
  {
    rules: 'mac_address',
    good: ['00:00:5E:00:53:01', '00-00-5e-00-53-01', '0000.5e00.5301'],
    bad: ['00:00-5e:00:53:01', '00005e005301'],
  },
  {
    rules: 'uuid',
    good: [V4, V4.toUpperCase(), NIL],
    bad: [`${V4}\n`, V4.replaceAll('-', ''), `{${V4}}`, [V4]],
  },
  {
    rules: 'uuid:4',
    good: [V4, `{${V4}}`, `urn:uuid:${V4}`, V4.replaceAll('-', '')],
    bad: [NIL, V4.replace('-a6', '-c6'), V4.replace('-4d', '-7d'), `${V4}\n`],
  },
  { rules: 'uuid:nil', good: [NIL], bad: [V4] },
  { rules: 'uuid:max', good: [NIL.replaceAll('0', 'F')], bad: [NIL] },
  {
    rules: 'ulid',
    good: ['7zzzzzzzzzzzzzzzzzzzzzzzzz'],
    bad: ['8'.padEnd(26, '0'), '0'.padEnd(26, 'U'), '0'.repeat(25)],
  },
])('$rules', ({ rules, good, bad }) => {
  it('takes what is well formed and nothing else', () => {
    expect([...good, ...bad].filter((value) => accepts(rules, value))).toEqual(good);
  });
});

it.each(['uuid:four', 'url:https://', 'ip:4'])('refuses the definition %s', (rules) => {
  expect(() => compile({ value: rules })).toThrow(/value/);
});

it('gives a verdict on a megabyte of near misses', () => {
  const long = (unit: string) => unit.repeat(2 ** 20 / unit.length);
  const texts = ['a', 'a.', 'é', ':1', '(', '"', '\\', ' ', '@', '%a', '/', '{'].flatMap((unit) => [
    `x${long(unit)}@example.com\0`,
    `x@${long(unit)}\0`,
    `http://${long(unit)}\0`,
    `http://example.com/${long(unit)}\0`,
  ]);
  for (const rules of [
    'email',
    'email:rfc',
    'email:strict',
    'email:filter',
    'url',
    'ip',
    'uuid:4',
    'mac_address',
  ]) {
    expect(
      texts.some((text) => accepts(rules, text)),
      rules,
    ).toBe(false);
  }
});

it.each([
  ['email', fc.emailAddress()],
  ['url', fc.webUrl({ withQueryParameters: true, withFragments: true })],
  ['ip', fc.oneof(fc.ipV4(), fc.ipV6())],
  ['uuid', fc.uuid()],
  ['ulid', fc.ulid()],
  ['mac_address', fc.constantFrom('00:00:5E:00:53:01', '0000.5e00.5301')],
])('has a JSON Schema for %s that takes what the rule takes', (rules, values) => {
  const schema = compile({ value: rules });
  const described = formats
    .default(new Ajv({ strict: false, validateSchema: false }))
    .compile({ ...schema.toJsonSchema(), $schema: undefined });
  const taken = fc
    .sample(values, { seed: seeded(1), numRuns: 200 })
    .filter((value) => schema.validateSync({ value }).valid);
  expect(taken.length).toBeGreaterThan(100);
  expect(taken.filter((value) => !described({ value }))).toEqual([]);
  expect(described({ value: 'not so' })).toBe(false);
});
