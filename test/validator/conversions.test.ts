import { describe, expect, it, vi } from 'vitest';
import { compile, Rule } from '../../lib/core.js';
import { Engine } from '../../lib/validator/engine.js';
import { outcome } from './helpers.js';

const part = (text, mimetype = 'application/json') => ({ buffer: Buffer.from(text), mimetype });
const slowly = (test) => async (value, fail) => void (test(await value) || fail());

describe('conversions', () => {
  it.each([
    ['email|to_lower|trim', ' Kim@Example.com ', 'kim@example.com'],
    ['to_upper|default:pt|in:PT', undefined, 'PT'],
    ['normalize', 'e\u0301', 'é'],
    [
      ['split|array', Rule.each('integer')],
      ['1, 2', '3'],
      [1, 2, 3],
    ],
    ['split:;|to_lower|in:a,b', 'A; b', ['a', 'b']],
    ['split:,|default:1', undefined, ['1']],
    [Rule.split('|'), 'a|b', ['a', 'b']],
    ['split', ['a,', ''], ['a', '', '']],
    ['nullable|split|array', '', null],
    [['parse_json', Rule.shape({ n: 'integer' })], '{"n":"1","junk":2}', { n: 1 }],
    ['parse_json|object', { n: 1 }, { n: 1 }],
    ['parse_json|array', part('\ufeff[1]'), [1]],
    ['exclude|parse_json', '{', undefined],
  ])('%j reads %j', async (v, value, wanted) => {
    expect(await outcome({ v }, { v: value })).toEqual({ data: { v: wanted } });
  });

  it.each([
    [['required|parse_json', Rule.shape({ n: 'required' })], '{"n":', 'parse_json'],
    ['parse_json', part('[1]', 'image/png'), 'parse_json'],
    ['parse_json', '['.repeat(100) + ']'.repeat(100), 'limit'],
    ['split', 5, 'array'],
    ['normalize', `a${'\u0301\u0316'.repeat(200)}`, 'normalize'],
  ])('%j refuses case %#', async (v, value, rule) => {
    expect(await outcome({ v }, { v: value })).toEqual({ failed: [`v:${rule}`] });
  });

  it('are seen by other fields, wherever the rules come from', async () => {
    const inner = { kind: 'to_lower', vat: 'required_if:kind,firm' };
    const firm = { kind: 'FIRM', t: 'x' };
    const set = {
      json: ['parse_json', Rule.shape(inner)],
      variant: Rule.variant('t', { x: inner }),
      any: Rule.anyOf([inner]),
      'rows.*': Rule.forEach(() => ({ kind: 'to_lower', vat: 'required_if:rows.*.kind,firm' })),
      outside: 'required_if:variant.kind,firm',
      ids: 'split',
      id: 'in_array:ids.*',
      email: 'to_lower|confirmed',
    };
    const input = { json: JSON.stringify(firm), variant: firm, any: firm, rows: [firm], ids: '1,2', id: 2 };
    expect((await outcome(set, { ...input, email: 'A', email_confirmation: 'A' })).failed).toEqual([
      'json.vat:required_if',
      'variant.vat:required_if',
      'any:any_of',
      'rows.0.vat:required_if',
      'outside:required_if',
    ]);
  });

  it('are kept when a parameter changes between requests', () => {
    const site = new Engine().site();
    const withMax = (max) =>
      site({ v: ['to_upper', Rule.message(Rule.max(max), `Over ${max}`), Rule.transform((v) => `${v}!`)] });
    withMax(1);
    expect(withMax(2).validateSync({ v: 'ab' }).data).toEqual({ v: 'AB!' });
    expect(withMax(3).validateSync({ v: 'abcd' }).errors.first('v')).toBe('Over 3');
  });
});

