import { expect, it, vi } from 'vitest';
import { compile, Rule } from '../../lib/core.js';
import { visit } from '../../lib/runtime/visit.js';

vi.mock('../../lib/runtime/visit.js', async (original) => {
  const module = await original<typeof import('../../lib/runtime/visit.js')>();
  return { ...module, visit: vi.fn(module.visit) };
});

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
  [
    'a transform and a computed default',
    { a: ['string', Rule.transform(Number)], b: ['integer', Rule.default(() => 1)] },
    { a: '1' },
  ],
  ['Rule.when', { a: Rule.when((input) => input.b, 'integer', 'string') }, { a: 'x' }],
  ['Rule.forEach', { 'a.*': Rule.forEach(() => ['integer', Rule.max(5)]) }, { a: [1, '2'] }],
  [
    'a variant of 300',
    { a: Rule.variant('kind', many('kind', text)) },
    { a: { kind: 'kind299', body: 'a' } },
  ],
  ['300 objects', many('part', Rule.shape(image)), { part0: { width: 1 }, part299: { width: '2' } }],
])('%s needs no walk under any blank mode', (_name, rules, input) => {
  for (const blank of ['skip', 'null', 'value'] as const) {
    const schema = compile(rules, { blank });
    const sent = blank === 'value' && input.c === '' ? { ...input, c: 'a@b.co' } : input;
    // The nodes that an input chooses are compiled once they have come often.
    for (let turn = 0; turn < 200; turn++) schema.validateSync(sent);
    vi.mocked(visit).mockClear();
    expect(schema.validateSync(sent).errors).toBeUndefined();
    expect(visit).not.toHaveBeenCalled();
  }
});

it('an unusual value is walked', () => {
  const schema = compile({ day: 'date' });
  vi.mocked(visit).mockClear();
  expect(schema.validateSync({ day: '5 Jan 2026' }).valid).toBe(true);
  expect(visit).toHaveBeenCalled();
});
