import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { compile } from '../../lib/core.js';
import { negotiateLocale } from '../../lib/messages/locale.js';
import { summarize } from '../../lib/messages/summary.js';
import { seeded } from '../seed.js';

const messages = (rules, input, options?, call?) =>
  compile(rules, options)
    .validateSync(input, call)
    .errors!.issues.map(({ message }) => message);

it('an issue is plain data', () => {
  const { errors } = compile({ 'items.*.qty': 'integer|min:1' }).validateSync({ items: [{ qty: 0 }] });
  const message = 'The items.0.qty field needs to be at least 1.';
  expect(errors!.issues).toStrictEqual([{ path: 'items.0.qty', rule: 'min', params: ['1'], message }]);
  expect([errors!.first('items.0.qty'), errors!.has('items'), errors!.get('items')]).toEqual([
    message,
    false,
    [],
  ]);
  expect(inspect(errors)).toContain(message);
  expect(JSON.stringify(errors)).toBe(JSON.stringify({ 'items.0.qty': [message] }));
});

it('makes no text until it is read', () => {
  const translator = vi.fn((key) => (key === 'min.string' ? 'Short.' : `validation.${key}`));
  const { errors } = compile({ a: 'min:2', b: 'required' }, { translator }).validateSync({ a: 'x' });
  expect(translator).not.toHaveBeenCalled();
  expect(errors!.toJSON()).toEqual({ a: ['Short.'], b: ['The b field needs a value.'] });
  expect(translator).toHaveBeenCalledWith(
    'min.string',
    expect.objectContaining({ attribute: 'a', min: '2' }),
    'en',
  );
});

it('takes the most specific message', () => {
  const options = {
    messages: { required: 'any', 'r.*.a.required': 'row :position', 'r.1.a.required': 'second' },
  };
  expect(messages({ x: 'required', 'r.*.a': 'required' }, { r: [{}, {}, {}] }, options)).toEqual([
    'any',
    'row 1',
    'second',
    'row 3',
  ]);
  expect(messages({ x: 'required' }, {}, options, { messages: { required: 'call' } })).toEqual(['call']);
});

it('names fields', () => {
  const options = {
    messages: { required: ':Attribute/:ATTRIBUTE', same: ':attribute=:other' },
    attributes: { 'r.*.q.*': 'part :second-position of line :position', 'r.*.b': 'bee' },
  };
  const rules = { publishAt: 'required', 'r.*.q.*': 'same:r.*.b' };
  expect(messages(rules, { r: [{ q: [1, 2], b: 1 }] }, options)).toEqual([
    'Publish at/PUBLISH AT',
    'part 2 of line 1=bee',
  ]);
});

it.each([':attribute', '$&', '{value}', ':input', "$'"])('shows the value %s as typed', (typed) => {
  const options = { messages: { integer: ':input and {value} in :attribute' } };
  expect(messages({ m: 'object', 'm.*': 'integer' }, { m: { [typed]: typed } }, options)).toEqual([
    `${typed} and ${typed} in m.${typed}`,
  ]);
});

it('shows no value by default', () => {
  const rules = {
    password: 'min:30|confirmed|different:old|in:a|email|gt:old',
    pin: 'required_unless:password,x|required_with:password',
  };
  const text = messages(rules, { password: 'hunter2', old: 'hunter2' }).join();
  expect(text).toContain('password');
  expect(text).not.toContain('hunter2');
});

it('keeps locales apart on one schema', () => {
  const schema = compile(
    { a: 'required' },
    { messages: { nl: { required: 'Leeg.' }, pt_BR: { required: 'Vazio.' } } },
  );
  const first = (locale) => schema.validateSync({}, { locale }).errors!;
  const bags = ['nl-BE', 'en', 'pt-br'].map(first);
  expect(bags.map((bag) => bag.first())).toEqual(['Leeg.', 'The a field needs a value.', 'Vazio.']);
});

it('sums up', () => {
  const summary = (count) =>
    summarize(
      compile({ '*': 'string' }, { messages: { string: 'No :count.' } }).validateSync(Array(count).fill(1))
        .errors!,
      'en',
    );
  expect([1, 2, 3].map(summary)).toEqual([
    'No :count.',
    'No :count. (and 1 more error)',
    'No :count. (and 2 more errors)',
  ]);
});

it.each([
  ['fr-CH, fr;q=0.9, en;q=0.8', 'fr-CH'],
  ['en;q=0.5, de', 'de'],
  ['sv, es;q=0.1', 'es'],
  ['sv, nl', 'nl'],
  ['es;q=0, *', 'en'],
  ['__proto__, ../x', 'en'],
])('Accept-Language: %s', (header, locale) => {
  expect(negotiateLocale(header, { messages: { nl: { required: 'Leeg.' } } })).toBe(locale);
});

it('any Accept-Language gives a well-formed tag', () => {
  const header = fc
    .array(fc.constantFrom('es', 'x', '-', ',', ';', 'q=', '0', '.5', '*', ' ', '\n', '<', 'constructor'))
    .map((parts) => parts.join(''));
  const property = fc.property(header, (text) => {
    expect(negotiateLocale(text, { translator: () => undefined })).toMatch(/^[a-z]{2,3}(-[a-z\d]+)*$/);
  });
  fc.assert(property, { seed: seeded(6), numRuns: 2000 });
});