describe('Rule.transform', () => {
  it('runs last, in order, on what passed', async () => {
    const double = vi.fn((n) => n * 2);
    const set = { n: [Rule.transform(double), 'nullable|integer|max:5', Rule.transform(String)] };
    for (const n of [6, 'x', null, '', undefined]) await outcome(set, { n });
    expect(double).not.toHaveBeenCalled();
    expect(await outcome(set, { n: '4' })).toEqual({ data: { n: '8' } });
  });

  it('waits for async rules at and below its field, and runs once', async () => {
    const [early, sum] = [vi.fn((text) => `${text}!`), vi.fn((list) => list[0] + list[1])];
    const schema = compile({
      early: Rule.transform(early),
      list: [Rule.each(['integer', slowly((n) => n < 5)]), Rule.transform(sum)],
    });
    expect((await schema.validate({ list: [1, 9] })).valid).toBe(false);
    expect((await schema.validate({ early: 'a', list: ['1', '2'] })).data).toEqual({ early: 'a!', list: 3 });
    expect([early.mock.calls.length, sum.mock.calls.length]).toEqual([1, 1]);
  });

  it('runs once, though a later one answers with a promise without being async', async () => {
    const early = vi.fn((text) => `${text}!`);
    const set = {
      a: Rule.transform(early),
      b: Rule.anyOf(['integer', ['string', Rule.transform(early)]]),
      c: Rule.transform((text) => Promise.resolve(`${text}?`)),
    };
    expect(await outcome(set, { a: 'a', b: 'b', c: 'c' })).toEqual({ data: { a: 'a!', b: 'b!', c: 'c?' } });
    expect(early.mock.calls.map(([text]) => text)).toEqual(['a', 'b', 'a', 'b']);
  });

  it('is awaited, also inside another and in an option', async () => {
    const next = Rule.transform((n) => Promise.resolve(n + 1));
    const item = Rule.anyOf([['integer', slowly((n) => n > 0), next], 'integer']);
    const set = { list: [Rule.each(item), Rule.transform(async (list) => list.join(''))] };
    const list = Array.from({ length: 3000 }, (_, index) => index % 2);
    expect(await outcome(set, { list })).toEqual({ data: { list: '02'.repeat(1500) } });
  });
});

it('a computed default is made once for each place of each validation', async () => {
  let count = 0;
  const schema = compile({
    'rows.*.copy': 'same:rows.*.id',
    'rows.*.id': ['integer|max:3', Rule.default(() => ++count)],
  });
  expect(schema.validateSync({ rows: [{ copy: 1 }, { id: 0 }, { id: '' }] }).data).toEqual({
    rows: [{ copy: 1, id: 1 }, { id: 0 }, { id: 2 }],
  });
  expect(Object.keys(schema.validateSync({ rows: [{}, {}] }).errors.toJSON())).toEqual(['rows.1.id']);
});

it('Rule.message words only the rules that it holds', () => {
  const schema = compile(
    {
      a: ['alpha', Rule.message('min:8', 'Use :min characters or more.')],
      b: Rule.message(
        Rule.requiredIf(() => true),
        'Give :attribute.',
      ),
      c: Rule.message(Rule.anyOf(['email', 'url']), 'No.'),
    },
    { messages: { min: 'Unused', alpha: 'Letters.' } },
  );
  expect(schema.validateSync({ a: '1', c: 'x' }).errors.toJSON()).toEqual({
    a: ['Letters.', 'Use 8 characters or more.'],
    b: ['Give b.'],
    c: ['No.'],
  });
});

it('context.parent is what holds the field', () => {
  const seen = [];
  const note = (_value, _fail, { parent }) => void seen.push(parent);
  const input = { top: 1, rows: [{ n: 2 }], json: '{"n":3}', tags: ['a'] };
  compile({
    top: note,
    'rows.*.n': note,
    json: ['parse_json', Rule.shape({ n: note })],
    'tags.*': note,
  }).validateSync(input);
  expect(seen).toEqual([input, { n: 2 }, { n: 3 }, ['a']]);
});
