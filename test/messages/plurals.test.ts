import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compile, type CompileOptions } from '../../lib/core.js';
import { locales } from '../../lib/messages/locales/load.cjs';
import { summarize } from '../../lib/messages/summary.js';
import { seeded } from '../seed.js';

const first = (rules: string, a: unknown, options?: CompileOptions, b?: unknown) =>
  compile({ a: rules }, options).validateSync({ a, b }).errors!.first();

it.each([
  ['en', 'item', 'items'],
  ['de', 'Eintrag', 'Einträge'],
  ['es', 'elemento', 'elementos'],
  ['fr', 'élément', 'éléments'],
  ['pt', 'item', 'itens'],
  ['pt-PT', 'item', 'itens'],
  ['zh', '项', '项'],
])('counts in %s as Intl does', (locale, one, other) => {
  const property = fc.property(fc.oneof(fc.nat(3), fc.constantFrom(21, 1e6)), (count) => {
    const word = new Intl.PluralRules(locale).select(count) === 'one' ? one : other;
    expect(first(`array|size:${count}`, [1, 2, 3, 4], { locale })).toMatch(
      new RegExp(` ${count} ${word}[ .。]`),
    );
  });
  fc.assert(property, { seed: seeded(1), numRuns: 40 });
});

it.each(['es', 'fr', 'pt'])('leaves no counted word of %s without its singular', (locale) => {
  const fixed = /:(?:min|max|size|value|digits|decimal) \p{L}[\p{L}-]{3,}[sx]\b/u;
  expect(Object.values(locales[locale]()).filter((text) => fixed.test(text))).toEqual([]);
});

it.each([
  ['max:1', 'ab', 'at most 1 character.'],
  ['between:0,2', 'abc', 'between 0 and 2 characters.'],
  ['digits:1', '12', 'exactly 1 digit and'],
  ['decimal:1', '1', 'with 1 digit after'],
  ['decimal:1,2', '1', 'with 1-2 digits after'],
])('words %s', (rules, value, text) => {
  expect(first(rules, value)).toContain(text);
});

it('counts the size of another field anew each time', () => {
  const schema = compile({ a: 'lt:b' });
  const texts = ['x', 'xy'].map((b) => schema.validateSync({ a: 'abc', b }).errors!.first());
  expect(texts).toEqual([
    'The a field needs less than 1 character.',
    'The a field needs less than 2 characters.',
  ]);
});

it.each(['ru', 'ru_RU', 'ru-x', '!'])('keeps English plurals where %s falls back to English', (locale) => {
  expect(first('min:21', 'a', { locale })).toContain('21 characters');
  const { errors } = compile({ '*': 'string' }).validateSync(Array(22).fill(1));
  expect(summarize(errors!, locale)).toContain('21 more errors');
});

it("takes all of a language's forms in the user's message", () => {
  const options = { locale: 'pl', messages: { min: ':min {znak|znaki|znaków}, {a|b}' } };
  expect([2, 5, 22].map((count) => first(`min:${count}`, 'a', options))).toEqual([
    '2 znaki, {a|b}',
    '5 znaków, {a|b}',
    '22 znaki, {a|b}',
  ]);
  const { errors } = compile({ '*': 'string' }).validateSync([1, 2, 3]);
  expect(summarize(errors!, 'pl', { messages: { summary: { few: 'few', other: 'other' } } })).toBe('few');
});
