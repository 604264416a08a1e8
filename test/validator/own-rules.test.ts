import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { withBracketKeys } from '../../lib/base/bracket-keys.js';
import { compile, defineRule, Rule } from '../../lib/core.js';
import { warningsOf } from '../../lib/plan/warnings.js';
import { Engine } from '../../lib/validator/engine.js';
import { bothWays, outcome, outcomeOf } from './helpers.js';
import { seeded } from '../seed.js';

const slug = defineRule({
  name: 'slug',
  message: 'No.',
  passes: () => true,
  cast: (text) => `${text}`.replaceAll(' ', '-'),
});
const ids = (own) => ({ ids: own, 'ids.*': 'integer' });

describe('the output obeys its own rules', () => {
  it.each([
    [{ n: 'numeric' }, { n: '6011000990139424123' }, 'n:numeric'],
    [{ n: 'numeric' }, { n: '0.99999999999999999999' }, 'n:numeric'],
    [{ n: 'numeric|min:1e-500' }, { n: '1e-400' }, 'n:min'],
    [{ n: 'decimal:0' }, { n: 1e21 }, 'n:decimal'],
    [{ n: 'numeric|digits:19' }, JSON.parse('{"n":6011000990139424123}'), 'n:digits'],
    [{ n: 'numeric|not_in:5' }, { n: '5.0' }, 'n:not_in'],
    [{ n: 'integer|not_in:0' }, { n: '-0' }, 'n:not_in'],
    [{ n: 'bigint|not_in:9007199254740993' }, { n: '+9007199254740993' }, 'n:not_in'],
    [{ b: 'boolean|not_in:0' }, { b: 'off' }, 'b:not_in'],
    [{ d: 'date|not_in:2026-01-05' }, { d: '5 January 2026' }, 'd:not_in'],
    [{ s: [slug, 'not_in:a-b'] }, { s: 'a b' }, 's:not_in'],
    [{ a: 'integer', b: 'integer|different:a' }, { a: 5, b: '5' }, 'b:different'],
    [{ a: 'date', b: 'date|different:a' }, { a: '2026-01-05', b: '2026-01-05T00:00Z' }, 'b:different'],
    [
      { 'a.n': 'integer', b: 'different:a', 'b.n': 'integer' },
      { a: { n: 1, x: 1 }, b: { n: '1' } },
      'b:different',
    ],
    [{ '*': 'date|distinct' }, ['2026-01-05', '5 Jan 2026'], '0:distinct 1:distinct'],
    [{ '*': 'integer|distinct:strict' }, [1, '1'], '0:distinct 1:distinct'],
    [{ '*': [slug, 'distinct'] }, ['a b', 'a-b'], '0:distinct 1:distinct'],
    [{ a: 'array|distinct', 'a.*': 'boolean' }, { a: ['on', 'true'] }, 'a:distinct'],
    [{ a: 'array|distinct', 'a.*': 'to_lower' }, { a: ['x', 'X'] }, 'a:distinct'],
    [{ '*.a': 'array|distinct' }, [{ a: [1, 1] }], '0.a:distinct'],
    [{ firm: 'boolean', vat: 'required_if:firm,1' }, { firm: true }, 'vat:required_if'],
    [{ firm: 'accepted', vat: 'required_if:firm,true' }, { firm: 'yes' }, 'vat:required_if'],
    [{ firm: 'boolean', vat: 'required_if_accepted:firm' }, { firm: 'ON' }, 'vat:required_if_accepted'],
    [{ a: 'nullable', b: 'required_if:a,null' }, { a: '' }, 'b:required_if'],
    [{ a: 'in:1,2', b: 'required_if:a,1' }, { a: true }, 'b:required_if'],
    [{ j: 'parse_json' }, { j: '{"a\\"":"\\\\","id":9007199254740993}' }, 'j:parse_json'],
    [{ j: 'parse_json|numeric' }, { j: '-1e999' }, 'j:parse_json'],
    [{ a: 'array|distinct', 'a.*': 'integer|default:0' }, { a: ['', 0] }, 'a:distinct'],
    [{ '*': 'integer|default:0|distinct' }, ['', 0], '0:distinct 1:distinct'],
    [{ a: 'date|after:b', b: 'date|default:2030-01-01' }, { a: '2026-01-05', b: '' }, 'a:after'],
    [{ a: 'required_if:b,2', b: 'integer|default:2' }, { b: ' ' }, 'a:required_if'],
    [{ a: [Rule.anyOf(['numeric', 'email']), 'not_in:5'] }, { a: '5.0' }, 'a:not_in'],
    [{ a: [Rule.anyOf(['integer', 'to_lower']), 'not_in:root'] }, { a: 'ROOT' }, 'a:not_in'],
    [{ '*': [Rule.anyOf(['integer', 'to_lower']), 'distinct'] }, ['A', 'a'], '0:distinct 1:distinct'],
    [
      { a: 'array|distinct', 'a.*': Rule.anyOf(['integer', 'date']) },
      { a: ['2026-01-05', '5 Jan 2026'] },
      'a:distinct',
    ],
    [{ a: Rule.anyOf(['integer', 'to_lower']), b: 'different:a' }, { a: 'X', b: 'x' }, 'b:different'],
    [
      { a: [Rule.keys('to_lower'), Rule.each('string')], 'a.x': 'max:1' },
      { a: { X: 'long' } },
      'a.X:unknown',
    ],
    [ids('array|min:2'), { ids: ['1', ''] }, 'ids:min'],
    [ids('required'), { ids: [' '] }, 'ids:required'],
    [ids('object|size:2'), { ids: { a: 1, b: '' } }, 'ids:size'],
    [{ a: 'min:1', 'a.*.n': 'integer' }, { a: [null] }, 'a:min'],
    [{ a: 'min:1', 'a.*': 'exclude_if:a.*.n,1' }, { a: [{ n: 1 }] }, 'a:min'],
    [{ a: 'min:1', 'a.*': Rule.excludeIf(() => true) }, { a: [1] }, 'a:min'],
    [{ a: 'min:2', 'a.*': 'required' }, { a: [1, ''] }, 'a.1:required'],
  ])('%j refuses %j', async (rules, input, failed) => {
    expect(await outcome(rules, input)).toEqual({ failed: failed.split(' ') });
  });

  it.each([
    [{ n: 'numeric|decimal:0,8' }, { n: 5e-7 }, { n: 5e-7 }],
    [
      { a: 'decimal:8', b: 'decimal:0' },
      { a: -1.5e-7, b: 1e15 },
      { a: '-0.00000015', b: `1${'0'.repeat(15)}` },
    ],
    [{ n: 'numeric' }, { n: '0.30000000000000004000' }, { n: 0.30000000000000004 }],
    [{ n: 'numeric|bigint' }, { n: '9007199254740993' }, { n: 9007199254740993n }],
    [
      { j: 'parse_json' },
      { j: '["\\"9007199254740993",1.5E+300,-0,0.30000000000000004]' },
      { j: ['"9007199254740993', 1.5e300, -0, 0.30000000000000004] },
    ],
    [
      { a: 'integer|gt:b', b: 'integer|default:5' },
      { a: 6, b: '' },
      { a: 6, b: 5 },
    ],
    [{ a: 'required_with:b', b: 'string|default:x' }, { b: '' }, { b: '' }],
    [{ '*': [Rule.anyOf(['string|size:1', 'to_lower']), 'distinct'] }, ['A', 'a'], ['A', 'a']],
    [{ s: 'nullable|object', 's.theme': 'default:light' }, { s: null }, { s: null }],
    [ids('size:2|distinct'), { ids: ['1', '', '', '2'] }, { ids: [1, 2] }],
    [{ a: 'array|in:x', 'a.*': 'to_lower' }, { a: ['X'] }, { a: ['x'] }],
    [
      { a: 'string', b: 'integer|different:a' },
      { a: '5', b: 5 },
      { a: '5', b: 5 },
    ],
  ])('%j takes %j', async (rules, input, data) => {
    expect(await outcome(rules, input)).toEqual({ data });
  });

  const some = (...rules) => fc.subarray(rules, { maxLength: Math.min(2, rules.length) });
  const type = fc.constantFrom(
    'string',
    'to_lower|string',
    'integer',
    'numeric',
    'bigint',
    'boolean',
    'date',
    'in:1,5,a',
    '',
  );
  const scalar = (...more) =>
    fc
      .tuple(some('required', 'nullable', 'trim'), type, some('not_in:5,0,a', ...more))
      .map((parts) => parts.flat().join('|'));
  const list = some(
    'required',
    'nullable',
    'min:2',
    'max:2',
    'size:1',
    'distinct',
    'distinct:strict',
    'split',
  );
  const ruleSet = fc.record({
    a: scalar(),
    b: scalar('different:a', 'required_if:a,1', 'prohibited_if:a,true', 'required_if:a,null'),
    list: list.map((rules) => ['array', ...rules].join('|')),
    'list.*': scalar('distinct', 'distinct:strict', 'distinct:ignore_case', 'different:a'),
  });
  const value = fc.constantFrom(
    ...[
      null,
      '',
      ' ',
      0,
      '0',
      '-0',
      1,
      '1',
      ' 1',
      '1.0',
      5,
      '5',
      '+5',
      '5e0',
      true,
      false,
      'on',
      'TRUE',
      'off',
    ],
    ...['a', 'A', ' a', '2026-01-05', '5 Jan 2026', '9007199254740993'],
  );
  const inputs = fc.array(
    fc.record(
      { a: value, b: value, list: fc.array(value, { maxLength: 3 }) },
      { requiredKeys: [], noNullPrototype: true },
    ),
    { minLength: 40, maxLength: 40 },
  );
  const options = fc.record({
    trim: fc.boolean(),
    blank: fc.constantFrom('skip', 'skip', 'null', 'value'),
    arrays: fc.constantFrom('list', 'keyed'),
  });

  it('checked again, it passes and is unchanged', () => {
    let valid = 0;
    const property = fc.property(ruleSet, options, inputs, (rules, settings, all) => {
      const [schema, walk] = bothWays(rules, settings);
      for (const input of all) {
        const first = outcomeOf(schema.validateSync(input));
        expect(outcomeOf(walk.validateSync(input))).toEqual(first);
        if (first.failed) continue;
        valid++;
        expect(outcomeOf(schema.validateSync(first.data)), JSON.stringify(input)).toEqual(first);
      }
    });
    fc.assert(property, { seed: seeded(5), numRuns: 300 });
    expect(valid).toBeGreaterThan(500);
  });
});

