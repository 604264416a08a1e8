import { describe, expect, it } from 'vitest';
import { Rule } from '../../../lib/core.js';
import { compile } from '../../../lib/validator/compile.js';
import type { CompileOptions } from '../../../lib/validator/options.js';
import { accepts } from '../accepts.js';

/** A Saturday. */
const now = () => new Date('2026-01-31T10:40:00Z');

function failures(rules: Record<string, string>, input: unknown, options?: CompileOptions) {
  const { errors } = compile(rules, { now, ...options }).validateSync(input);
  return errors?.issues.map(({ path, rule }) => `${path} ${rule}`) ?? [];
}

describe('dates in words', () => {
  it.each([
    ['now', '2026-01-31T10:40Z'],
    ['today', '2026-01-31T00:00Z'],
    ['Tomorrow noon', '2026-02-01T12:00Z'],
    ['yesterday 5pm', '2026-01-30T17:00Z'],
    ['17:44', '2026-01-31T17:44Z'],
    ['+1 day', '2026-02-01T10:40Z'],
    ['in 2 days', '2026-02-02T10:40Z'],
    ['two hours from now', '2026-01-31T12:40Z'],
    ['next week', '2026-02-07T10:40Z'],
    ['this week', '2026-01-26T10:40Z'],
    ['2 weeks ago', '2026-01-17T10:40Z'],
    ['a month ago', '2025-12-31T10:40Z'],
    ['1 year 2 days ago', '2025-01-29T10:40Z'],
    ['+1 month', '2026-03-03T10:40Z'],
    ['today -18 years', '2008-01-31T00:00Z'],
    ['+6 weekdays', '2026-02-09T10:40Z'],
    ['-1 weekday', '2026-01-30T10:40Z'],
    ['saturday', '2026-01-31T00:00Z'],
    ['next saturday', '2026-02-07T00:00Z'],
    ['last saturday', '2026-01-24T00:00Z'],
    ['friday next week', '2026-02-06T00:00Z'],
    ['last day of next month', '2026-02-28T10:40Z'],
    ['first day of january', '2026-01-01T00:00Z'],
    ['second tuesday of march 2026', '2026-03-10T00:00Z'],
    ['last friday of next month', '2026-02-27T00:00Z'],
    ['dec 31 9am', '2026-12-31T09:00Z'],
    ['12/31', '2026-12-31T00:00Z'],
    ['2026-01-05 +1 day', '2026-01-06T00:00Z'],
    ['January 5, 2026', '2026-01-05T00:00Z'],
  ])('%s is %s', (words, instant) => {
    const around = [-1000, 0, 1000].map((step) => new Date(Date.parse(instant) + step));
    expect(around.map((value) => accepts(`date_equals:${words}`, value, { now }))).toEqual([
      false,
      true,
      false,
    ]);
  });

  it('asks the clock once in each validation', () => {
    const days = ['2026-01-01', '2026-01-09'];
    const schema = compile(
      { '*': 'after:today|before:next year' },
      { now: () => new Date(days.shift() ?? NaN) },
    );
    expect(schema.validateSync(['2026-01-05', '2026-01-06']).valid).toBe(true);
    expect(schema.validateSync(['2026-01-05']).valid).toBe(false);
  });

  it('follows the timezone option', () => {
    expect(accepts('date_equals:today', '2026-02-01', { now, timezone: 'Pacific/Kiritimati' })).toBe(true);
    const eve = { now: () => new Date('2026-03-07T17:00Z'), timezone: 'America/New_York' };
    expect(accepts('date_equals:+1 day', '2026-03-08T16:00Z', eve)).toBe(true);
    expect(accepts('date_equals:+24 hours', '2026-03-08T17:00Z', eve)).toBe(true);
  });

  it.each([
    '2026-13-45',
    '2 weks ago',
    '+1 dya',
    'next fooday',
    'start,end',
    'tomorow',
    'toady',
    'now()',
    'next_week',
    'yesturday',
    'firday',
    '1900',
  ])('refuses %s as a parameter', (words) => {
    expect(() => compile({ '*': `after:${words}` })).toThrow(/neither a date nor a field/);
    expect(() => compile({ value: `after:${words}` })).toThrow(/neither a date nor a field/);
  });
});

