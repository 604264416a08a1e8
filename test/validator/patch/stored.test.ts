import { describe, expect, it } from 'vitest';
import { compile, partial, Rule, type Lookup } from '../../../lib/core.js';
import { builtInRules } from '../../../lib/rules/index.js';
import { outcome } from './outcome.js';

class Decimal {
  constructor(private readonly text: string) {}
  toFixed() {
    return this.text;
  }
  toString() {
    return this.text;
  }
}

const invoice = partial({ note: 'string', issuedOn: 'required|date', dueOn: 'required|date|after:issuedOn' });
const march = { issuedOn: new Date('2026-03-01'), dueOn: new Date('2026-03-31') };

it('keeps two fields in order, whichever is sent, and gives out only what was sent', async () => {
  expect(await outcome(invoice, { dueOn: '2026-02-01' }, march)).toBe('dueOn:after');
  expect(await outcome(invoice, { issuedOn: '2026-05-01' }, march)).toBe('dueOn:after');
  expect(await outcome(invoice, { dueOn: '2026-04-01' }, march)).toEqual({ dueOn: new Date('2026-04-01') });
  expect(await outcome(invoice, { issuedOn: '2026-05-01', dueOn: '2026-06-01' }, march)).toBeTypeOf('object');
});

it('leaves alone a rule none of whose fields was sent, and the other rules of a stored value', async () => {
  expect(await outcome(invoice, { note: 'a' }, { issuedOn: '2026-03-31', dueOn: '2026-03-01' })).toEqual({
    note: 'a',
  });
  expect(await outcome(partial({ a: 'integer|max:1|lt:b', b: 'integer' }), { b: 9 }, { a: 5 })).toEqual({
    b: 9,
  });
});

it('lets every built-in rule that names a field say so', () => {
  const naming = builtInRules.filter(({ takes }) => takes?.some((slot) => slot.startsWith('field')));
  expect(naming.filter((rule) => !rule.involves).map(({ name }) => name)).toEqual(['confirmed']);
});

describe('a requirement', () => {
  const rules = partial({ kind: 'in:person,company', vat: 'required_if:kind,company|nullable|string' });

  it('is met by a stored value, and triggered by one', async () => {
    expect(await outcome(rules, { kind: 'company' }, { kind: 'person', vat: 'PT1' })).toEqual({
      kind: 'company',
    });
    expect(await outcome(rules, { kind: 'company' }, { kind: 'person', vat: null })).toBe('vat:required_if');
    expect(await outcome(rules, { vat: null }, { kind: 'company', vat: 'PT1' })).toBe('vat:required_if');
    expect(await outcome(rules, { vat: '' }, { kind: 'company', vat: 'PT1' })).toBe('vat:required_if');
  });

  it('holds for a group', async () => {
    const group = partial({ mail: 'nullable|exactly_one_of:mail,tel', tel: 'nullable' });
    const both = 'mail:exactly_one_of tel:exactly_one_of';
    expect(await outcome(group, { tel: '1' }, { mail: 'a' })).toBe(both);
    expect(await outcome(group, { tel: null }, { tel: '1' })).toBe(both);
    expect(await outcome(group, { tel: '1', mail: null }, { mail: 'a' })).toEqual({ tel: '1', mail: null });
  });

  it('holds once an exclusion ends', async () => {
    const firm = partial({ kind: 'string', vat: 'exclude_unless:kind,company|required|string' });
    expect(await outcome(firm, { kind: 'company' }, { kind: 'person' })).toBe('vat:required');
    expect(await outcome(firm, { vat: 'PT1' }, { kind: 'company' })).toEqual({ vat: 'PT1' });
    expect(await outcome(firm, { vat: 'PT1' }, { kind: 'person' })).toEqual({});
  });

  it('is never met by a stored password or confirmation', async () => {
    const account = partial({
      mail: 'confirmed',
      mail_confirmation: 'required_with:mail',
      pin: 'confirmed:again',
      again: 'required_with:pin',
      password: 'required_with:mail|current_password',
    });
    const stored = { mail_confirmation: 'a', again: '1', password: 'hash' };
    expect(await outcome(account, { mail: 'a', pin: '1' }, stored, { currentPassword: () => true })).toBe(
      'mail:confirmed mail_confirmation:required_with pin:confirmed again:required_with password:required_with',
    );
  });

  it('is as strict as ever without partial()', async () => {
    expect(await outcome({ a: 'required', b: 'integer|lt:c', c: 'integer' }, { b: 5 }, { a: 1, c: 3 })).toBe(
      'a:required b:lt',
    );
  });
});

