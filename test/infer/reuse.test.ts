import { describe, expect, it } from 'vitest';
import { compile, merge, omit, partial, pick, Rule, rules, type RuleSet } from '../../lib/core.js';

function outcome(ruleSet: RuleSet, input: unknown) {
  const { data, errors } = compile(ruleSet).validateSync(input);
  return errors ? errors.issues.map(({ path, rule }) => `${path}:${rule}`) : data;
}

const order = Object.freeze(
  rules({
    name: 'required|string',
    page: 'integer|Default:1',
    code: ['required', 'regex:/^(a|b)$/', Rule.default('a')],
    terms: 'accepted',
    address: 'required|object',
    'address.city': 'required|string',
    'address.zip': 'string|default:none',
    lines: 'required|array',
    'lines.*.sku': 'required|string',
    'lines.*.qty': 'integer|default:1',
  }),
);

describe('partial', () => {
  const patch = partial(order);

  it('lets every field be left out, and fills in nothing', () => {
    expect(outcome(patch, {})).toEqual({});
    expect(outcome(patch, { address: { zip: '1' }, page: '2' })).toEqual({ address: { zip: '1' }, page: 2 });
    expect(outcome(patch, { page: '' })).toEqual({});
  });

  it('checks what is sent as before', () => {
    expect(outcome(patch, { name: null, code: 'c', terms: 'no' })).toEqual([
      'name:required',
      'code:regex',
      'terms:accepted',
    ]);
    expect(outcome(patch, { code: 'b' })).toEqual({ code: 'b' });
    expect(outcome(partial({ a: 'regex:/^a/|max:2' }), { a: 'abc' })).toEqual(['a:max']);
  });

  it('keeps the rows of a list whole', () => {
    expect(outcome(patch, { lines: [{ qty: 2 }] })).toEqual(['lines.0.sku:required']);
    expect(outcome(patch, { lines: [{ sku: 'a' }] })).toEqual({ lines: [{ sku: 'a', qty: 1 }] });
  });

  it('reaches into branches', () => {
    const branching = partial({
      a: Rule.when(() => true, 'integer|default:1'),
      b: Rule.when(true, { id: 'required|integer', kind: 'default:x' }),
      c: Rule.forEach(() => ['required', Rule.default(1)]),
      d: Rule.requiredIf(() => true),
    });
    expect(outcome(branching, {})).toEqual({});
    expect(outcome(branching, { a: 'x', b: { id: 'x' }, d: '' })).toEqual([
      'a:integer',
      'b.id:integer',
      'd:required',
    ]);
  });
});

describe('pick and omit', () => {
  it('take a field with what it holds', () => {
    expect(Object.keys(pick(order, ['name'], 'lines'))).toEqual([
      'name',
      'lines',
      'lines.*.sku',
      'lines.*.qty',
    ]);
    expect(Object.keys(pick(order, 'address.city'))).toEqual(['address', 'address.city']);
    expect(Object.keys(omit(order, 'address', 'lines'))).toEqual(['name', 'page', 'code', 'terms']);
    expect(Object.keys(omit({ tag: '', tags: '' }, 'tag'))).toEqual(['tags']);
  });

  it('never let an omitted field through inside its parent', () => {
    const ruleSet = omit({ user: 'object', 'user.role': 'string', id: 'integer' }, 'user.role');
    expect(outcome(ruleSet, { user: { role: 'admin' }, id: 1 })).toEqual({ id: 1 });
  });

  it('refuse a field that is not there', () => {
    expect(() => omit(order as RuleSet, 'rol')).toThrow('no field "rol"');
    expect(() => pick(order as RuleSet, 'addr')).toThrow('no field "addr"');
  });
});

it('merges, with the later rules in place of the earlier', () => {
  expect(merge({ a: 'required', b: 'string' }, { a: 'integer' }, { c: 'date' })).toEqual({
    a: 'integer',
    b: 'string',
    c: 'date',
  });
});
