import { describe, expect, it } from 'vitest';
import { locales } from '../../lib/messages/locales/load.cjs';
import { PHRASES } from '../../lib/messages/english.js';
import { builtInRules } from '../../lib/rules/index.js';
import { engineRules } from '../../lib/rules/logic/engine.js';
import { compile } from '../../lib/validator/compile.js';

const english: Record<string, string> = { ...PHRASES };
for (const { name, message } of [...builtInRules, ...engineRules]) {
  for (const [variant, text] of Object.entries(typeof message === 'object' ? message : { '': message })) {
    if (text) english[variant ? `${name}.${variant}` : name] = String(text);
  }
}

const placeholdersByKey = (texts: Readonly<Record<string, string>>) =>
  Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, new Set(text.match(/:[a-z]\w*/gi))]));

describe.each([
  ['es', 'El campo name tiene que tener al menos 3 caracteres.'],
  ['fr', 'Le champ name doit compter au moins 3 caractères.'],
  ['de', 'Das Feld name muss mindestens 3 Zeichen lang sein.'],
  ['pt', 'O campo name precisa ter pelo menos 3 caracteres.'],
  ['zh', 'name 的长度不能少于 3 个字符。'],
])('the locale %s', (locale, tooShort) => {
  const texts = locales[locale]();

  it('has every English key and no other, with the same placeholders', () => {
    expect(placeholdersByKey(texts)).toEqual(placeholdersByKey(english));
  });

  it('leaves nothing in English', () => {
    expect(Object.keys(texts).filter((key) => texts[key] === english[key])).toEqual([]);
  });

  it('words an issue', () => {
    expect(compile({ name: 'min:3' }, { locale }).validateSync({ name: 'Al' }).errors?.first()).toBe(
      tooShort,
    );
  });
});
