import { expect, it } from 'vitest';
import { outcome } from '../validator/helpers.js';

// Each of these comes out as 0.1.
const [BELOW, ABOVE] = ['0.099999999999999999999', '0.100000000000000000001'];

it.each([
  [{ a: 'numeric|gt:0.1' }, { a: ABOVE }, 'a:gt'],
  [{ a: 'numeric|lt:0.1' }, { a: BELOW }, 'a:lt'],
  [{ a: 'numeric|gte:0.1' }, { a: BELOW }, 'a:gte'],
  [{ a: 'numeric|gt:0' }, { a: '1e-400' }, 'a:gt'],
  [{ a: 'latitude|gt:b', b: 'latitude' }, { a: ABOVE, b: 0.1 }, 'a:gt'],
  [{ a: 'numeric|lt:b', b: 'numeric' }, { a: 0.1, b: ABOVE }, 'a:lt'],
  [{ a: 'numeric|lt:b.*', 'b.*': 'numeric' }, { a: BELOW, b: [ABOVE] }, 'a:lt'],
  [{ a: 'numeric|not_in:0.1' }, { a: ABOVE }, 'a:not_in'],
  [{ a: 'latitude|not_in:0.1' }, { a: ABOVE }, 'a:not_in'],
  [{ a: 'numeric|different:b', b: 'numeric' }, { a: ABOVE, b: BELOW }, 'a:different'],
  [{ a: 'array|distinct', 'a.*': 'numeric' }, { a: [ABOVE, 0.1] }, 'a:distinct'],
  [{ a: 'required_if:b,0.1', b: 'numeric' }, { b: ABOVE }, 'a:required_if'],
  [{ a: 'required_when:b,>=,0.1', b: 'numeric' }, { b: BELOW }, 'a:required_when'],
])('%j also holds for the number that comes out of %j', async (rules, input, failure) => {
  expect(await outcome(rules, input)).toEqual({ failed: [failure] });
});

it('compares text that stays text by its digits alone', async () => {
  const input = { a: ABOVE, b: BELOW };
  expect(await outcome({ a: 'decimal:21|gt:0.1|gt:b', b: 'decimal:21' }, input)).toEqual({ data: input });
});
