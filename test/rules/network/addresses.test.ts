import { Ajv } from 'ajv';
import formats from 'ajv-formats';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile } from '../../../lib/validator/compile.js';
import { bothWays } from '../../validator/helpers.js';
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
      'http://a.com/#a#b',
      'https://example.com/css?family=Lora|Inter&json={a:`b`}\\^#[1]|{x}',
      'https://example.com/app/[id]/a|b^c',
      'https://example.com/wiki/1939–45/アン・リー/l’eau/«¿€?»/👩‍👧/مه\u200cلقا',
      'redis://:sesame@cache:6379',
      'mongodb://root:@db.my-space:65535',
      'https://kim:a!$&*+,;=~@col·legi.example',
      'http://bücher/',
      'http://例子.xn--p1ai/ü',
    ],
    bad: [
      'example.com',
      'javascript://x',
      'http://',
      'http://a..com',
      'http://a.com:x',
      'https://example.com:65536',
      'http://256.0.2.1',
      'http://192.0.2.1.5',
      'http://example.123',
      'http://xn--a.example',
      'file://host:80/a',
      'http://:@a.com',
      'https://example.com。',
      'https://exa–mple.com',
      'https://example.com/100%',
      'https://example.com/{id}',
      'https://example.com/a\\b',
      'https://example.com/?q="<b>"',
      'https://example.com/a\u00a0b',
      'https://example.com/\u202egnp.exe',
      'https://example.com/\ud800',
      'http://a.com/%z',
      'http://a.com/a b',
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

describe('url', () => {
  const piece = fc.string({
    unit: fc.constantFrom(...'abx019-._:@[]|^`{}#?/\\ é·–', 'xn--', '99999', '%41'),
    maxLength: 6,
  });

  it('takes only what parses, in generated code as in the walk', () => {
    const [generated, walked] = bothWays({ value: 'url' });
    const link = fc.tuple(
      fc.constantFrom('https', 'http', 'redis', 'file'),
      piece,
      fc.constantFrom('.com', '.com:', ''),
      piece,
    );
    const taken = fc.sample(link, { seed: seeded(2), numRuns: 7000 }).flatMap(([scheme, ...rest]) => {
      const value = `${scheme}://${rest.join('')}`;
      const { valid } = walked.validateSync({ value });
      expect([value, generated.validateSync({ value }).valid]).toEqual([value, valid]);
      return valid ? [value] : [];
    });
    expect(taken.length).toBeGreaterThan(300);
    for (const value of taken) expect(() => new URL(value), value).not.toThrow();
  });

  it('takes whatever a browser makes of a path, a query and a fragment', () => {
    const schema = compile({ value: 'url:https' });
    const part = fc.string({ unit: 'binary-ascii' }).map((text) => text.replaceAll('%', '%25'));
    const property = fc.property(part, part, part, (path, query, fragment) => {
      const { href } = new URL(`https://example.com/${path}?${query}#${fragment}`);
      return schema.validateSync({ value: href }).valid;
    });
    fc.assert(property, { seed: seeded(3), numRuns: 2000 });
  });

  it.each([
    ['url:https,ftp', 'http://example.com', 'an allowed scheme (https://, ftp://)'],
    ['url', 'htps://example.com', 'a known scheme'],
    ['url:https', 'http://exa mple.com', 'a full URL'],
    ['url:https', 'example.com', 'a full URL'],
  ])('%s says what is wrong with %s', (rules, value, words) => {
    expect(compile({ value: rules }).validateSync({ value }).errors?.first()).toContain(words);
  });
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
