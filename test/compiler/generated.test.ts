import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { Rule } from '../../lib/core.js';
import { Engine } from '../../lib/validator/engine.js';
import { bothWays, eagerEngine, outcome, outcomeOf } from '../validator/helpers.js';
import { seeded } from '../seed.js';

const rule = fc.constantFrom(
  ...'required nullable sometimes bail trim present filled missing prohibited accepted string integer numeric'.split(
    ' ',
  ),
  ...'bigint boolean array list object array:a,b decimal:0,2 date email alpha in:a,1 not_in:a distinct confirmed'.split(
    ' ',
  ),
  ...'min:2 min:1.5 max:2 max:0.30000000000000001 between:1,3 size:2 gt:b same:b exclude_if:b,1 required_with:b'.split(
    ' ',
  ),
  'exactly_one_of:a,b',
);
const path = fc.constantFrom('a', 'b', 'a.a', 'a.b', 'a.0', 'a.*', 'a.*.a', 'a.*.b', 'b.*.*', 'constructor');
const field = fc.array(rule, { maxLength: 3 }).map((rules) => rules.join('|'));
const ruleSet = fc.dictionary(path, field, { minKeys: 1, maxKeys: 4, noNullPrototype: true });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      null,
      true,
      false,
      0,
      1,
      2,
      0.3,
      1.5,
      7,
      '',
      ' ',
      ' a',
      'a',
      'abc',
      '1',
      '2.5',
      '😀',
      '😀😀',
      'on',
      '2026-01-05',
    ),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.record(
      { a: tie('value'), b: tie('value'), c: tie('value') },
      { requiredKeys: [], noNullPrototype: true },
    ),
  ),
}));
const inputs = fc.array(fc.record({ a: value, b: value }, { requiredKeys: [], noNullPrototype: true }), {
  minLength: 8,
});
const options = fc.record({
  unknown: fc.constantFrom('strip', 'strip', 'reject', 'keep'),
  trim: fc.boolean(),
  limits: fc.constantFrom({}, {}, { items: 6 }, { depth: 2 }, { errors: 1 }),
});

it('generated code gives what the plain walk gives', () => {
  let valid = 0;
  const property = fc.property(ruleSet, options, inputs, (rules, settings, all) => {
    const [generated, interpreted] = bothWays(rules, settings);
    for (const input of all) {
      const [fast, plain] = [generated.validateSync(input), interpreted.validateSync(input)];
      // The two count a parent's fields at different moments, so they may name different places for a refusal.
      if (plain.errors?.issues[0].rule === 'limit') expect(fast.errors?.issues[0].rule).toBe('limit');
      else expect([fast.data, fast.errors?.issues]).toStrictEqual([plain.data, plain.errors?.issues]);
      if (fast.valid) valid++;
    }
  });
  fc.assert(property, { seed: seeded(7), numRuns: 1000 });
  expect(valid).toBeGreaterThan(600);
});

it('rules that change between calls give what a fresh compile gives', () => {
  const changes = fc.array(fc.tuple(fc.nat(3), field), { minLength: 4 });
  const property = fc.property(ruleSet, changes, options, inputs, (rules, edits, settings, all) => {
    const site = eagerEngine(settings).site();
    site(rules);
    for (const [index, text] of edits) {
      const changed = { ...rules, [Object.keys(rules).at(index % Object.keys(rules).length)!]: text };
      const [adapted, fresh] = [site(changed), new Engine(settings).compile(changed)];
      for (const input of all)
        expect(outcomeOf(adapted.validateSync(input))).toStrictEqual(outcomeOf(fresh.validateSync(input)));
    }
  });
  fc.assert(property, { seed: seeded(11), numRuns: 200 });
});

it('a value inside a rule string makes no new function, and stays with its own call', () => {
  const site = eagerEngine().site();
  const withMax = (max) => site({ name: 'string', 'items.*.qty': ['required', `integer|max:${max}`] });
  withMax(0);
  withMax(1);
  const made = vi.spyOn(globalThis, 'Function');
  const schemas = Array.from({ length: 50 }, (_, max) => withMax(max));
  expect(made).not.toHaveBeenCalled();
  made.mockRestore();
  expect(schemas.map((schema) => schema.validateSync({ items: [{ qty: 20 }] }).valid).indexOf(true)).toBe(20);
});

