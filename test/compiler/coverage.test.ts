import { expect, it, vi } from 'vitest';
import { compile, Rule } from '../../lib/core.js';
import { formatPath } from '../../lib/base/path.js';
import { judge } from '../../lib/runtime/judge.js';

vi.mock('../../lib/runtime/judge.js', async (original) => {
  const module = await original<typeof import('../../lib/runtime/judge.js')>();
  return { ...module, judge: vi.fn(module.judge) };
});

/** The paths at which the walk judges an input, once every node has come often enough to get code. */
function walked(schema, input) {
  for (let turn = 0; turn < 200; turn++) schema.validateSync(input);
  vi.mocked(judge).mockClear();
  const { valid } = schema.validateSync(input);
  return {
    valid,
    paths: vi.mocked(judge).mock.calls.map(([, field, , rows]) => formatPath(field.segments, rows)),
  };
}

const many = (name, rules) =>
  Object.fromEntries(Array.from({ length: 300 }, (_, index) => [name + index, rules]));
const tree = { name: 'required|string', 'children.*': Rule.shape(() => tree) };
const text = { body: 'required|string' };
const image = { width: 'required|integer' };
const tagged = [
  { kind: 'required|in:text', ...text },
  { kind: 'required|in:image', ...image },
];
const blocks = {
  blocks: [
    { kind: 'text', body: 'a' },
    { kind: 'image', width: '5' },
  ],
};
const query = Object.assign(Object.create(null), { page: '2', on: 'true', price: '1.50', day: '2026-01-05' });

it.each([
  [
    'a query',
    { page: 'integer|min:1', size: 'integer|default:20', on: 'boolean', price: 'numeric', day: 'date' },
    query,
  ],
  [
    'absent, null and empty values',
    { a: 'sometimes|required', b: 'nullable|date', c: 'nullable|email', 'd.e': 'string' },
    { b: null, c: '' },
  ],
  [
    'siblings',
    { a: 'date', b: 'date|after:a', c: 'in:x,y', d: 'required_if:c,y', e: 'confirmed' },
    { a: '2026-01-05', b: '2026-01-06', c: 'x', e: 'e', e_confirmation: 'e' },
  ],
  ['a variant', { 'blocks.*': Rule.variant('kind', { text, image }) }, blocks],
  ['anyOf with tags', { 'blocks.*': ['required', Rule.anyOf(tagged)] }, blocks],
  [
    'anyOf without',
    { 'blocks.*': Rule.anyOf([text, image]), id: Rule.anyOf(['string', 'integer']) },
    { ...blocks, id: 5 },
  ],
  [
    'a shape that holds itself',
    { root: Rule.shape(tree) },
    { root: { name: 'a', children: [{ name: 'b', children: [{ name: 'c' }] }] } },
  ],
  [
    'each and keys',
    { prices: ['object', Rule.keys('alpha'), Rule.each('decimal:2')] },
    { prices: { EUR: '1.50' } },
  ],
  [
    'conversions',
    { email: 'trim|to_lower|email', ids: ['split', Rule.each('integer')] },
    { email: ' A@b.co', ids: '1,2' },
  ],
  ['distinct rows', { 'ids.*': 'integer|distinct', tags: 'array|distinct' }, { ids: [1, 2] }],
  ['300 objects', many('part', Rule.shape(image)), { part0: { width: 1 }, part299: { width: '2' } }],
])('%s needs no walk under any blank mode', (_name, rules, input) => {
  for (const blank of ['skip', 'null', 'value'] as const) {
    const schema = compile(rules, { blank });
    const sent = blank === 'value' && input.c === '' ? { ...input, c: 'a@b.co' } : input;
    expect(walked(schema, sent)).toEqual({ valid: true, paths: [] });
  }
});

it.each([
  ['an unusual value', { day: 'date' }, { day: '5 Jan 2026' }, ['day']],
  ['a transform', { a: ['string', Rule.transform(Number)] }, { a: '1' }, ['a']],
  ['a computed default', { b: ['integer', Rule.default(() => 1)] }, {}, ['b']],
  ['Rule.when', { a: Rule.when((input) => input.b, 'integer', 'string') }, { a: 'x' }, []],
  ['Rule.forEach', { 'a.*': Rule.forEach(() => ['integer', Rule.max(5)]) }, { a: [1, '2'] }, ['a']],
  [
    'a variant of 300',
    { a: Rule.variant('kind', many('kind', text)) },
    { a: { kind: 'kind9', body: 'a' } },
    ['a'],
  ],
])('%s takes the walk to itself, and to nothing beside it', (_name, rules, input, paths) => {
  const schema = compile({ ...rules, name: 'string', 'rows.*.id': 'integer' });
  const found = walked(schema, { ...input, name: 'a', rows: [{ id: 1 }] });
  expect(found).toEqual({ valid: true, paths: ['', ...paths] });
});

it('a fault takes the walk to its own row only', () => {
  const rows = Array.from({ length: 200 }, (_, id) => ({ id: id === 150 ? 'x' : id, name: 'a' }));
  expect(walked(compile({ 'rows.*.id': 'integer', 'rows.*.name': 'string' }), { rows })).toEqual({
    valid: false,
    paths: ['', 'rows', 'rows.150', 'rows.150.id'],
  });
});

it('no code is generated for rules that have served only a few values', () => {
  const made = vi.spyOn(globalThis, 'Function');
  const schema = compile({ name: 'string' });
  for (let turn = 0; turn < 5; turn++) schema.validateSync({ name: 'a' });
  expect(made).not.toHaveBeenCalled();
  walked(schema, { name: 'a' });
  expect(made).toHaveBeenCalledOnce();
  made.mockRestore();
});
