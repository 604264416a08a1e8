import { describe, expect, it } from 'vitest';
import { compile } from '../../lib/core.js';
import { outcome } from './helpers.js';

describe('values', () => {
  it.each([
    ['integer', ' 42 ', 42],
    ['integer', '-0', 0],
    ['numeric', '1e2', 100],
    ['bigint', '9007199254740993', 9007199254740993n],
    ['decimal:2', '9.90', '9.90'],
    ['decimal:0,2', 9.5, '9.5'],
    ['numeric|decimal:2', '9.90', 9.9],
    ['boolean', 'OFF', false],
    ['accepted', 'yes', true],
    ['declined', '0', false],
    ['date', '2026-01-05', new Date('2026-01-05T00:00:00Z')],
    ['date|date_format:Y-m-d', '2026-01-05', '2026-01-05'],
    ['in:1,2', 2, '2'],
    ['integer|in:1,2', '2', 2],
    ['array|in:1,2', [2, '1'], ['2', '1']],
    ['array', [{ a: 1 }], [{ a: 1 }]],
    ['trim|string', ' a ', 'a'],
    ['nullable|integer', ' ', null],
    ['string|max:3', '', ''],
    ['integer|default:1', undefined, 1],
    ['integer:strict|default:1', '', 1],
    ['boolean|default:false', undefined, false],
    ['string|default:a,b', undefined, 'a,b'],
    ['nullable|string|default:null', undefined, null],
    ['array|default:[]', undefined, []],
  ])('%s turns %j into its output', async (rules, v, expected) => {
    expect(await outcome({ v: rules }, { v })).toStrictEqual({ data: { v: expected } });
  });

  it.each([
    ['integer', ''],
    ['string|min:1', ''],
    ['string', undefined],
    ['exclude_if:w,1|integer', 'x'],
  ])('%s leaves %j out', async (rules, v) => {
    expect(await outcome({ v: rules }, { v, w: 1 })).toStrictEqual({ data: {} });
  });

  it.each([
    ['integer', true],
    ['integer', '9007199254740992'],
    ['integer', 2 ** 53],
    ['bigint', 2 ** 53],
    ['numeric', '1e999'],
    ['boolean:strict', 'true'],
    ['array', { a: 1 }],
    ['object', []],
    ['array:a', []],
  ])('%s refuses %j', async (rules, v) => {
    expect(await outcome({ v: rules }, { v })).toEqual({ failed: [`v:${rules.split(':')[0]}`] });
  });

  it('gives each validation its own default', () => {
    const schema = compile({ tags: 'array|default:[]' });
    schema.validateSync({}).data!.tags.push('x');
    expect(schema.validateSync({}).data).toEqual({ tags: [] });
  });

  it('trims all but passwords, and compares what is trimmed', async () => {
    const rules = { email: 'confirmed', password: 'string' };
    const input = { email: ' a ', email_confirmation: 'a  ', password: ' p ' };
    expect(await outcome(rules, input, { trim: true })).toEqual({ data: { email: 'a', password: ' p ' } });
  });
});

