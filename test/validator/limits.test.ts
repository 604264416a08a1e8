import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { compile } from '../../lib/core.js';
import { outcome } from './helpers.js';

const nest = (levels) => (levels === 0 ? 1 : [nest(levels - 1)]);

it('counts the values visited, and not those absent or stripped', async () => {
  const rules = { 'rows.*.a': 'integer', 'rows.*.b': 'integer' };
  const input = { rows: [{ a: 1 }, { a: 1, junk: nest(500) }] };
  expect(await outcome(rules, input, { limits: { items: 5 } })).toHaveProperty('data');
  expect((await outcome(rules, input, { limits: { items: 4 } })).failed).toEqual([':limit']);
  expect((await outcome(rules, input, { limits: { items: 2 } })).failed).toEqual(['rows:limit']);
});

it('covers a container that comes out whole', async () => {
  expect(await outcome({ v: 'array' }, { v: nest(63) })).toHaveProperty('data');
  expect(await outcome({ v: 'array' }, { v: nest(64) })).toEqual({ failed: ['v:limit'] });
  expect(await outcome({}, { v: nest(64) }, { unknown: 'keep' })).toEqual({ failed: [':limit'] });
  expect(await outcome({ 'a.b.c': 'integer' }, { a: { b: { c: 1 } } }, { limits: { depth: 2 } })).toEqual({
    failed: ['a.b:limit'],
  });
});

it('says when issues were cut', () => {
  const schema = compile({ '*': 'integer' }, { limits: { errors: 2 } });
  expect(schema.validateSync(['a', 'b']).errors!.truncated).toBe(false);
  const { errors } = schema.validateSync(['a', 'b', 'c']);
  expect([errors!.truncated, errors!.issues.length]).toEqual([true, 2]);
});

it('answers hostile input under a 256 MB heap', () => {
  const args = ['--max-old-space-size=256', '--import', 'tsx', 'test/validator/hostile-input.ts'];
  expect(JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }))).toEqual({
    deep: '1 limit',
    deepAndCompared: '1 limit',
    cyclic: '1 limit',
    cyclicDto: '1 limit',
    sparse: '1 limit',
    millionRows: '1 limit',
    millionFailures: '1000 integer',
    millionLateFailures: '1000 custom',
    millionUnknown: '1000 unknown',
  });
});
