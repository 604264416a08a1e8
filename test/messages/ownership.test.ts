import { expect, it } from 'vitest';
import { compile } from '../../lib/core.js';

const texts = (rules, input, options) =>
  compile(rules, options)
    .validateSync(input)
    .errors!.issues.map(({ message }) => message);
const sizes = (text: string) => ({ numeric: text, string: text, array: text, file: text });
const builtIn = expect.stringMatching(/^The /);

it.each([{ 'size.string': 'Mine' }, { size: { string: 'Mine' } }])(
  '%j belongs to a field named size',
  (messages) => {
    expect(texts({ size: 'string', code: 'size:2' }, { size: 1, code: 'abc' }, { messages })).toEqual([
      'Mine',
      builtIn,
    ]);
    expect(texts({ code: 'size:2' }, { code: 'abc' }, { messages })).toEqual(['Mine']);
    expect(texts({ '*': 'string|size:2' }, ['abc'], { messages })).toEqual(['Mine']);
  },
);

it("leaves a variant to its rule where it is none of the field's rules", () => {
  const rules = { password: 'password:numbers', other: 'password:numbers' };
  const messages = { 'password.numbers': 'Digit' };
  expect(texts(rules, { password: 'a', other: 'a' }, { messages })).toEqual(['Digit', 'Digit']);
});

it('does not take a field named id for Indonesian', () => {
  const options = { locale: 'id', messages: { 'id.required': 'Mine' } };
  expect(texts({ id: 'required', name: 'required' }, {}, options)).toEqual(['Mine', builtIn]);
  expect(texts({ name: 'required' }, {}, options)).toEqual(['Mine']);
});

it("does not take a field named custom for Laravel's section", () => {
  const messages = { 'custom.name.required': 'Mine' };
  expect(texts({ 'custom.name': 'required', name: 'required' }, {}, { messages })).toEqual(['Mine', builtIn]);
});

it('reads a language file alike, whatever the fields are called', () => {
  const nl = { string: 'Tekst', required: 'Leeg', min: sizes('Min'), size: sizes('Maat') };
  const rules = { size: 'string', code: 'size:2', nl: 'required' };
  const input = { size: 1, code: 'abc' };
  expect(texts(rules, input, { messages: nl })).toEqual(['Tekst', 'Maat', 'Leeg']);
  expect(texts(rules, input, { messages: { nl }, locale: 'nl' })).toEqual(['Tekst', 'Maat', 'Leeg']);
  expect(texts(rules, input, { messages: { nl } })).toEqual([builtIn, builtIn, builtIn]);
});