describe('shape', () => {
  const rules = { 'user.name': 'string', 'items.*.qty': 'integer' };

  it('keeps only fields with rules, at every depth, and leaves the input alone', async () => {
    const input = { x: 1, user: { name: 'a', admin: true }, items: [{ qty: '1', x: 1 }] };
    const before = structuredClone(input);
    expect(await outcome(rules, input)).toStrictEqual({ data: { user: { name: 'a' }, items: [{ qty: 1 }] } });
    expect(input).toEqual(before);
  });

  it.each([
    [{ user: 'a', items: {} }, ['user:object', 'items:array']],
    [{ user: [], items: [1] }, ['user:object', 'items.0:object']],
    [[], [':object']],
    [7, [':object']],
    ['', [':object']],
  ])('names the parents that %j gets wrong', async (input, failed) => {
    expect(await outcome(rules, input)).toEqual({ failed });
  });

  it('takes a null parent for absent', async () => {
    expect(await outcome(rules, { user: null, items: null })).toStrictEqual({ data: {} });
    expect(await outcome({ 'user.name': 'required' }, null)).toEqual({ failed: ['user.name:required'] });
  });

  it('makes the parent of a default', async () => {
    expect(await outcome({ 'page.size': 'integer|default:20' }, {})).toEqual({
      data: { page: { size: 20 } },
    });
  });

  it('leaves no hole for an item that does not come out', async () => {
    expect(await outcome({ '*': 'integer' }, ['1', '', 3])).toStrictEqual({ data: [1, 3] });
  });

  it('walks the keys of an object', async () => {
    const prices = { prices: 'object', 'prices.*': 'numeric' };
    expect(await outcome(prices, { prices: { eur: '1', '*': 2 } })).toEqual({
      data: { prices: { eur: 1, '*': 2 } },
    });
    expect(await outcome(prices, { prices: { eur: 'x' } })).toEqual({ failed: ['prices.eur:numeric'] });
  });

  it('gives a numbered item the rules of * too', async () => {
    const rows = { 'rows.*.a': 'same:rows.*.b', 'rows.0.c': 'required' };
    const input = {
      rows: [
        { a: 1, b: 2 },
        { a: 2, b: 2 },
      ],
    };
    expect(await outcome(rows, input)).toEqual({ failed: ['rows.0.a:same', 'rows.0.c:required'] });
    expect(await outcome({ 'at.0': 'numeric', 'at.1': 'numeric' }, { at: ['1', 2] })).toEqual({
      data: { at: [1, 2] },
    });
  });

  it('rejects or keeps unknown keys, a confirmation apart', async () => {
    const strict = { pin: 'confirmed', 'items.*.qty': 'integer' };
    const input = { pin: 1, pin_confirmation: 1, x: 1, items: [{ qty: 1, y: [2] }] };
    expect(await outcome(strict, input, { unknown: 'reject' })).toEqual({
      failed: ['items.0.y:unknown', 'x:unknown'],
    });
    expect(await outcome(strict, input, { unknown: 'keep' })).toEqual({
      data: { pin: 1, x: 1, items: input.items },
    });
  });

  it('reads a lone form value as a list', async () => {
    const tags = { 'tags.*': 'integer' };
    expect(await outcome(tags, { tags: '1' }, {}, { form: true })).toEqual({ data: { tags: [1] } });
    expect(await outcome(tags, { tags: '1' })).toEqual({ failed: ['tags:array'] });
  });
});

describe('own properties', () => {
  it.each(['__proto__', 'constructor', 'toString'])('%s is an ordinary key', async (key) => {
    const input = JSON.parse(`{"${key}":{"a":1}}`);
    expect(await outcome({ [key]: 'required' }, {})).toEqual({ failed: [`${key}:required`] });
    for (const [rules, options] of [
      [{ [`${key}.a`]: 'integer' }],
      [{ b: 'string' }, { unknown: 'keep' }],
    ] as const) {
      const { data } = await outcome(rules, input, options);
      expect(Object.entries(data)).toEqual([[key, { a: 1 }]]);
      expect(Object.getPrototypeOf(data)).toBe(Object.prototype);
    }
    expect(
      Object.keys(
        compile({ [key]: 'required' })
          .validateSync({})
          .errors!.toJSON(),
      ),
    ).toEqual([key]);
  });

  it('reads nothing inherited', async () => {
    expect(await outcome({ a: 'required' }, Object.create({ a: 'x' }))).toEqual({ failed: ['a:required'] });
    const schema = compile({ isAdmin: 'boolean' });
    Object.assign(Object.prototype, { isAdmin: true });
    try {
      expect(Object.keys(schema.validateSync({}).data!)).toEqual([]);
    } finally {
      Reflect.deleteProperty(Object.prototype, 'isAdmin');
    }
  });
});
