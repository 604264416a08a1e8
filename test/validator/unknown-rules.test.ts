import { expect, it } from 'vitest';
import { compile, defineRule, Rule } from '../../lib/core.js';
import { BORROWED_WORDS } from '../../lib/definition/borrowed-words.js';

function errorOf(rules: string) {
  try {
    compile({ a: rules });
  } catch (error) {
    return (error as Error).message;
  }
}

it.each([
  ['string|optional', 'A field is optional unless it has "required"'],
  ['IsOptional', 'A field is optional unless'],
  ['z.number()', 'Write "numeric" or "integer"'],
  ['numeric|positive', 'Write "numeric|gt:0"'],
  ['@IsNotEmpty()', 'Write "required"'],
  ['isISO8601', '"iso_datetime" for text'],
  ['IsEmail', 'Did you mean "email"?'],
  ['IsInt', 'Did you mean "integer"?'],
  ['min(3)', 'Did you mean "min"?'],
  ['ArrayMinSize:1', 'Write "array|min:1"'],
  ['requierd', 'Did you mean "required"?'],
  ['regex:/a|b/', 'the rest of a parameter that holds "|"'],
])('answers %s', (rules, advice) => expect(errorOf(rules)).toContain(advice));

it.each(['frobnicate', 'constructor', '__proto__'])('guesses nothing for %s', (name) => {
  expect(errorOf(name)).toBe(
    `Field "a": unknown rule "${name}". A custom rule must be listed in the "rules" option.`,
  );
});

it.each(Object.entries(BORROWED_WORDS))('gives advice for %s that works', (word, advice) => {
  expect(errorOf(word)).toContain(advice);
  for (const [, name] of advice.matchAll(/Rule\.(\w+)/g)) expect(Rule).toHaveProperty(name);
  const quoted = advice.startsWith('Write') ? advice.replace(/path such as.*/, '').match(/"[^"]+"/g)! : [];
  for (const text of quoted) expect(errorOf(text.slice(1, -1))).toBeUndefined();
});

it('lets a custom rule have a borrowed word as its name', () => {
  const positive = defineRule({ name: 'positive', passes: (value) => Number(value) > 0, message: 'No.' });
  expect(compile({ a: 'positive' }, { rules: [positive] }).validateSync({ a: 0 }).valid).toBe(false);
});