it('refuses under a prohibition only what is sent', async () => {
  for (const rule of ['prohibited_if', 'missing_if']) {
    const rules = partial({ status: 'string', total: `${rule}:status,paid|integer` });
    expect(await outcome(rules, { total: 5 }, { status: 'paid', total: 1 })).toBe(`total:${rule}`);
    expect(await outcome(rules, { status: 'paid' }, { status: 'open', total: 1 })).toEqual({
      status: 'paid',
    });
  }
});

it('does not let a value that will not come out stand in for the stored one', async () => {
  const stored = { cap: 10, n: 1 };
  for (const cap of [undefined, 'exclude', Rule.excludeIf(() => true), 'exclude_with:n'])
    expect(
      await outcome(partial({ n: 'integer|lte:cap', ...(cap && { cap }) }), { n: 50, cap: 99 }, stored),
    ).toBe('n:lte');
  const blanks = partial({ cap: 'integer', n: 'integer|lte:cap', 'rows.*': 'integer|lte:cap' });
  expect(await outcome(blanks, { cap: 0, n: '', rows: '' }, { ...stored, rows: [5] })).toBe(
    'n:lte rows.0:lte',
  );
});

it('counts a default that comes out as sent', async () => {
  expect(await outcome({ n: 'integer|lte:cap', cap: 'integer|default:3' }, {}, { n: 5, cap: 9 })).toBe(
    'n:lte',
  );
});

describe('nested values', () => {
  const range = { min: 'integer', max: 'integer|gte:min' };

  it('merges an object that paths name, and replaces a shape', async () => {
    const stored = { r: { min: 5, max: 9 } };
    const paths = partial({ 'r.min': 'integer', 'r.max': 'integer|gte:r.min' });
    expect(await outcome(paths, { r: { min: 10 } }, stored)).toBe('r.max:gte');
    expect(await outcome(paths, { r: { max: 6 } }, stored)).toEqual({ r: { max: 6 } });
    const shape = partial({ r: Rule.shape(range), n: 'integer|lte:r.max' });
    expect(await outcome(shape, { r: { min: 10 } }, stored)).toEqual({ r: { min: 10 } });
    expect(await outcome(shape, { n: 10 }, stored)).toBe('n:lte');
    expect(await outcome(shape, { r: { min: 1, max: 2 } }, { ...stored, n: 7 })).toBe('n:lte');
  });

  it('holds stored rows to a sent field, and sent rows to a stored one', async () => {
    const rules = partial({ cap: 'integer', 'rows.*.id': 'required', 'rows.*.parts.*.n': 'integer|lte:cap' });
    const stored = { cap: 9, rows: new Set([{ parts: [{ n: 1 }] }, { parts: [{ n: 2 }, { n: 8 }] }]) };
    expect(await outcome(rules, { cap: 5 }, stored)).toBe('rows.1.parts.1.n:lte');
    expect(await outcome(rules, { cap: 5, rows: [] }, stored)).toEqual({ cap: 5, rows: [] });
    expect(await outcome(rules, { rows: [{ id: 1, parts: [{ n: 10 }] }] }, stored)).toBe(
      'rows.0.parts.0.n:lte',
    );
  });

  it('does not fill a sent row from the stored one', async () => {
    const rules = partial({ 'rows.*.a': 'string', 'rows.*.b': 'required_with:rows.*.a' });
    expect(await outcome(rules, { rows: [{ a: 'x' }] }, { rows: [{ a: 'y', b: 'z' }] })).toBe(
      'rows.0.b:required_with',
    );
  });

  it('searches a stored list, and holds a stored value to a sent list', async () => {
    const rules = partial({ 'tags.*': 'string', main: 'in_array:tags.*' });
    const stored = { tags: ['a', 'b'], main: 'a' };
    expect(await outcome(rules, { main: 'b' }, stored)).toEqual({ main: 'b' });
    expect(await outcome(rules, { tags: ['b'] }, stored)).toBe('main:in_array');
  });

  it('checks a recursive shape as it was sent', async () => {
    const tree: object = { ...range, kids: ['array', Rule.shape(() => tree as never)] };
    const input = { max: 6, kids: [{ min: 1, max: 2, kids: [{ min: 3, max: 2 }] }] };
    expect(await outcome(partial(tree as never), input, { min: 7 })).toBe('max:gte kids.0.kids.0.max:gte');
  });
});

