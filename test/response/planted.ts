import fc from 'fast-check';
import { Rule } from '../../lib/core.js';

// Rules, a value that fits them with a secret beside every field, and the data that must be sent for it.

export const SECRET = 'hunter2';

const SCALARS = [
  ['string', ' a ', ' a '],
  ['string', '', ''],
  ['integer', 7n, 7],
  ['numeric', 1.5, 1.5],
  ['boolean', false, false],
  ['bigint', 2n ** 60n, '1152921504606846976'],
  ['decimal:2', 1.5, '1.50'],
  ['date', new Date(1e12), '2001-09-09T01:46:40.000Z'],
  ['in:a,b', 'b', 'b'],
  ['nullable|string', null, null],
];

const withGetters = (fields) =>
  Object.defineProperties(
    {},
    Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, { get: () => value }])),
  );

/** The ways in which an ORM or an app may hold the same fields. */
const HOLDERS = [
  (fields) => fields,
  (fields) => Object.assign(new (class Entity {})(), fields),
  (fields) => Object.create(withGetters(fields)),
  (fields) => Object.assign(Object.create(null), fields),
  (fields) => new Map(Object.entries(fields)),
  (fields) => ({ ...fields, toJSON: () => ({ ...fields, more: SECRET }) }),
  (fields) => ({ toJSON: () => fields }),
  (fields) => ({ isInitialized: () => true, unwrap: () => fields, [SECRET]: SECRET }),
];

const COLLECTIONS = [
  (items) => Object.assign(items, { [SECRET]: SECRET, toJSON: () => SECRET }),
  (items) => ({ [Symbol.iterator]: () => items.values(), owner: SECRET }),
];

const entriesOf = (fields, part) =>
  Object.fromEntries(Object.entries(fields).map(([key, each]) => [key, each[part]]));

const { object } = fc.letrec((tie) => ({
  field: fc
    .tuple(
      fc.oneof(
        { maxDepth: 3, depthIdentifier: 'planted' },
        tie('scalar'),
        tie('shape'),
        tie('list'),
        tie('variant'),
      ),
      fc.constantFrom('required', 'present', 'bail'),
    )
    .map(([field, presence]) => ({ ...field, rules: [presence, ...field.rules] })),
  scalar: fc.constantFrom(...SCALARS).map(([text, value, sent]) => ({ rules: [text], value, sent })),
  object: fc
    .tuple(
      fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('field'), { minKeys: 1 }),
      fc.constantFrom('exclude', 'prohibited', 'missing'),
      fc.constantFrom(...HOLDERS),
    )
    .map(([fields, hidden, hold]) => {
      const value = {
        ...entriesOf(fields, 'value'),
        hidden: SECRET,
        [SECRET]: { deep: SECRET },
        type: 'one',
      };
      return {
        set: { ...entriesOf(fields, 'rules'), hidden },
        value: hold(value),
        sent: entriesOf(fields, 'sent'),
      };
    }),
  shape: tie('object').map((object) => ({ ...object, rules: [Rule.shape(object.set)] })),
  variant: tie('object').map(({ set, value, sent }) => ({
    rules: [Rule.variant('type', { one: set, other: { [SECRET]: 'object' } })],
    value,
    sent: { type: 'one', ...sent },
  })),
  list: fc.tuple(tie('field'), fc.constantFrom(...COLLECTIONS)).map(([item, collect]) => ({
    rules: ['array', Rule.each(item.rules)],
    value: collect([item.value, item.value]),
    sent: [item.sent, item.sent],
  })),
}));

export const planted = object;
