import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compile, RuleDefinitionError } from '../../lib/core.js';
import { builtInRules } from '../../lib/rules/index.js';
import { splitParams } from '../../lib/syntax/params.js';
import { parsePath } from '../../lib/syntax/path.js';
import { services } from '../validator/helpers.js';
import { seeded } from '../seed.js';

const made = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => parts.join(''));

it('quoted parameters come back as they were', () => {
  const property = fc.property(fc.array(made('a', ',', '"', ' ', '\n', '\\'), { minLength: 1 }), (params) => {
    expect(splitParams(params.map((param) => `"${param.replaceAll('"', '""')}"`).join(','))).toEqual(params);
  });
  fc.assert(property, { seed: seeded(1), numRuns: 500 });
});

it('escaped keys come back as they were', () => {
  const property = fc.property(fc.array(made('a', '.', '*', '?', ' ', '\\a'), { minLength: 1 }), (keys) => {
    expect(parsePath(keys.map((key) => key.replace(/[.*]/g, '\\$&')).join('.'))).toEqual(keys);
  });
  fc.assert(property, { seed: seeded(2), numRuns: 500 });
});

it('any rule string is either refused by compile or gives verdicts', async () => {
  const params = made(
    '',
    'a',
    '1',
    '-',
    '.',
    '*',
    ',',
    '"',
    '/',
    '\\',
    '(',
    '[',
    ' ',
    'e9',
    '=',
    'strict',
    ':',
  );
  const rule = fc.tuple(
    fc.constantFrom(...builtInRules.map(({ name }) => name), 'constructor', '__proto__'),
    fc.option(params),
  );
  const text = fc
    .array(rule, { maxLength: 2 })
    .map((rules) => rules.map((parts) => parts.filter((part) => part !== null).join(':')).join('|'));
  let compiled = 0;
  const property = fc.asyncProperty(
    made('a', '.', '*', '\\'),
    text,
    fc.jsonValue({ maxDepth: 2 }),
    async (path, rules, a) => {
      let schema;
      try {
        schema = compile({ [path]: rules, a: rules }, services);
      } catch (error) {
        return void expect(error).toBeInstanceOf(RuleDefinitionError);
      }
      compiled++;
      const result = await schema.validate({ a });
      expect(result.valid || result.errors.issues.length > 0).toBe(true);
    },
  );
  await fc.assert(property, { seed: seeded(4), numRuns: 3000 });
  expect(compiled).toBeGreaterThan(500);
});

it('keeps the pipes of an array element, and no state between values', () => {
  const schema = compile({ '*': ['regex:/^(a|b)$/', /^[ab]$/g] });
  expect(schema.validateSync(['a', 'b', 'c']).errors!.issues.map(({ path }) => path)).toEqual(['2', '2']);
});