it('new parameters give what a fresh compile gives', () => {
  const forms = [
    (n) => `required|integer|between:1,${n}|not_in:2`,
    (n) => ['nullable', `in:a,${n}|max:${n}`],
    (n) => ['integer', Rule.max(n), (value, fail) => value === n && fail()],
    (n) => [Rule.in([n, 'a'])],
    (n) => `array:a,${n}|min:1`,
    (n) => `integer|default:1|max:${n + 1}`,
    (n) => `date_format:${n % 2 ? 'Y-m-d' : 'Y-d-m'}|after:2026-02-03`,
    (n) => `confirmed:${n % 2 ? 'b' : 'c'}`,
    (n) => `max:${n}${n % 2 ? '|string' : ''}`,
  ];
  const property = fc.property(
    fc.constantFrom(...forms),
    fc.array(fc.nat(7), { minLength: 3 }),
    options,
    inputs,
    (form, numbers, settings, all) => {
      const site = eagerEngine(settings).site();
      for (const number of numbers) {
        const [adapted, fresh] = [
          site({ a: form(number) }),
          new Engine(settings).compile({ a: form(number) }),
        ];
        for (const input of all) {
          const [one, other] = [adapted.validateSync(input), fresh.validateSync(input)];
          expect([one.data, one.errors?.issues]).toStrictEqual([other.data, other.errors?.issues]);
        }
      }
    },
  );
  fc.assert(property, { seed: seeded(12), numRuns: 200 });
});

it('builders that are called anew are planned again only when they say something else', () => {
  const site = eagerEngine().site();
  const shared = { city: 'string' };
  const rulesWith = (max) => ({
    to: ['required', Rule.shape({ zip: ['integer', Rule.max(max)], at: Rule.shape(shared) })],
    'rows.*': Rule.variant('kind', { a: { size: Rule.in(['s', 'm']) } }),
  });
  const first = site(rulesWith(5));
  expect(site(rulesWith(5))).toBe(first);
  const input = { to: { zip: 7, at: {} } };
  expect([5, 9, 5].map((max) => site(rulesWith(max)).validateSync(input).valid)).toEqual([
    false,
    true,
    false,
  ]);
  shared.city = 'required';
  expect(outcomeOf(site(rulesWith(5)).validateSync(input)).failed).toEqual([
    'to.zip:max',
    'to.at.city:required',
  ]);
});

it('notices a list of rules that was changed in place', () => {
  const site = eagerEngine().site();
  const rules = { a: ['string'] };
  site(rules);
  rules.a.push('required');
  expect(site(rules).validateSync({}).valid).toBe(false);
});

it('keys and parameters stay data', async () => {
  const pieces = [
    '"',
    "'",
    '`',
    '${',
    '}',
    '\n',
    '\r',
    '\u2028',
    '\u2029',
    '*/',
    '//',
    '</script>',
    ');throw 1;(',
    'a',
    '\\x',
  ];
  const text = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 })
    .map((parts) => `k${parts.join('')}`);
  const property = fc.asyncProperty(text, text, async (key, param) => {
    const rules = { [`${key}.*.${key}`]: `required|in:"${param.replaceAll('"', '""')}"` };
    const input = { [key]: [{ [key]: param }] };
    expect(await outcome(rules, input)).toEqual({ data: input });
    expect(await outcome(rules, { [key]: [{ [key]: 'other' }] })).toEqual({ failed: [`${key}.0.${key}:in`] });
  });
  await fc.assert(property, { seed: seeded(3), numRuns: 200 });
});

it('lists come out as plain copies, also when they are empty or of a subclass', async () => {
  class Row extends Array {}
  const input = { ids: Row.of(1, 2), grid: [Row.of(1.5, '2'), []], none: [] };
  const { data } = await outcome({ 'ids.*': 'integer', 'grid.*.*': 'numeric', 'none.*': 'string' }, input);
  expect(data).toStrictEqual({ ids: [1, 2], grid: [[1.5, 2], []], none: [] });
  expect([data.none === input.none, data.grid[1] === input.grid[1]]).toEqual([false, false]);
});

it('an option of anyOf is passed over only for a value that it cannot take', async () => {
  const rules = { at: Rule.anyOf(['date|iso_datetime', { day: 'required|date' }]) };
  expect(await outcome(rules, { at: new Date(0) })).toEqual({ data: { at: new Date(0) } });
});
