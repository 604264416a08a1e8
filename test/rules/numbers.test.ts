import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compile } from '../../lib/core.js';
import { seeded } from '../seed.js';
import { outcome } from '../validator/helpers.js';

it.each([
  ['numeric', '40.712775799999997', 40.712775799999996],
  ['latitude', '-40.712775799999997', -40.712775799999996],
  ['longitude', '180.00000000000000000', 180],
  ['numeric|between:0,1', '0.1234567890123456789', 0.12345678901234568],
  ['numeric', '4.0712775799999997e+01', 40.712775799999996],
  ['numeric', '-1e-400', 0],
  ['decimal:0,2', Number.MAX_SAFE_INTEGER, '9007199254740991'],
  ['decimal:0,2', 100000000000000.5, '100000000000000.5'],
  ['decimal:0,2', '41234567890123456.78', '41234567890123456.78'],
  ['decimal:20|min:0.10000000000000000001', '0.10000000000000000001', '0.10000000000000000001'],
])('%s reads %j', async (rules, sent, n) => {
  expect(await outcome({ n: rules }, { n: sent })).toEqual({ data: { n } });
});

it.each([
  ['numeric', '731946280517364821', 'numeric'],
  ['numeric', '9007199254740993.5', 'numeric'],
  ['numeric', '4503599627370497.5', 'numeric'],
  ['numeric', '1e400', 'numeric'],
  ['latitude', '90.00000000000000001', 'latitude'],
  ['longitude', '-180.00000000000000001', 'longitude'],
  ['numeric|max:0.1', '0.10000000000000000001', 'max'],
  ['numeric|min:0.10000000000000000001', '0.10000000000000000002', 'min'],
  ['numeric|multiple_of:3e-20', '0.10000000000000000002', 'multiple_of'],
  ['decimal:0,2', 2 ** 53, 'decimal'],
  ['decimal:0,2', JSON.parse('-41234567890123456.78'), 'decimal'],
])('%s refuses %j', async (rules, n, rule) => {
  expect(await outcome({ n: rules }, { n })).toEqual({ failed: [`n:${rule}`] });
});

it('asks for text where a JSON number has lost its cents', () => {
  expect(compile({ n: 'decimal:0,2' }).validateSync({ n: 1e17 }).errors?.first()).toMatch(/send it as text/);
});

it('reads a double back from any number of its digits past 16', () => {
  const schema = compile({ n: 'numeric' });
  const property = fc.property(
    fc.double({ min: -1e15, max: 1e15, noNaN: true }),
    fc.integer({ min: 17, max: 60 }),
    (n, digits) => {
      expect(schema.validateSync({ n: n.toPrecision(digits) }).data).toEqual({ n: n + 0 });
    },
  );
  fc.assert(property, { seed: seeded(5), numRuns: 1000 });
});
