import { describe, expect, it, vi } from 'vitest';
import {
  compile,
  Rule,
  RuleDefinitionError,
  type CompileOptions,
  type FieldRules,
  type RuleSet,
} from '../../lib/core.js';
import { builtInRules } from '../../lib/rules/index.js';
import { splitParams } from '../../lib/syntax/params.js';

/** The output, or each failure as `path:rule`. */
async function outcome(ruleSet: RuleSet, input: unknown, options?: CompileOptions) {
  const { data, errors } = await compile(ruleSet, options).validate(input);
  return errors ? errors.issues.map(({ path, rule }) => `${path}:${rule}`) : data;
}

const one = (rules: FieldRules, a: unknown) => outcome({ a: rules }, { a });

describe('the builders of string rules', () => {
  const needsMore = [
    'exists',
    'unique',
    'password',
    'enum',
    'can',
    'dimensions',
    'current_password',
    'active_url',
  ];
  const builders = Rule as unknown as Record<string, (...params: string[]) => FieldRules>;

  it.each(builtInRules.filter(({ name }) => !needsMore.includes(name)))(
    '$name does as its string does',
    async (rule) => {
      const { example, passes, fails, with: others } = rule.doc!;
      const built = example.split('|').map((token) => {
        const [, name, text] = /^(\w+)(?::(.*))?$/.exec(token)!;
        const params = text === undefined ? [] : /regex|default/.test(name) ? [text] : splitParams(text);
        return builders[name.replace(/_(.)/g, (_, letter) => letter.toUpperCase())](...params);
      });
      for (const value of [passes, fails]) {
        const input = { ...others, value };
        expect(await outcome({ value: built as FieldRules }, input)).toEqual(
          await outcome({ value: example }, input),
        );
      }
    },
  );

  it('keeps commas and pipes inside an argument', async () => {
    expect(await one(Rule.startsWith('a,b|c'), 'a,b|cd')).toEqual({ a: 'a,b|cd' });
    expect(await one(Rule.startsWith('a,b|c'), 'ab')).toEqual(['a:starts_with']);
  });

  it('takes dates, lists and a trailing undefined', async () => {
    const after = ['date', Rule.after(new Date('2026-01-05T12:00:00Z'))];
    expect(await one(after, '2026-01-05T11:59:59Z')).toEqual(['a:after']);
    expect(await one(after, '2026-01-05T12:00:01Z')).toEqual({ a: new Date('2026-01-05T12:00:01Z') });
    expect(await one(Rule.array(['x', 'y']), { z: 1 })).toEqual(['a:array']);
    expect(await one(Rule.alpha(undefined), 'é')).toEqual({ a: 'é' });
  });

  it('refuses a parameter that is missing or no number', () => {
    expect(() => compile({ a: Rule.min(NaN) })).toThrow(/Field "a", rule "min"/);
    expect(() => compile({ a: Rule.max(undefined as never) })).toThrow(RuleDefinitionError);
    expect(() => Rule.startsWith(undefined as never, 'a')).toThrow('undefined');
  });
});

describe('members', () => {
  enum Level {
    Low,
    High,
  }
  enum Mixed {
    A = 'B',
    B = 'A',
    Half = 0.5,
  }

  it('gives the member that matched', async () => {
    expect(await one(Rule.in([1, 'a,b']), '1')).toEqual({ a: 1 });
    expect(await one(Rule.in(1, 'a,b'), 'a,b')).toEqual({ a: 'a,b' });
    expect(await one(['array', Rule.in(new Set([1, 2]))], ['2', 1])).toEqual({ a: [2, 1] });
    expect(await one(Rule.in([]), 'a')).toEqual(['a:in']);
    expect(await one(Rule.notIn([1]), '1')).toEqual(['a:not_in']);
    expect(() => Rule.in([undefined as never])).toThrow(RuleDefinitionError);
  });

  it('takes the values of an enum, never its names', async () => {
    expect(await one(Rule.enum(Level), '0')).toEqual({ a: Level.Low });
    expect(await one(Rule.enum(Level), 'Low')).toEqual(['a:enum']);
    expect(await one(['array', Rule.enum(Mixed)], ['A', 'B', '0.5'])).toEqual({ a: ['A', 'B', 0.5] });
    expect(await one(Rule.enum(Mixed), 'Half')).toEqual(['a:enum']);
    expect(() => Rule.enum(undefined as never)).toThrow('needs an enum');
  });

  it('narrows an enum without changing it', async () => {
    const level = Rule.enum(Level);
    expect(await one(level.only(Level.High), 0)).toEqual(['a:enum']);
    expect(await one(level.except([Level.High]), 1)).toEqual(['a:enum']);
    expect(await one(level.except([Level.High]), 0)).toEqual({ a: 0 });
    expect(await one(level, 1)).toEqual({ a: 1 });
  });
});

