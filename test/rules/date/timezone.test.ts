import { expect, it } from 'vitest';
import { compile } from '../../../lib/validator/compile.js';
import { accepts } from '../accepts.js';

const NAMES = [
  'UTC',
  'Asia/Kolkata',
  'Asia/Calcutta',
  'Europe/Kyiv',
  'Europe/Kiev',
  'Atlantic/Azores',
  'GMT',
  'europe/kyiv',
  '+02:00',
  'constructor',
];

it.each([
  ['timezone', ['UTC', 'Asia/Kolkata', 'Europe/Kyiv', 'Atlantic/Azores']],
  ['timezone:all_with_bc', NAMES.slice(0, 7)],
  ['timezone:Europe', ['Europe/Kyiv']],
  ['timezone:UTC', ['UTC']],
  ['timezone:per_country,pt', ['Atlantic/Azores']],
])('%s takes its own names', (rules, names) => {
  expect(NAMES.filter((name) => accepts(rules, name))).toEqual(names);
});

it.each(['timezone:Mars', 'timezone:per_country', 'timezone:per_country,ZZ', 'timezone:Europe,PT'])(
  'refuses the definition %s',
  (rules) => {
    expect(() => compile({ value: rules })).toThrow(/value/);
  },
);
