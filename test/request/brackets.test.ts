import fc from 'fast-check';
import { parse } from 'node:querystring';
import { expect, it } from 'vitest';
import { nestBrackets, nestForm, nestingLimitOf } from '../../lib/request/input/brackets.js';
import { seeded } from '../seed.js';

const nest = (query: string) => nestBrackets(parse(query));

function leaves(value: unknown): unknown[] {
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(leaves) : [value];
}

it.each([
  ['a[]=1', { a: ['1'] }],
  ['a[5]=y&a[2]=x&a[]=z', { a: ['x', 'y', 'z'] }],
  ['a[0][b]=1&a[0][c][]=2', { a: [{ b: '1', c: ['2'] }] }],
  ['a[][b]=1&a[][b]=2', { a: [{ b: '1' }, { b: '2' }] }],
  ['a[b]=1&a[b]=2', { a: { b: ['1', '2'] } }],
  ['a=1&a[]=2', { a: ['1', '2'] }],
  ['a[0]=1&a[b]=2&a[]=3', { a: { 0: '1', 1: '3', b: '2' } }],
  ['a[999999999]=x', { a: { 999999999: 'x' } }],
  ['a[01]=x', { a: { '01': 'x' } }],
  ['a[b=1&[c]=2&d[e]f=3&g[[h]]=4', { 'a[b': '1', '[c]': '2', 'd[e]f': '3', 'g[[h]]': '4' }],
])('reads %s', (query, expected) => {
  expect(nest(query)).toEqual(expected);
});

it('stops nesting where no limit lets a value pass, and keeps the rest of the name as one key', () => {
  let level = nestBrackets({ [`a${'[a]'.repeat(100_000)}`]: 'x' }) as { a: unknown };
  let depth = 0;
  for (; typeof level.a === 'object'; depth++) level = level.a as { a: unknown };
  expect(depth).toBe(521);
  expect(level).toEqual({ ['[a]'.repeat(100_000 - 520)]: 'x' });
});

it('nests a field only when it is read, and lets it be replaced', () => {
  let reads = 0;
  const row = Object.defineProperty({}, 'n', { enumerable: true, get: () => ++reads });
  const input = nestBrackets({ 'a[]': '1', 'b[0]': row, 'c[]': '2' });
  input.c = 'set';
  expect([input.a, input.c, reads]).toEqual([['1'], 'set', 0]);
  expect(input.b).toBe(input.b);
  expect(reads).toBe(1);
});

it('tells which limit a form is past', () => {
  const limitOf = (fields: Record<string, unknown>) => nestingLimitOf(fields, Object.keys(fields));
  expect(limitOf({ 'a[][][][]': Array(50_000).fill('1'), b: Array(60_000).fill('1') })).toBeUndefined();
  expect(limitOf({ 'a[]': Array(50_001).fill('1') })).toBe(50_000);
  expect(limitOf({ 'a[][][][][]': Array(40_001).fill('1') })).toBe(200_000);
});

it('puts files in the rows of fields that a parser has nested already', () => {
  const [first, second] = [new Blob(['1']), new Blob(['2'])];
  const files = [
    ['rows[1][scan]', first],
    ['extra[]', second],
  ] as const;
  const input = nestForm([['rows', [{ n: 'a' }, { n: 'b' }]]], files);
  expect(input).toEqual({ rows: [{ n: 'a' }, { n: 'b', scan: first }], extra: [second] });
});

it('loses no value and changes no prototype, whatever the keys', () => {
  const piece = fc.constantFrom('a', 'b', '[', ']', '[]', '[0]', '[7]', '[a]', '[999999999]', '[__proto__]');
  const odd = fc.constantFrom(
    '__proto__',
    'constructor',
    '[constructor]',
    '[prototype]',
    '[length]',
    '.',
    '',
  );
  const key = fc.array(fc.oneof(piece, odd), { maxLength: 6 }).map((pieces) => pieces.join(''));
  const before = Object.getOwnPropertyNames(Object.prototype);
  fc.assert(
    fc.property(fc.array(key, { maxLength: 8 }), (keys) => {
      const nested = nest(keys.map((each, index) => `${each}=${index}`).join('&'));
      expect(leaves(nested).sort()).toEqual(keys.map((_, index) => `${index}`));
    }),
    { seed: seeded(7), numRuns: 3000 },
  );
  expect(Object.getOwnPropertyNames(Object.prototype)).toEqual(before);
});

it('gives back any tree that was written with brackets', () => {
  const { tree } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.string(),
      fc.array(tie('value'), { minLength: 1, maxLength: 4 }),
      tie('tree'),
    ),
    tree: fc.dictionary(fc.stringMatching(/^[a-z.* ]{1,4}$/), tie('value'), { minKeys: 1, maxKeys: 4 }),
  }));
  const flatten = (value: unknown, key?: string): [string, unknown][] =>
    typeof value === 'object'
      ? Object.entries(value as object).flatMap(([name, item]) =>
          flatten(item, key ? `${key}[${name}]` : name),
        )
      : [[key as string, value]];
  fc.assert(
    fc.property(tree, (value) => {
      expect(nestBrackets(Object.fromEntries(flatten(value)))).toEqual(value);
    }),
    { seed: seeded(7), numRuns: 500 },
  );
});
