import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { compile, defineRule, RuleDefinitionError } from '../../lib/core.js';
import { ruleObject } from '../../lib/definition/rule-set.js';
import { outcome } from './helpers.js';

const slow = (ms, verdict) =>
  defineRule({ name: 'slow', message: 'Slow.', passes: () => sleep(ms, verdict) });

describe('forms', () => {
  class StartsWithRow {
    name = 'startsWithRow';
    message = '{value} is not in {options}.';
    passes = (value, _params, context) => String(value).startsWith(context.get('rows.*.prefix'));
  }

  it('takes a class by name or in place', async () => {
    const input = {
      rows: [
        { prefix: 'a', code: 'ab' },
        { prefix: 'b', code: 'ab' },
      ],
    };
    const failed = ['rows.1.code:starts_with_row'];
    expect(await outcome({ 'rows.*.code': [StartsWithRow] }, input)).toEqual({ failed });
    expect(await outcome({ 'rows.*.code': 'starts-with-row' }, input, { rules: [StartsWithRow] })).toEqual({
      failed,
    });
  });

  it('reports each objection of a closure', () => {
    const picky = (_value, fail) => (fail(':Attribute is odd.'), fail());
    expect(
      compile({ v: [picky] })
        .validateSync({ v: 1 })
        .errors!.get('v'),
    ).toEqual(['V is odd.', 'The v field is not valid.']);
  });

  it('passes only on true', async () => {
    const truthy = { name: 'truthy', message: 'No.', passes: () => 'yes' };
    expect(await outcome({ v: [truthy] }, { v: 1 })).toEqual({ failed: ['v:truthy'] });
  });
});

describe('waiting', () => {
  it('lists issues in the order of the fields, however late they come', async () => {
    const rules = { a: [slow(15, false), 'integer'], b: 'integer', c: [slow(1, false)] };
    expect(await outcome(rules, { a: 'x', b: 'x', c: 'x' })).toEqual({
      failed: ['a:slow', 'a:integer', 'b:integer', 'c:slow'],
    });
  });

  it('bails and casts after an answer', async () => {
    expect(await outcome({ a: ['bail', slow(1, false), 'integer'] }, { a: 'x' })).toEqual({
      failed: ['a:slow'],
    });
    expect(await outcome({ a: [slow(1, true), 'bigint'] }, { a: 'x' })).toEqual({ failed: ['a:bigint'] });
    expect(await outcome({ a: [slow(1, true), 'bigint'] }, { a: '1' })).toEqual({ data: { a: 1n } });
  });

  it('keeps each row its context', async () => {
    const late = async (_value, fail, context) => {
      await sleep(1);
      fail(context.path);
    };
    const result = await compile({ '*': [late] }).validate([1, 2]);
    expect(result.errors!.toJSON()).toEqual({ 0: ['0'], 1: ['1'] });
  });

  it('asks a batch once, for the values that have not failed', async () => {
    const passesAll = vi.fn(async (items) => items.map(({ value }) => value !== 2));
    const jitter = (value) => sleep(Number(value) || 0);
    const result = await compile({
      '*': ['integer', jitter, { name: 'known', message: 'No.', passesAll }],
    }).validate([9, 2, 'x']);
    expect(passesAll.mock.calls.map(([items]) => items.map(({ value }) => value))).toEqual([[9, 2]]);
    expect(result.errors!.issues.map(({ rule }) => rule)).toEqual(['known', 'integer']);
  });

  it('has a bounded number of answers outstanding, and still asks every row', async () => {
    let [open, most] = [0, 0];
    const counted = async (value, fail) => {
      most = Math.max(most, ++open);
      await sleep(0);
      open--;
      if (value === '4999') fail();
    };
    const rows = Array.from({ length: 5000 }, (_, index) => `${index}`);
    expect(await outcome({ '*': [counted, 'integer'] }, rows)).toEqual({ failed: ['4999:custom'] });
    expect(await outcome({ '*': [counted, 'integer'] }, rows.slice(0, -1))).toEqual({
      data: rows.slice(0, -1).map(Number),
    });
    expect(most).toBe(1024);
  });

  it('passes a rejection on, and gives no verdict', async () => {
    const broken = () => Promise.reject(new Error('down'));
    await expect(compile({ '*': [broken] }).validate([1, 2])).rejects.toThrow('down');
  });

  it('validateSync refuses, whether or not the rule announced it', () => {
    expect(() => compile({ a: [async () => {}] }).validateSync({})).toThrow(RuleDefinitionError);
    expect(() => compile({ a: [slow(1, true)] }).validateSync({ a: 1 })).toThrow(/Use validate\(\)/);
  });

  it('takes the output of the first alternative whose answer is yes', async () => {
    const either = (first) => ({
      v: ruleObject({ kind: 'anyOf', options: [[slow(1, first), 'string'], 'integer'] }),
    });
    expect(await outcome(either(true), { v: '1' })).toEqual({ data: { v: '1' } });
    expect(await outcome(either(false), { v: '1' })).toEqual({ data: { v: 1 } });
    expect(await outcome(either(false), { v: 'x' })).toEqual({ failed: ['v:any_of'] });
  });
});

describe('definitions', () => {
  it.each([
    ['requierd', /Field "a\.\*".*"requierd".*"required"/],
    ['min:abc', /Field "a\.\*", rule "min".*number.*"abc"/],
    ['between:1', /rule "between".*missing/],
    ['string:x', /no parameter/],
    ['boolean:strcit', /strict/],
    ['regex:/(a|b)/', /element of its own/],
    ['regex:/(/', /does not compile/],
    ['integer|default:x', /"default".*"integer"/],
    ['required_when:a,<,x', /takes a number/],
    [{ city: 'required' }, /address\.city/],
    [[undefined], /not a rule/],
    [ruleObject({ kind: 'dynamic', choose: () => '', branches: ['emial'] }), /"email"/],
  ])('refuses %j', (rules, message) => {
    expect(() => compile({ 'a.*': rules as string })).toThrow(message);
    expect(() => compile({ 'a.*': rules as string })).toThrow(RuleDefinitionError);
  });

  it.each([
    { unknown: 'drop' },
    { limits: { depth: 0 } },
    { timezone: 'Mars' },
    { rules: [slow(1, true), slow(1, true)] },
  ])('refuses the options %j', (options) =>
    expect(() => compile({}, options as never)).toThrow(RuleDefinitionError),
  );
});
