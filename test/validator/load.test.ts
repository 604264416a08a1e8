import { describe, expect, it } from 'vitest';
import { BoundedCache } from '../../lib/base/bounded-cache.js';
import { compile, Rule } from '../../lib/core.js';
import { Engine } from '../../lib/validator/engine.js';
import { bothWays, outcome } from './helpers.js';

const bytesOf = (errors) => Buffer.byteLength(JSON.stringify(errors.issues));

/** How many values a rule is shown, each way. */
function valuesSeen(rulesWith, input, options?) {
  return [0, 1].map((way) => {
    let count = 0;
    bothWays(
      rulesWith((_value) => void count++),
      options,
    )[way].validateSync(input);
    return count;
  });
}

describe('checking stops', () => {
  const rows = Array.from({ length: 5000 }, () => ({ id: 'x' }));

  it('once the report is full', () => {
    const rulesWith = (note) => ({ 'rows.*.id': [note, 'integer'], last: note });
    expect(valuesSeen(rulesWith, { rows, last: 1 }, { limits: { errors: 10 } })).toEqual([11, 11]);
  });

  it.each(['array|max:10', 'array|size:3', 'array|between:1,10'])(
    'below a list that has failed %s',
    (own) => {
      const rulesWith = (note) => ({ rows: own, 'rows.*.id': note });
      expect(valuesSeen(rulesWith, { rows }, { limits: { errors: 20 } })).toEqual([21, 21]);
    },
  );

  it('below an object with too many keys', () => {
    const rulesWith = (note) => ({ rows: ['object|max:2', Rule.keys([note]), Rule.each([note])] });
    expect(valuesSeen(rulesWith, { rows: { ...rows } }, { limits: { errors: 20 } })).toEqual([42, 42]);
  });

  it('but not in a list that is too short, or a little too long', async () => {
    const rulesWith = (note) => ({ rows: 'array|min:6000', 'rows.*.id': note });
    expect(valuesSeen(rulesWith, { rows })).toEqual([5000, 5000]);
    expect(await outcome({ a: 'array|max:1', 'a.*': 'integer' }, { a: [1, 2, 'x'] })).toEqual({
      failed: ['a:max', 'a.2:integer'],
    });
  });
});

describe('a report', () => {
  const labels = (key, count = 1000) => ({ labels: { [key]: Array(count).fill(1) } });
  const rules = { labels: 'object', 'labels.*.*': 'string' };

  it.each(['k', 'é', '😀', '\u0001'])('is cut at its size in bytes, with a key of %j', (letter) => {
    const key = letter.repeat(3000);
    const { errors } = compile(rules).validateSync(labels(key));
    expect(errors.truncated).toBe(true);
    expect(bytesOf(errors)).toBeLessThanOrEqual(256_000);
    expect(bytesOf(errors)).toBeGreaterThan(230_000);
    expect(errors.issues[0].path).toBe(`labels.${key}.0`);
    expect(errors.issues[0].message).toMatch(/^The labels\.[^]{49,99}…\.0 field/u);
  });

  it('holds a thousand ordinary issues', () => {
    const { errors } = compile(rules).validateSync(labels('colours'));
    expect([errors.issues.length, errors.truncated]).toEqual([1000, false]);
  });

  it('grows with limits.errors, unless limits.reportBytes is set', () => {
    const sizeUnder = (limits) =>
      bytesOf(compile(rules, { limits }).validateSync(labels('k'.repeat(3000))).errors);
    expect(Math.ceil(sizeUnder({ errors: 4000 }) / 4000)).toBe(256);
    expect(Math.ceil(sizeUnder({ errors: 4000, reportBytes: 8000 }) / 4000)).toBe(2);
  });

  it('has one issue even where that is too large', () => {
    const { errors } = compile(rules).validateSync(labels('k'.repeat(300_000), 1));
    expect([errors.issues.length, errors.truncated, bytesOf(errors) < 2000]).toEqual([1, true, true]);
  });

  it('quotes only the start of what was sent', () => {
    const messages = { 'code.integer': ':input is no number.' };
    const schema = compile({ code: 'integer', floor: 'numeric', bid: 'numeric|gt:floor' }, { messages });
    const { errors } = schema.validateSync({ code: 'x'.repeat(5000), floor: '1'.repeat(5000), bid: 1 });
    expect(errors.first('code')).toBe(`${'x'.repeat(99)}… is no number.`);
    expect(errors.first('bid')).toContain(` ${'1'.repeat(99)}…`);
  });
});

it('a group rule speaks for a null row after an earlier failure', async () => {
  const rules = { title: 'required', rows: 'required|list', 'rows.*.a': 'at_least_one_of:rows.*.a,rows.*.b' };
  expect((await outcome(rules, { rows: [null, { a: 1 }] })).failed).toHaveLength(3);
});

describe('generated code and the walk count alike', () => {
  it('where an option of anyOf is ruled out by its tag', async () => {
    const options = [{ data: 'array', kind: 'required|in:full' }, { kind: 'required|in:bare' }];
    const input = { a: { data: Array(50).fill(1), kind: 'bare' } };
    expect(await outcome({ a: Rule.anyOf(options) }, input, { limits: { items: 5 } })).toEqual({
      data: { a: { kind: 'bare' } },
    });
  });

  it('where a list is excluded', async () => {
    const rules = { rows: 'exclude_if:off,1|array|max:9', 'rows.*': 'integer' };
    expect(await outcome(rules, { off: 1, rows: Array(9).fill(1) }, { limits: { items: 5 } })).toEqual({
      data: {},
    });
  });

  it("where blank: 'null' meets keys with no rules", async () => {
    const options = { blank: 'null', limits: { items: 5 } };
    const junk = Array.from({ length: 4 }, () => [1, 2, 3]);
    expect(await outcome({ a: 'integer' }, { junk, a: 1 }, options)).toEqual({ data: { a: 1 } });
    expect(await outcome({ a: 'integer' }, { junk, a: '' }, options)).toEqual({ failed: ['a:integer'] });
  });
});

it('a wide record that has come in many shapes still finds a property that is not enumerable', () => {
  const keys = [...'abcdefghijklmnop'];
  const [schema] = bothWays(Object.fromEntries(keys.map((key) => [key, 'integer'])));
  for (const key of keys) schema.validateSync({ [key]: 1 });
  expect(schema.validateSync(Object.defineProperty({}, 'c', { value: 3 })).data).toEqual({ c: 3 });
});

describe('caches', () => {
  const perRow = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, row) => [`rows.${row}`, 'string']));

  it.each(['site', 'schemaFor'])('%s keeps many small plans, and few large ones', (kind) => {
    const keptOf = (counts) => {
      const engine = new Engine();
      const schemaOf = kind === 'site' ? engine.site() : (rules) => engine.schemaFor(rules);
      const [first] = counts.map((count) => schemaOf(perRow(count)));
      return schemaOf(perRow(counts[0])) === first;
    };
    const length = kind === 'site' ? 4 : 14;
    expect(keptOf(Array.from({ length }, (_, index) => 5 + index))).toBe(true);
    expect(keptOf(Array.from({ length }, (_, index) => 700 + index))).toBe(false);
  });

  it('a long key weighs more', () => {
    const cache = new BoundedCache<string, number>(10);
    let made = 0;
    const obtain = (key) => cache.obtain(key, () => ++made);
    expect(['a', 'x'.repeat(1000), 'a', 'y'.repeat(600), 'a'].map(obtain)).toEqual([1, 2, 1, 3, 4]);
  });
});
