import { describe, expect, it } from 'vitest';
import { bothWays } from '../validator/helpers.js';

describe.each(['alpha', 'alpha_num', 'alpha_dash'])('%s', (rules) => {
  const verdicts = (value: string) =>
    bothWays({ value: rules }).map((schema) => schema.validateSync({ value }).valid);

  it.each(['مه\u200cلقا', 'ශ්\u200dරී', 'অ্\u200dযা', 'र्\u200dय', 'മോഹന്\u200d'])(
    'takes the joiner in %j',
    (name) => {
      expect(verdicts(name)).toEqual([true, true]);
    },
  );

  it.each(['\u200c', '\u200cمه', 'مه\u200c', 'مه\u200c\u200cلقا', 'ad\u200dmin', 'مه\u200bلقا', 'م ه'])(
    'refuses %j, which no spelling needs',
    (name) => {
      expect(verdicts(name)).toEqual([false, false]);
    },
  );
});
