import { expect, it } from 'vitest';
import { compile, defineRule, Rule } from '../../lib/core.js';
import { bothWays, outcome } from './helpers.js';

const grow = (depth, fields = {}) =>
  depth === 0 ? { ...fields } : { ...fields, left: grow(depth - 1, fields), right: grow(depth - 1, fields) };

/** A value that lies `times` levels down, each of which `wrap` makes. */
const sunk = (times, wrap, value) => Array.from({ length: times }).reduce(wrap, value);

function counting() {
  const count = { plans: 0 };
  const rule = defineRule({ name: 'counted', parse: () => ++count.plans, passes: () => true, message: '' });
  return { count, rule };
}

it.each([
  ['shapes', (next) => next, {}],
  ['shapes with more rules', (next) => next, { 'left.id': 'integer' }],
  ['options', (next) => Rule.anyOf(['string', [next]]), {}],
  ['fixed branches', (next) => Rule.when(() => true, [next]), {}],
  ['rules that are made anew', (next) => Rule.forEach(() => ['nullable', next]), {}],
])('a tree that branches through %s is planned no more for a larger input', (_name, around, more) => {
  const { count, rule } = counting();
  const next = Rule.shape(() => tree);
  const tree = { id: [rule], left: around(next), right: around(next), ...more };
  const schema = compile(tree);
  expect(schema.validateSync(grow(5, { id: 1 })).valid).toBe(true);
  const before = count.plans;
  expect(JSON.stringify(schema.validateSync(grow(10, { id: 1 })).data)).toBe(
    JSON.stringify(grow(10, { id: 1 })),
  );
  expect(count.plans).toBe(before);
});

it('gives a rule, and a message, the whole path at any depth', async () => {
  const seen: unknown[] = [];
  const note = (_value, _fail, { path, rows, parent, input }) =>
    void seen.push([path, rows, parent.to, input.top]);
  const step = { from: ['integer', 'lt:to', note], to: 'integer', 'steps.*': Rule.shape(() => step) };
  const messages = {
    'steps.*.steps.*.steps.*.steps.2.from.lt': ':attribute (:fourth-position) is past :other.',
  };
  const inner = { steps: [{}, {}, { from: 5, to: 4 }] };
  const input = { top: 'yes', ...sunk(3, (below) => ({ steps: [{}, below] }), inner) };
  const at = 'steps.1.steps.1.steps.1.steps.2';
  for (const schema of bothWays(step, { messages })) {
    expect(schema.validateSync(input).errors.toJSON()).toEqual({
      [`${at}.from`]: [`${at}.from (3) is past ${at}.to.`],
    });
    expect(seen.splice(0)).toEqual([[`${at}.from`, [1, 1, 1, 2], 4, 'yes']]);
  }
});

it('compares the rows of one list, and names the fields beside it', async () => {
  const node = {
    name: 'distinct',
    limit: 'integer',
    'children.*': Rule.shape(() => node),
    'children.*.size': 'integer|lte:limit',
  };
  const deep = (children) =>
    sunk(3, (below) => ({ name: 'a', limit: 9, children: [below] }), { limit: 2, children });
  const at = 'children.0.children.0.children.0.children';
  const cousin = { name: 'b', children: [{ name: 'a' }] };
  expect(await outcome(node, deep([{ name: 'a', size: 2 }, cousin]))).toHaveProperty('data');
  expect(await outcome(node, deep([{ name: 'a', size: 3 }, cousin, { name: 'a' }]))).toEqual({
    failed: [`${at}.0.size:lte`, `${at}.0.name:distinct`, `${at}.2.name:distinct`],
  });
});

it('is read from outside as its rules read it', async () => {
  const link = { code: 'to_upper', next: Rule.shape(() => link) };
  const rules = { head: Rule.shape(link), copy: 'same:head.next.next.next.code' };
  const head = sunk(3, (next) => ({ next }), { code: 'a' });
  expect(await outcome(rules, { head, copy: 'A' })).toHaveProperty('data');
  expect(await outcome(rules, { head, copy: 'a' })).toEqual({ failed: ['copy:same'] });
});

it('keeps the late answers and the defaults of each level apart', async () => {
  let serial = 0;
  const tree = {
    id: [Rule.default(() => ++serial), Rule.transform(async (id, { path }) => `${path}=${id}`)],
    left: Rule.shape(() => tree),
    right: Rule.shape(() => tree),
  };
  const { data } = await compile(tree).validate(grow(4));
  expect([data.left.left.right.left.id, data.right.left.right.left.id, serial]).toEqual([
    'left.left.right.left.id=8',
    'right.left.right.left.id=23',
    31,
  ]);
});

it('checks only the chosen paths', async () => {
  const link = { code: 'integer', next: Rule.shape(() => link) };
  const input = sunk(4, (next) => ({ code: 'x', next }), {});
  expect(await outcome(link, input, {}, { only: ['next.next.next.code'] })).toEqual({
    failed: ['next.next.next.code:integer'],
  });
});

it.each([8, 9])('meets a depth of %i at the same place both ways', async (depth) => {
  const node = { 'children.*': Rule.shape(() => node), data: 'array' };
  const input = (times, inner) => sunk(times, (below) => ({ children: [below] }), inner);
  const found = [input(3, {}), input(3, { data: [[]] }), input(4, {}), input(5, {})].map(
    async (one) => 'data' in (await outcome(node, one, { limits: { depth } })),
  );
  expect(await Promise.all(found)).toEqual([true, depth === 9, depth === 9, false]);
});
