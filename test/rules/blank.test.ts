import { describe, expect, it } from 'vitest';
import { outcome } from '../validator/helpers.js';

describe.each(['\u00a0', '\u3000', '\u2003\u202f', '\u3000 \t', '\f', '\ufeff', '\u200b', '\u3164'])(
  '%j',
  (a) => {
    it.each(['required', 'required|string', 'required|string|max:9', 'filled', 'required_without:b'])(
      'fails %s',
      async (rules) => {
        expect(await outcome({ a: rules }, { a })).toEqual({ failed: [`a:${rules.split(/[|:]/)[0]}`] });
      },
    );

    it('is blank for every other rule too', async () => {
      const rules = { a: 'nullable|email', b: 'required_with:a', c: 'prohibited', d: 'integer|default:1' };
      const { data } = await outcome(rules, { a, c: a, d: a });
      expect(data).toMatchObject({ a: null, d: 1 });
    });
  },
);

it('keeps text that only starts with such a space', async () => {
  expect(await outcome({ a: 'required|string' }, { a: '\u3000山田' })).toEqual({ data: { a: '\u3000山田' } });
});
