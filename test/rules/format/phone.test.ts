import examples from 'libphonenumber-js/examples.mobile.json';
import { type CountryCode, getExampleNumber } from 'libphonenumber-js/max';
import { expect, it } from 'vitest';
import { compile, defineRule, RuleDefinitionError } from '../../../lib/core.js';
import { bothWays } from '../../validator/helpers.js';

function read(rules: string, value: unknown) {
  const [generated, walked] = bothWays({ value: rules }).map((schema) => schema.validateSync({ value }).data);
  expect(generated).toEqual(walked);
  return (walked as { value?: string } | undefined)?.value;
}

it.each([
  ['phone:PT,ES', '912 345 678', '+351912345678'],
  ['phone:ES,PT', '912 345 678', '+34912345678'],
  ['phone:PT,ES', '612 34 56 78', '+34612345678'],
  ['phone:PT,ES', '+34 912 34 56 78', '+34912345678'],
  ['phone:pt', '00351 912-345-678', '+351912345678'],
  ['phone:PT', ' (+351) 912.345.678 ', '+351912345678'],
  ['phone:PT', '\u202a+351\u202f912\u00a0345\u2011678\u202c', '+351912345678'],
  ['phone:GB', '+44 (0)20 7946 0018', '+442079460018'],
  ['phone:JP', '０９０－１２３４－５６７８', '+819012345678'],
  ['phone:US', '(202) 555-0123', '+12025550123'],
  ['phone:CA', '1-800-555-0123', '+18005550123'],
])('%s reads %j', (rules, value, number) => {
  expect(read(rules, value)).toBe(number);
});

it.each([
  ['phone:PT,ES', '+44 20 7946 0018'],
  ['phone:US', '+1 416 555 0123'],
  ['phone:PT', '912 345 67'],
  ['phone:PT', '112 345 678'],
  ['phone:PT', 'call 912 345 678'],
  ['phone:PT', '912 345 678 ext. 12'],
  ['phone:PT', 912345678],
  ['phone:PT', '9'.repeat(1e6)],
])('%s refuses what is no number of its countries (%#)', (rules, value) => {
  expect(read(rules, value)).toBeUndefined();
});

it('reads a number of every country, in its national and its international form', () => {
  for (const country of Object.keys(examples) as CountryCode[]) {
    const example = getExampleNumber(country, examples)!;
    const schema = compile({ value: `phone:${country}` });
    for (const value of [example.formatNational(), example.formatInternational()])
      expect([country, schema.validateSync({ value }).data?.value]).toEqual([country, example.number]);
  }
});

it('compares numbers as they come out', () => {
  const { errors } = compile({ 'phones.*': 'phone:PT|distinct' }).validateSync({
    phones: ['912345678', '+351 912 345 678'],
  });
  expect(errors?.issues.map(({ rule }) => rule)).toEqual(['distinct', 'distinct']);
});

it('names the countries in its message', () => {
  expect(compile({ tel: 'phone:PT,ES' }).validateSync({ tel: '1' }).errors?.first()).toBe(
    'The tel field needs a phone number of PT, ES.',
  );
});

it('leaves the output to a custom rule that casts', () => {
  const digits = defineRule({
    name: 'bare',
    passes: () => true,
    cast: (text) => String(text).slice(1),
    message: '',
  });
  expect(compile({ tel: ['phone', digits] }).validateSync({ tel: '+12025550123' }).data).toEqual({
    tel: '12025550123',
  });
});

it.each(['phone:UK', 'phone:constructor'])('refuses the definition %s', (tel) => {
  expect(() => compile({ tel })).toThrow(RuleDefinitionError);
});
