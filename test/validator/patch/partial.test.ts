import { describe, expect, it } from 'vitest';
import { partial, Rule, Rules } from '../../../lib/index.js';
import { outcome } from './outcome.js';

describe('partial() with no stored record', () => {
  it.each([
    ['required_with:a', { a: 1 }],
    ['required_with_all:a,c', { a: 1, c: 1 }],
    ['required_if:a,1', { a: 1 }],
    ['required_unless:a,2', { a: 1 }],
    ['required_if_accepted:a', { a: 1 }],
    ['required_if_declined:a', { a: 0 }],
    ['required_when:a,>,0', { a: 1 }],
    ['present_if:a,1', { a: 1 }],
    ['present_with:a', { a: 1 }],
    ['accepted_if:a,1', { a: 1 }],
  ])('holds %s when its trigger is sent, and only then', async (rule, input) => {
    const rules = partial({ a: 'required|integer', b: `required|${rule}`, c: 'integer' });
    expect(await outcome(rules, input)).toBe(`b:${rule.split(':')[0]}`);
    expect(await outcome(rules, {})).toEqual({});
    expect(await outcome(partial({ a: 'integer', b: `sometimes|${rule}`, c: 'integer' }), input)).toEqual(
      input,
    );
  });

  it.each(['required_without:a', 'required_without_all:a,c', 'exactly_one_of:a,b', 'at_least_one_of:a,b'])(
    'skips %s for a field that is left out',
    async (b) => expect(await outcome(partial({ a: 'nullable', b }), { a: null })).toEqual({ a: null }),
  );

  it('holds at_most_one_of, wherever it is written', async () => {
    const rules = partial({ a: 'at_most_one_of:a,b,c', b: 'string', c: 'string' });
    expect(await outcome(rules, { b: 'x', c: 'y' })).toContain('b:at_most_one_of');
  });

  it.each(['lt', 'lte', 'gt', 'gte'])('lets %s pass beside a field that is left out', async (name) => {
    const rules = { a: `integer|${name}:b`, b: 'nullable|integer' };
    expect(await outcome(partial(rules), { a: 1 })).toEqual({ a: 1 });
    expect(await outcome(partial(rules), { a: 1, b: null })).toBe(`a:${name}`);
    expect(await outcome(rules, { a: 1 })).toBe(`a:${name}`);
  });

  it.each(['before', 'before_or_equal', 'after'])('lets %s pass beside one too', async (name) => {
    const rules = partial({ from: `date|${name}:until`, until: 'date' });
    expect(await outcome(rules, { from: '2026-01-05' })).toEqual({ from: new Date('2026-01-05') });
  });

  it('still compares with a number or a date that is written in the rule', async () => {
    expect(
      await outcome(partial({ a: 'integer|lt:0', d: 'date|before:2000-01-01' }), { a: 1, d: '2026-01-05' }),
    ).toBe('a:lt d:before');
  });

  it('lets a row name a field that is left out, but not one of the row', async () => {
    const rules = partial({
      cap: 'integer',
      'rows.*.n': 'integer|lte:cap|lte:rows.*.max',
      'rows.*.max': 'integer',
    });
    expect(await outcome(rules, { rows: [{ n: 1, max: 2 }] })).toEqual({ rows: [{ n: 1, max: 2 }] });
    expect(await outcome(rules, { rows: [{ n: 1 }] })).toBe('rows.0.n:lte');
  });

  it.each(['confirmed', 'same:b', 'in_array:b.*'])('still fails %s', async (a) =>
    expect(await outcome(partial({ a }), { a: 'x' })).toBe(`a:${a.split(':')[0]}`),
  );

  it('holds a requirement that Rule.when chooses', async () => {
    const rules = partial({ a: 'string', b: Rule.when(() => true, 'required|required_with:a') });
    expect([await outcome(rules, {}), await outcome(rules, { a: 'x' })]).toEqual([{}, 'b:required_with']);
  });

  it('means the same for a DTO', async () => {
    class Range {
      @Rules('required|integer|lte:high') low!: number;
      @Rules('required|integer') high!: number;
      @Rules('required_with:high|string') reason!: string;
    }
    const rules = Rule.shape(partial(Range));
    expect(await outcome(rules, { low: 1 })).toEqual({ low: 1 });
    expect(await outcome(rules, { high: 1 })).toBe('reason:required_with');
    expect(await outcome(rules, { high: 1 }, { low: 5, reason: 'x' })).toBe('low:lte');
  });
});

describe('a prohibited field', () => {
  const guards = [
    'prohibited',
    Rule.prohibitedIf(true),
    Rule.prohibitedUnless(false),
    Rule.prohibitedIf(() => true),
    Rule.prohibitedUnless(() => false),
    Rule.message('prohibited', 'No.'),
  ];

  it.each([
    ['nullable|decimal:0,2', null],
    ['nullable|decimal:0,2', ''],
    ['string', ' '],
    ['array', []],
    ['object', {}],
    [Rule.shape({ theme: 'string|default:light' }), {}],
    [Rule.anyOf(['array', 'string']), []],
    [['array', Rule.each('integer')], []],
    [['string', Rule.transform(() => 'changed')], ''],
  ])('does not come out: %j with %j', async (rules, value) => {
    for (const guard of guards) {
      expect(await outcome({ a: [guard, rules].flat(), b: 'integer' }, { a: value, b: 1 })).toEqual({ b: 1 });
      expect(await outcome({ 'rows.*.a': [rules, guard].flat() }, { rows: [{ a: value }] })).toEqual({
        rows: [{}],
      });
    }
  });

  it('gets no default', async () => {
    for (const guard of guards) expect(await outcome({ a: [guard, 'integer|default:5'] }, {})).toEqual({});
  });

  it('is not brought about by a default below it, nor kept as an unknown key', async () => {
    expect(await outcome({ a: 'prohibited', 'a.theme': 'string|default:light' }, {})).toEqual({});
    expect(await outcome({ a: 'prohibited|nullable' }, { a: null }, undefined, { unknown: 'keep' })).toEqual(
      {},
    );
  });

  it('comes out where the condition does not hold, and under the forms that name a field', async () => {
    for (const guard of [Rule.prohibitedIf(false), Rule.prohibitedIf(() => false), Rule.prohibitedIf('b', 1)])
      expect(await outcome({ a: [guard, 'nullable|string'] }, { a: null, b: 1 })).toEqual({ a: null });
  });

  it('is refused even when empty under Rule.missingIf', async () => {
    for (const guard of [
      Rule.missingIf(true),
      Rule.missingIf(() => true),
      Rule.missingUnless(false),
      Rule.missingIf('b', 1),
    ])
      expect(await outcome({ a: [guard, 'nullable'] }, { a: null, b: 1 })).toMatch(/^a:missing/);
    expect(await outcome({ a: [Rule.missingIf(() => false), 'nullable'] }, { a: null })).toEqual({ a: null });
  });
});
