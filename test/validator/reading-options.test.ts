import { describe, expect, it } from 'vitest';
import { Rule } from '../../lib/core.js';
import { outcome } from './helpers.js';

const laravel = { trim: true, blank: 'null', arrays: 'keyed' };

describe.each([
  [
    { blank: 'value' },
    [
      [
        { a: 'nullable|email', b: 'integer|default:1', c: 'required' },
        { a: '', b: ' ', c: '' },
        ['a:email', 'b:integer', 'c:required'],
      ],
      [
        { a: 'nullable|string', b: 'split' },
        { a: '', b: '' },
        { a: '', b: [] },
      ],
      [{ a: (_value, fail) => fail(), b: Rule.shape({}) }, { a: '', b: '' }, ['a:custom', 'b:object']],
    ],
  ],
  [
    { blank: 'null' },
    [
      [{ a: 'integer', b: 'nullable|string' }, { a: '', b: '' }, ['a:integer']],
      [
        { a: 'array', b: 'string' },
        { a: [' ', { c: '' }], b: ' x ' },
        { a: [null, { c: null }], b: ' x ' },
      ],
      [{ a: 'required_if:b,null' }, { b: '' }, ['a:required_if']],
      [
        { a: 'split', b: 'parse_json' },
        { a: 'x,', b: '{"c":""}' },
        { a: ['x', null], b: { c: null } },
      ],
    ],
  ],
  [
    { arrays: 'keyed' },
    [
      [
        { a: 'array', 'a.*': 'integer', 'b.*': 'integer' },
        { a: { tea: '2' }, b: ['1'] },
        { a: { tea: 2 }, b: [1] },
      ],
      [
        { a: 'object', 'b.c': 'string', d: 'array:x' },
        { a: [], b: [], d: [] },
        { a: {}, b: {}, d: {} },
      ],
      [
        { a: 'list', b: 'object', c: 'array' },
        { a: { x: 1 }, b: [1], c: 'x' },
        ['a:list', 'b:object', 'c:array'],
      ],
      [{ a: 'array|in:1,2' }, { a: { x: 1 } }, { a: { x: '1' } }],
    ],
  ],
  [
    laravel,
    [
      [
        { a: 'size:1', b: 'array' },
        { a: '\u200b\ufeff x\u00a0\u{1d173}', b: [' y\u200e', '\u200b'] },
        { a: 'x', b: ['y', null] },
      ],
      [{ a: 'string' }, { a: ' 😀 \u200b😀 ' }, { a: '😀 \u200b😀' }],
      [
        {
          password: 'confirmed',
          new_password: 'string',
          current_password: 'nullable',
          'user.password': 'string',
        },
        {
          password: ' a ',
          password_confirmation: ' a ',
          new_password: ' b ',
          current_password: '',
          user: { password: ' c ' },
        },
        { password: ' a ', new_password: 'b', current_password: null, user: { password: 'c' } },
      ],
    ],
  ],
])('%j', (options, cases) => {
  it.each(cases)('%j on %j', async (rules, input, wanted) => {
    const before = structuredClone(input);
    expect(await outcome(rules, input, options)).toEqual(
      Array.isArray(wanted) ? { failed: wanted } : { data: wanted },
    );
    expect(input).toEqual(before);
  });
});

it("a form's lone value is a list of one, except under all of Laravel's options", async () => {
  const send = (options) => outcome({ a: 'array' }, { a: 'x' }, options, { form: true });
  expect(await send({ arrays: 'keyed' })).toEqual({ data: { a: ['x'] } });
  expect(await send(laravel)).toEqual({ failed: ['a:array'] });
});

it.each([
  ['boolean', 'on', true],
  ['boolean', 'false', false],
  ['date', '25/12/2026', new Date('2026-12-25')],
])("%s takes %j, except under all of Laravel's options", async (rule, a, output) => {
  expect(await outcome({ a: rule }, { a }, { ...laravel, trim: false })).toEqual({ data: { a: output } });
  expect(await outcome({ a: rule }, { a }, laravel)).toEqual({ failed: [`a:${rule}`] });
});

it.each([
  ['boolean', '0', false],
  ['boolean', 1, true],
  ['boolean|default:true', undefined, true],
  ['email', 'kim@example', 'kim@example'],
  ['date', '12/25/2026', new Date('2026-12-25')],
  ['date', '25.12.2026', new Date('2026-12-25')],
  ['date:d/m/Y', '25/12/2026', new Date('2026-12-25')],
])("%s takes %j under Laravel's options", async (rule, a, output) => {
  expect(await outcome({ a: rule }, { a }, laravel)).toEqual({ data: { a: output } });
});

it("dateOrder holds under Laravel's options", async () => {
  expect(await outcome({ a: 'date' }, { a: '25/12/2026' }, laravel, { dateOrder: 'dmy' })).toEqual({
    data: { a: new Date('2026-12-25') },
  });
});

it.each([
  [{ blank: 'null' }, 'in:s,m', ['', 'm'], 'm'],
  [{ blank: 'null' }, 'nullable|integer', ['', '4'], 4],
  [{ blank: 'null' }, 'nullable|boolean', ['', '1'], true],
  [{ blank: 'null' }, 'nullable|string', ['', ''], null],
  [laravel, 'required', ['0', '1'], '1'],
  [laravel, 'string', ['draft', 'live'], 'live'],
  [laravel, 'required', ['a', 'b'], ['a', 'b']],
])('under %j, %s reads a name that was sent as %j', async (options, rule, a, output) => {
  expect(await outcome({ a: rule }, { a }, options, { form: true })).toEqual({ data: { a: output } });
});

it('input that holds itself is tidied to an end, and refused only where it has rules', async () => {
  const input = { a: ' x' };
  Object.assign(input, { left: input, right: input });
  const options = { ...laravel, limits: { items: 1000 } };
  expect(await outcome({ a: 'string' }, input, options)).toEqual({ data: { a: 'x' } });
  expect(await outcome({ left: 'object' }, input, options)).toEqual({ failed: ['left:limit'] });
});
