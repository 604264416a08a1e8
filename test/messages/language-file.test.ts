import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compile } from '../../lib/validator/compile.js';

const nl = JSON.parse(readFileSync(new URL('laravel-nl.json', import.meta.url), 'utf8'));

const ruleSet = {
  name: 'required',
  card: 'required_if:payment,cc',
  age: 'integer|between:18,99',
  code: 'between:2,4',
  secret: 'password:numbers',
  address: 'array',
  'address.city': 'string',
  'items.*.qty': 'integer|min:1',
};
const input = {
  payment: 'cc',
  age: 5,
  code: 'x',
  secret: 'abc',
  address: 1,
  items: [{ qty: 1 }, { qty: 0 }],
};

describe('a Laravel language file as JSON', () => {
  it.each([
    ['as it is', { messages: nl }],
    ['under its locale', { messages: { nl }, locale: 'nl-BE' }],
  ])('loads %s', (_, options) => {
    expect(compile(ruleSet, options).validateSync(input).errors?.toJSON()).toEqual({
      name: ['Naam mag niet ontbreken.'],
      card: ['Vul kaartnummer in als betaalwijze creditcard is.'],
      age: ['Age ligt van 18 tot 99.'],
      code: ['Code telt 2 tot 4 tekens.'],
      secret: ['Zet een cijfer in secret.'],
      address: ['Address hoort een lijst te zijn.'],
      'items.1.qty': ['Regel 2: bestel er minstens 1.'],
    });
  });

  it("falls back to English for a key it lacks, and takes PHP's empty arrays", () => {
    const messages = { ...nl, custom: [], attributes: [] };
    const { errors } = compile({ name: 'uuid' }, { messages }).validateSync({ name: 'x' });
    expect(errors?.first()).toBe(compile({ name: 'uuid' }).validateSync({ name: 'x' }).errors?.first());
  });
});
