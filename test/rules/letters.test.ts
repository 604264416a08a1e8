import { describe, expect, it } from 'vitest';
import { bothWays, outcome } from '../validator/helpers.js';

describe.each(['alpha', 'alpha_num', 'alpha_dash'])('%s', (rules) => {
  const verdicts = (value: string) =>
    bothWays({ value: rules }).map((schema) => schema.validateSync({ value }).valid);

  it.each(['مه\u200cلقا', 'ශ්\u200dරී', 'অ্\u200dযা', 'र्\u200dय', 'മോഹന്\u200d'])(
    'takes the joiner in %j',
    (name) => {
      expect(verdicts(name)).toEqual([true, true]);
    },
  );

  it.each(['\u200cمه', 'مه\u200c', 'مه\u200c\u200cلقا', 'ad\u200dmin', 'مه\u200bلقا', 'م ه'])(
    'refuses %j, which no spelling needs',
    (name) => {
      expect(verdicts(name)).toEqual([false, false]);
    },
  );

  it('takes a lone joiner for blank text, which does not come out', async () => {
    const input = { value: '\u200c' };
    expect(await outcome({ value: rules }, input)).toEqual({ data: {} });
    expect(await outcome({ value: `required|${rules}` }, input)).toEqual({ failed: ['value:required'] });
    expect(await outcome({ value: rules }, input, { blank: 'value' })).toEqual({
      failed: [`value:${rules}`],
    });
  });
});