describe('another field', () => {
  it('is the one in the same row', () => {
    const rows = [
      { start: '2026-01-05', end: '2026-01-06' },
      { start: new Date('2026-01-07'), end: '2026-01-06' },
    ];
    expect(failures({ '*.end': 'after:*.start' }, rows)).toEqual(['1.end after']);
  });

  it('is any row where the field has none', () => {
    const rules = { due: 'date_equals:days.*' };
    const days = ['2026-01-05', '2026-01-06'];
    expect(failures(rules, { days, due: '2026-01-06' })).toEqual([]);
    expect(failures(rules, { days, due: '2026-01-07' })).toEqual(['due date_equals']);
  });

  it('is read by its own format', () => {
    const rules = { start: 'date_format:d/m/Y', end: 'date_format:m/d/Y|after:start' };
    expect(failures(rules, { start: '01/02/2026', end: '01/20/2026' })).toEqual(['end after']);
    expect(failures(rules, { start: '01/02/2026', end: '02/02/2026' })).toEqual([]);
  });

  it('may be named like a military zone if it has rules', () => {
    const rules = { a: 'date', b: 'date|after:a' };
    const past = { a: '2020-01-05', b: '2020-01-06' };
    expect(failures({ '*': 'date', b: 'after:a' }, past)).toEqual([]);
    expect(
      compile({ x: Rule.shape({ a: 'date' }), 'x.b': 'after:x.a' }).validateSync({ x: past }).valid,
    ).toBe(true);
    expect(failures(rules, { a: '2020-01-05', b: '2020-01-06' })).toEqual([]);
    expect(failures(rules, { a: '2030-01-07', b: '2030-01-06' })).toEqual(['b after']);
  });

  it('may be named like a misspelt word if it has rules', () => {
    const input = { next_week: '2030-01-07', last_day: '2030-01-07', value: '2030-01-06' };
    expect(failures({ value: 'after:next_week', next_week: 'date' }, input)).toEqual(['value after']);
    expect(failures({ value: 'after:last_day' }, input)).toEqual(['value after']);
    const chosen = Rule.when(() => true, 'after:next_week');
    expect(compile({ value: chosen, next_week: 'date' }).validateSync(input).valid).toBe(false);
    expect(() => compile({ value: chosen })).toThrow(/neither a date nor a field/);
  });

  it.each([undefined, null, ''])('bounds only before when it is %j', (other) => {
    const input = { value: '2020-01-05', other };
    expect(failures({ value: 'after:other|before:other' }, input)).toEqual(['value before']);
    expect(failures({ value: 'date_format:Y-m-d|after:other|before:other' }, input)).toEqual([]);
  });

  it('is named in the message', () => {
    const schema = compile({ end: 'after:start|after:2030-01-01' }, { attributes: { start: 'check-in' } });
    expect(schema.validateSync({ start: '2026-01-06', end: '2026-01-05' }).errors?.get('end')).toEqual([
      'The end field needs a date later than check-in.',
      'The end field needs a date later than 2030-01-01.',
    ]);
  });
});

it('compares day-first dates', () => {
  const rules = { start: 'after:31/12/2000', end: 'after:start' };
  expect(failures(rules, { start: '31/12/2012', end: '31/12/2013' })).toEqual([]);
  expect(failures(rules, { start: '31/12/2012', end: '31/12/2000' })).toEqual(['end after']);
  expect(accepts('before:01/02/2026', '2026-01-20')).toBe(false);
  expect(accepts('before:01/02/2026', '2026-01-20', { dateOrder: 'dmy' })).toBe(true);
});

it.each(['soon', 'x', '9'.repeat(2 ** 20)])('never lets text that is no date through (%#)', (value) => {
  expect(failures({ value: 'before:2030-01-01|after:2020-01-01' }, { value })).toEqual([
    'value before',
    'value after',
  ]);
  expect(failures({ value: 'date|before:2030-01-01' }, { value })).toEqual(['value date']);
});