describe('conditions', () => {
  const forms = [
    ['a boolean', (answer: boolean) => [answer]],
    ['a function', () => [(input: { flag: string }) => input.flag === 'true']],
    ["the string's parameters", () => ['flag', 'true']],
  ] as const;

  describe.each(forms)('given as %s', (_form, argumentsFor) => {
    it.each([true, false])('and answering %s', async (answer) => {
      const run = async (builder: (...args: never[]) => FieldRules, a?: string) => {
        const result = await outcome(
          { a: builder(...(argumentsFor(answer) as never[])) },
          { a, flag: String(answer) },
        );
        return Array.isArray(result) ? 'refused' : result;
      };
      expect(await run(Rule.requiredIf)).toEqual(answer ? 'refused' : {});
      expect(await run(Rule.requiredUnless)).toEqual(answer ? {} : 'refused');
      expect(await run(Rule.excludeIf, 'x')).toEqual(answer ? {} : { a: 'x' });
      expect(await run(Rule.excludeUnless, 'x')).toEqual(answer ? { a: 'x' } : {});
      expect(await run(Rule.prohibitedIf, 'x')).toEqual(answer ? 'refused' : { a: 'x' });
      expect(await run(Rule.prohibitedUnless, 'x')).toEqual(answer ? { a: 'x' } : 'refused');
    });
  });

  it('asks for each row, and survives a missing input', async () => {
    const ruleSet = { 'rows.*.code': Rule.requiredIf((_input, context) => context.get('rows.*.gift')) };
    expect(await outcome(ruleSet, { rows: [{ gift: false }, { gift: true }] })).toEqual([
      'rows.1.code:required',
    ]);
    expect(await outcome({ a: Rule.requiredIf((input) => input.b) }, null)).toEqual({});
  });

  it('refuses an async condition, which would always hold', async () => {
    const rules = Rule.excludeIf(() => Promise.reject(new Error('never seen')));
    await expect(one(rules, 1)).rejects.toThrow('must answer at once');
  });
});

describe('branches', () => {
  it('chooses with when', async () => {
    const zip = Rule.when((input) => input.country === 'US', 'required|digits:5', 'string');
    expect(await outcome({ zip }, { country: 'US' })).toEqual(['zip:required']);
    expect(await outcome({ zip }, { zip: 'N1' })).toEqual({ zip: 'N1' });
    expect(await one(Rule.when(true, ['integer', Rule.min(2)]), '1')).toEqual(['a:min']);
    expect(await one(Rule.when(false, 'integer'), 'x')).toEqual({ a: 'x' });
    expect(await one(Rule.when(true, { id: 'integer' }), { id: '1', extra: 1 })).toEqual({ a: { id: 1 } });
  });

  it('finds a mistake in a branch before any input', () => {
    expect(() => compile({ a: Rule.when(() => true, 'string', 'strng' as string) })).toThrow('strng');
  });

  it('chooses for each value with forEach', async () => {
    const paths: string[] = [];
    const each = Rule.forEach((row: { max: number }, path) => {
      paths.push(path);
      return { qty: `integer|max:${row.max}` };
    });
    const rows = [5, 1].map((max) => ({ max, qty: '3' }));
    expect(await outcome({ 'rows.*': each }, { rows })).toEqual(['rows.1.qty:max']);
    expect(paths).toEqual(['rows.0', 'rows.1']);
  });

  it('takes the output of the first option that passes', async () => {
    const rules = Rule.anyOf(['integer', 'string', { id: 'required|integer' }]);
    expect(await one(rules, '1')).toEqual({ a: 1 });
    expect(await one(rules, { id: '1', extra: 1 })).toEqual({ a: { id: 1 } });
    expect(await one(rules, true)).toEqual(['a:any_of']);
  });
});