describe('distinct and in_array', () => {
  const orders = {
    orders: [{ lines: [{ sku: 'a' }] }, { lines: [{ sku: 'a' }, { sku: 'b' }, { sku: 'b' }] }],
  };

  it.each([
    Rule.forEach(() => ({ 'lines.*.sku': 'distinct' })),
    Rule.shape({ 'lines.*.sku': 'distinct' }),
    Rule.shape({ lines: ['array', Rule.shape({ sku: 'distinct' })] }),
    Rule.shape({ lines: Rule.each({ sku: 'distinct' }) }),
  ])('a rule set with its own list compares within it (%#)', async (order) => {
    expect(await outcome({ 'orders.*': order }, orders)).toEqual({
      failed: ['orders.1.lines.1.sku:distinct', 'orders.1.lines.2.sku:distinct'],
    });
  });

  it.each(['distinct', 'in_array:all.*', 'different:all'])(
    '%s under Rule.forEach reads each row a few times',
    (rule) => {
      const read = vi.fn();
      const counted = (list) => new Proxy(list, { get: (target, key) => (read(), target[key]) });
      const numbers = Array.from({ length: 500 }, (_, index) => index);
      const schema = compile({ 'rows.*': Rule.forEach(() => [rule]) });
      const rows = rule === 'different:all' ? numbers.map((number) => [number]) : numbers;
      expect(schema.validateSync({ rows: counted(rows), all: counted(numbers) }).valid).toBe(true);
      expect(read.mock.calls.length).toBeLessThan(20 * numbers.length);
    },
  );

  it("a form's rows with ids are read a few times each, though each names its own fields", () => {
    const read = vi.fn();
    const keys = Array.from({ length: 500 }, (_, index) => `${index + 1}`);
    const rows = withBracketKeys(
      keys.map(() => ({ min: '1', max: '2' })),
      keys,
    );
    const counted = new Proxy(rows, { get: (target, key) => (read(), target[key]) });
    const schema = compile({ rows: 'object', 'rows.*.min': 'integer|lte:rows.*.max' });
    expect(schema.validateSync({ rows: counted }, { form: true }).data.rows[500]).toEqual({ min: 1 });
    expect(read.mock.calls.length).toBeLessThan(20 * keys.length);
  });

  it.each([{ note: 'trim' }, {}])('a long text that every row names is trimmed once: %j', (rules) => {
    const note = `${' '.repeat(100)}x`;
    const schema = compile({ ...rules, 'rows.*': 'trim|required_with:note|different:note' });
    const trim = vi.spyOn(String.prototype, 'trim');
    const { valid } = schema.validateSync({ note, rows: Array(100).fill('y') });
    const count = trim.mock.contexts.filter((text) => text === note).length;
    trim.mockRestore();
    expect([valid, count > 0 && count < 5]).toEqual([true, true]);
  });
});

it('warns of a code that loses its leading zeros, and of no other number', () => {
  const warnings = (rules) => warningsOf(new Engine().compile(rules).plan);
  expect(warnings({ 'a.*.pin': 'required|numeric|digits:6' })).toEqual([
    'Field "a.*.pin": "numeric|digits:6" makes a number, which drops leading zeros. Write "string|digits:6" to keep them.',
  ]);
  expect(
    warnings({ a: 'numeric|starts_with:09', b: ['numeric', /^\d{5}$/], c: 'digits_between:8,12|numeric' }),
  ).toHaveLength(3);
  expect(
    warnings({ a: 'string|digits:6', b: 'integer|digits:4', c: ['numeric|max_digits:3', /^\d+(\.\d{2})?$/] }),
  ).toEqual([]);
});