describe('the record', () => {
  it('is read through getters, and only as far as a rule needs', async () => {
    class Order {
      get total() {
        return new Decimal('10.5');
      }
      get lines(): never {
        throw new Error('Not loaded.');
      }
    }
    const rules = partial({
      total: 'decimal:2',
      paid: 'decimal:2|lte:total',
      'lines.*.n': 'integer|lt:lines.*.m',
    });
    expect(await outcome(rules, { paid: '10.51' }, new Order())).toBe('paid:lte');
    expect(await outcome(rules, { paid: '10.50' }, new Order())).toEqual({ paid: '10.50' });
  });

  it.each([
    ['decimal:2', new Decimal('10.5'), '10.50'],
    ['integer', 7n, '7'],
    ['integer', '7', 7],
    ['date', new Date('2026-01-05'), '2026-01-05'],
    ['date_format:d/m/Y', new Date('2026-01-05'), '05/01/2026'],
  ])('is compared by what a value means under %s', async (type, a, b) => {
    expect(await outcome(partial({ a: type, b: `${type}|different:a` }), { b }, { a })).toBe('b:different');
    expect(await outcome(partial({ a: type, b: `${type}|same:a` }), { b }, { a })).toHaveProperty('b');
  });

  it('must have been awaited', () =>
    expect(outcome(invoice, {}, Promise.resolve(march))).rejects.toThrow('Await it first.'));

  it('may hold itself', async () => {
    const owner: Record<string, unknown> = { id: 1 };
    owner.self = owner;
    expect(await outcome(partial({ a: 'object|different:owner' }), { a: { id: 1 } }, { owner })).toEqual({
      a: { id: 1 },
    });
  });

  it('is quoted in no message', () => {
    const schema = compile(
      partial({ low: 'integer|lte:high', high: 'integer|gte:low', x: 'required_if:high,7331,2' }),
      {
        messages: { gte: ':input :value' },
      },
    );
    const stored = { low: 4242, high: 7331 };
    const texts = [{ low: 9000 }, { high: 1 }].map((input) =>
      JSON.stringify(schema.validateSync(input, { stored }).errors?.issues),
    );
    expect(texts[0]).toContain('no more than high');
    expect(texts.join()).not.toMatch(/4242|7331/);
  });

  it('is shown to no callback', async () => {
    const seen: unknown[] = [];
    const rules = partial({
      a: 'integer',
      b: ['integer|gt:a', (_value, _fail, context) => void seen.push(context.get('a'), context.input)],
      c: Rule.requiredIf((input) => void seen.push(input.a)),
    });
    expect(await outcome(rules, { b: 5 }, { a: 1 })).toEqual({ b: 5 });
    expect(seen).toEqual([undefined, { b: 5 }, undefined]);
  });
});

it('asks the database about the stored value when the field of whereField is sent', async () => {
  const asked: Lookup[] = [];
  const database = { find: async (lookup: Lookup) => (asked.push(lookup), lookup.rows.map(() => true)) };
  const rules = partial({
    n: 'string',
    blog: 'integer',
    slug: ['string', Rule.unique('posts', 'slug').whereField('blog', 'blog')],
  });
  const stored = { blog: 1, slug: 'old' };
  expect(await outcome(rules, { n: 'a' }, stored, { database })).toEqual({ n: 'a' });
  expect(await outcome(rules, { blog: 2 }, stored, { database })).toBe('slug:unique');
  expect(await outcome(rules, { slug: 'new' }, stored, { database })).toBe('slug:unique');
  expect(asked.map(({ rows, where }) => [rows[0][0], where[0].values[0]])).toEqual([
    ['old', 2],
    ['new', 1],
  ]);
});