describe('password', () => {
  const messagesOf = async (rules: FieldRules, secret: unknown, options?: CompileOptions) =>
    (await compile({ secret: rules as RuleSet[string] }, options).validate({ secret })).errors?.get(
      'secret',
    ) ?? [];
  const strong = Rule.password().letters().mixedCase().numbers().symbols();
  const keys = ['letters', 'mixed', 'numbers', 'symbols', 'uncompromised'];
  const messages = Object.fromEntries(keys.map((key) => [`password.${key}`, key]));

  it('wants text of a length, 8 unless told', async () => {
    expect(await one(Rule.password(), '1234567')).toEqual(['a:min']);
    expect(await one(Rule.password(), 12345678)).toEqual(['a:string']);
    expect(await one(Rule.password(20).min(2).max(3), 'abcd')).toEqual(['a:max']);
  });

  it('reports each demand under its own key, in any script', async () => {
    expect(await messagesOf(strong, '12345678', { messages })).toEqual(['letters', 'mixed', 'symbols']);
    expect(await messagesOf(strong, 'abcdefg!', { messages })).toEqual(['mixed', 'numbers']);
    expect(await messagesOf(strong, 'Пароль ٣€')).toEqual([]);
    expect((await messagesOf(strong, 'hunter22')).join()).not.toContain('hunter22');
  });

  it('asks about leaks only for a password that passed the rest', async () => {
    const sightings = vi.fn(async (password: string) => (password === 'password' ? 9 : 2));
    const rules = Rule.password().uncompromised(sightings, 2);
    expect(await one(rules, 'short')).toEqual(['a:min']);
    expect(sightings).not.toHaveBeenCalled();
    expect(await one(rules, 'password')).toEqual(['a:password']);
    expect(await messagesOf(rules, 'password', { messages })).toEqual(['uncompromised']);
    expect(await messagesOf(rules, 'something else')).toEqual([]);
  });

  it('has its messages in other languages', async () => {
    const rules = strong.uncompromised(() => true);
    for (const secret of ['abcdefg1!', 'Abcdefg1!']) {
      const [english] = await messagesOf(rules, secret);
      expect(await messagesOf(rules, secret, { locale: 'es' })).toEqual([
        expect.not.stringContaining(english),
      ]);
    }
  });

  it('lets nothing pass on an unclear answer', async () => {
    expect(
      await one(
        Rule.password().uncompromised(() => undefined as never),
        'password',
      ),
    ).toEqual(['a:password']);
    expect(() => Rule.password().uncompromised(undefined as never)).toThrow('needs a function');
  });
});

it('fills in a default, afresh each time', async () => {
  const schema = compile({ tags: ['array', Rule.default(['new'])], at: ['date', Rule.default(new Date(0))] });
  schema.validateSync({}).data!.tags.push('changed');
  expect(schema.validateSync({}).data).toEqual({ tags: ['new'], at: new Date(0) });
  expect(await one(['integer', Rule.default(undefined)], undefined)).toEqual({});
});

it('matches a RegExp the same every time', async () => {
  const schema = compile({ a: Rule.regex(/a|b/g), b: Rule.notRegex(/x/i) });
  expect([1, 2].map(() => schema.validateSync({ a: 'a' }).valid)).toEqual([true, true]);
  expect(schema.validateSync({ b: 'X' }).errors?.has('b')).toBe(true);
});

it('asks whether the user can', async () => {
  const can = vi.fn(() => false);
  const { errors } = await compile({ a: Rule.can('assign', 'project') }, { can }).validate(
    { a: 7 },
    { user: 'kim' },
  );
  expect(can).toHaveBeenCalledWith('kim', 'assign', 'project', 7);
  expect(errors?.issues).toMatchObject([{ path: 'a', rule: 'can' }]);
});
