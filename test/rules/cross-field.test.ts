import fc from 'fast-check';
import { expect, it } from 'vitest';
import { outcome } from '../validator/helpers.js';
import { seeded } from '../seed.js';

const failures = async (rules, input) => (await outcome(rules, input)).failed ?? [];

it('a * means any row where the field has none', async () => {
  const rules = { note: 'required_if:items.*.gift,true' };
  expect(await failures(rules, { items: [{ gift: false }, { gift: true }] })).toEqual(['note:required_if']);
  expect(await failures(rules, { items: [{ gift: false }] })).toEqual([]);
});

it('a condition sees defaults and the words of a boolean', async () => {
  expect(await failures({ kind: 'default:firm', vat: 'required_if:kind,firm' }, {})).toEqual([
    'vat:required_if',
  ]);
  const rules = { gift: 'boolean', note: 'required_if:gift,true' };
  expect(await failures(rules, { gift: 'on' })).toEqual(['note:required_if']);
  expect(await failures(rules, { gift: 'false' })).toEqual([]);
});

it.each([
  ['<,18', 17, 18],
  ['<=,18', '18', '18.5'],
  ['>,18', 19, 'old'],
  ['>=,18', 18, undefined],
  ['=,18', '18.0', 19],
  ['!=,18', 19, ''],
])('required_when:age,%s', async (comparison, holds, holdsNot) => {
  const rules = { 'rows.*.parent': `required_when:rows.*.age,${comparison}` };
  expect(await failures(rules, { rows: [{ age: holdsNot }, { age: holds }] })).toEqual([
    'rows.1.parent:required_when',
  ]);
});

it('a group reports once on each field, row by row', async () => {
  const rule = 'exactly_one_of:r.*.at,r.*.all_day?';
  const rules = { 'r.*.at': rule, 'r.*.all_day?': `boolean|${rule}` };
  const r = [{ at: 0, 'all_day?': 'off' }, { at: [], 'all_day?': false }, { 'all_day?': true }];
  expect(await failures(rules, { r })).toEqual(['r.1.at:exactly_one_of', 'r.1.all_day?:exactly_one_of']);
});

it('in_array searches its own row where the paths agree, and all of its last list', async () => {
  const orders = [
    { pick: 1, options: [1] },
    { pick: 1, options: [2] },
  ];
  expect(await failures({ 'orders.*.pick': 'in_array:orders.*.options.*' }, { orders })).toEqual([
    'orders.1.pick:in_array',
  ]);
  const nodes = [
    { id: 1, parent: 2 },
    { id: 2, parent: 3, extra: { id: 3 } },
  ];
  expect(await failures({ 'nodes.*.parent': 'in_array:nodes.*.id' }, { nodes })).toEqual([
    'nodes.1.parent:in_array',
  ]);
});

it('same compares containers by content', async () => {
  expect(await failures({ a: 'same:b' }, { a: { x: [1], y: 2 }, b: { y: 2, x: [1] } })).toEqual([]);
  expect(await failures({ a: 'same:b' }, { a: { x: [1] }, b: { x: ['1'] } })).toEqual(['a:same']);
});

it('distinct tells apart numbers that share a double', async () => {
  expect(await failures({ '*': 'distinct' }, ['9007199254740993', '9007199254740992'])).toEqual([]);
  expect(await failures({ '*': 'distinct' }, ['9007199254740993', '09007199254740993'])).toHaveLength(2);
});

it('distinct marks exactly the values that repeat, in lists of any length', async () => {
  const item = fc.oneof(
    fc.integer({ min: -300, max: 300 }),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.stringMatching(/^[a-f]{1,3}$/),
    fc.boolean(),
  );
  const property = fc.asyncProperty(fc.array(item, { maxLength: 200, size: 'max' }), async (list) => {
    const repeats = list.flatMap((value, index) =>
      list.indexOf(value) === list.lastIndexOf(value) ? [] : `${index}:distinct`,
    );
    expect(await failures({ '*': 'distinct:strict' }, list)).toEqual(repeats);
  });
  await fc.assert(property, { seed: seeded(8), numRuns: 200 });
});

it('100,000 rows cost no more for looking at a large field', async () => {
  const ids = Array.from({ length: 100_000 }, (_, index) => index);
  const rules = { 'ids.*': 'distinct|in_array:known.*|lt:limit|prohibits:blank', known: 'array' };
  const input = { ids: [...ids, 5], known: ids, limit: '9'.repeat(500_000), blank: ' '.repeat(500_000) };
  expect(await failures(rules, input)).toEqual(['ids.5:distinct', 'ids.100000:distinct']);
});
