import fc from 'fast-check';
import validator from 'validator';
import { expect, it } from 'vitest';
import { plainNumber } from '../../lib/base/plain-number.js';
import { isIpAddress } from '../../lib/rules/network/ip.js';
import { bothWays } from '../validator/helpers.js';
import { seeded } from '../seed.js';

const textsOf = (pieces, maxLength) =>
  fc.sample(
    fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join('')),
    { seed: seeded(1), numRuns: 4000 },
  );

const numbers = textsOf([...'0123456789', '0', '.', '.', '-', 'e', ' ', '99999'], 9);

it('a plain number is read as Number reads it, or not at all', () => {
  const read = numbers.filter((text) => !Number.isNaN(plainNumber(text, true)));
  expect(read.length).toBeGreaterThan(500);
  expect(read.map((text) => plainNumber(text, true))).toEqual(read.map(Number));
});

it('IPv4 addresses are those that validator takes', () => {
  const octet = fc.constantFrom(
    '0',
    '1',
    '25',
    '199',
    '255',
    '255',
    '256',
    '01',
    '00',
    '',
    '1000',
    '-1',
    'a',
  );
  const texts = fc
    .sample(fc.array(octet, { minLength: 3, maxLength: 5 }), { seed: seeded(2), numRuns: 4000 })
    .map((all) => all.join('.'));
  const taken = texts.filter((text) => isIpAddress(text, 4));
  expect(taken.length).toBeGreaterThan(20);
  expect(taken).toEqual(texts.filter((text) => validator.isIP(text, 4)));
});

const links = textsOf([...'ab1-./?#:%@_~ []', '.co', '.co', '%2F', 'A', ':80', 'é'], 5).flatMap((rest) => [
  `https://a${rest}`,
  `http://a.co${rest}`,
]);

const joined = (...parts) =>
  fc
    .sample(fc.tuple(...parts.map((options) => fc.constantFrom(...options))), {
      seed: seeded(3),
      numRuns: 4000,
    })
    .map((all) => all.join(''));

const clock = [
  ['00:00', '09:30', '23:59', '24:00', '9:30', '12:60'],
  ['', ':00', ':59', ':60', ':07.5', ':07.'],
];
const moments = joined(['2024-02-29', '2026-02-29', '0000-01-01', '0099-12-31'], ['T', ' ', 't'], ...clock, [
  '',
  '',
  'Z',
  'z',
  '+02:00',
  '-0200',
  '+24:00',
]);
const uuids = joined(
  ['7c9e6679-7425-'],
  [...'147'],
  ['0de-'],
  [...'89aBc7'],
  ['44b-e07fc1f90ae7'],
  ['', '', '0'],
);

it.each([
  ['iso_datetime', moments],
  ['iso_datetime|date', moments],
  ['date_format:Y-m-d H:i,Y-m-d H:i:s', moments],
  ['date_format:H:i,H:i:s', joined(...clock)],
  ['uuid:4', uuids],
  ['integer|min:10', numbers],
  ['numeric|between:0.5,99999', numbers],
  ['numeric|gt:2.5', numbers],
  ['decimal:0,2|max:500', numbers],
  ['decimal:1', numbers],
  ['url', links],
  ['url:https', links],
  ['string|between:2,3', textsOf(['a', '😀', '\ud83d', '\ude00', ' '], 5)],
])('generated code reads text for %s as the walk does', (rules, texts) => {
  const [fast, plain] = bothWays({ a: rules }).map((schema) =>
    texts.map((a) => schema.validateSync({ a }).data?.a),
  );
  expect(plain.filter(Boolean).length).toBeGreaterThan(25);
  expect(fast).toEqual(plain);
});
