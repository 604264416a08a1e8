import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compareNumbers, isMultiple, toDecimal, toQuantity } from '../../lib/base/decimal.js';
import { seeded } from '../seed.js';

// A number is `units` × 10^-scale, so that big integers give the exact answer.
const number = fc.record({
  units: fc.oneof(fc.bigInt(-40n, 40n), fc.bigInt(10n ** 20n, 10n ** 20n + 9n)),
  scale: fc.integer({ min: 0, max: 22 }),
});
const text = ({ units, scale }) => `${units}e-${scale}`;
const exact = ({ units, scale }) => units * 10n ** BigInt(22 - scale);

it('compares and divides as big integers do', () => {
  const property = fc.property(number, number, (a, b) => {
    expect(Math.sign(compareNumbers(text(a), toQuantity(text(b)))) + 0).toBe(
      Math.sign(Number(exact(a) - exact(b))),
    );
    expect(isMultiple(toDecimal(text(a))!, toDecimal(text(b))!)).toBe(
      b.units !== 0n && exact(a) % exact(b) === 0n,
    );
  });
  fc.assert(property, { seed: seeded(5), numRuns: 3000 });
});

it('does not round a bound to the nearest double', () => {
  expect(compareNumbers(0.3, toQuantity('0.30000000000000001'))).toBeLessThan(0);
  expect(compareNumbers(0.3, toQuantity('0.30000000000000000'))).toBe(0);
});
