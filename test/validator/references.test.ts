import { expect, it } from 'vitest';
import { partial, Rule, rules } from '../../lib/core.js';
import { warningsOf } from '../../lib/plan/warnings.js';
import { Engine } from '../../lib/validator/engine.js';

const warnings = (set) => warningsOf(new Engine().compile(set).plan);

it('names the field, the rule and the near name', () => {
  expect(warnings({ sentOn: 'date', paidOn: 'date|after:sentAt' })).toEqual([
    'Field "paidOn": "after" names the field "sentAt", which has no rules. Did you mean "sentOn"?',
  ]);
});

it.each([
  'required_if:stauts,paid',
  'required_with:note,stauts',
  'required_when:stauts,=,1',
  'exclude_unless:stauts,paid',
  'prohibits:stauts',
  'missing_with:stauts',
  'exactly_one_of:value,stauts',
  'same:stauts',
  'different:stauts',
  'integer|lte:stauts',
  'in_array:stauts',
  'date|before_or_equal:stauts',
  Rule.requiredIf('stauts', 'paid'),
  Rule.when(true, 'same:stauts'),
  Rule.anyOf(['integer', 'same:stauts']),
  Rule.unique('users').whereField('status', 'stauts'),
])('warns of a misspelt name in %s', (value) => {
  expect(warnings({ status: 'string', note: 'string', value })).toEqual([
    expect.stringMatching(/"stauts", which has no rules. Did you mean "status"\?$/),
  ]);
});

it.each([
  [{ 'rows.*.from': 'date', 'rows.*.to': 'after:from' }, 'rows.*.from'],
  [{ 'rows.*.from': 'date', 'rows.*.to': 'after:rows.from' }, 'rows.*.from'],
  [{ 'rows.*.from': 'date', 'rows.*.to': 'after:row.*.from' }, 'rows.*.from'],
  [{ 'stay.from': 'date', to: 'after:stay.form' }, 'stay.from'],
  [{ stay: Rule.shape({ from: 'date', to: 'after:stay.from' }) }, 'from'],
  [{ rows: Rule.each({ from: 'date', to: 'after:form' }) }, 'from'],
  [Rule.variant('is', { a: { from: 'date', to: 'after:form' } }), 'from'],
  [partial({ sentOn: 'date', paidOn: 'after:sent_on' }), 'sentOn'],
])('suggests the path as the rule must write it (%#)', (set, path) => {
  expect(warnings(set)).toEqual([expect.stringContaining(`Did you mean "${path}"?`)]);
});

it('suggests nothing that is far off, out of reach or the field itself', () => {
  const fix = [expect.stringMatching(/Correct the name, or give that field rules.$/)];
  expect(warnings({ name: 'string', vat: 'required_with:company' })).toEqual(fix);
  expect(warnings({ opens: 'date', stay: Rule.shape({ to: 'after:opens' }) })).toEqual(fix);
  expect(warnings({ price: 'same:prices' })).toEqual(fix);
});

const tree = rules({ low: 'integer', high: 'gt:low', child: Rule.shape(() => tree), top: 'gt:child.low' });

it.each([
  { a: 'integer|gt:5', b: 'after:tomorrow', c: 'confirmed|confirmed:again' },
  { a: 'confirmed', b: 'required_with:a_confirmation' },
  { a: '', b: 'same:a' },
  { meta: 'object', b: 'required_if:meta.kind,x' },
  { tags: 'array', b: 'in_array:tags.*' },
  { 'tags.*': 'string', b: 'same:tags.0' },
  { 'stay.from': 'date', b: 'required_with:stay' },
  { prices: ['object', Rule.each('integer')], b: 'lt:prices.EUR' },
  { pay: Rule.variant('by', { card: { last4: 'string' } }), b: 'required_with:pay.last4,pay.by' },
  { to: Rule.anyOf(['email', { id: 'integer' }]), b: 'required_with:to.id' },
  { extra: Rule.when(() => true, { id: 'integer' }), 'extra.a': 'string', b: 'required_with:extra.id' },
  tree,
])('says nothing of a field that has rules, or may have them (%#)', (set) => {
  expect(warnings(set)).toEqual([]);
});
