import fc from 'fast-check';
import { Rule } from '../../lib/core.js';

// Random rule sets, each with a maker of inputs that mostly fit it, so that generated code is really taken.

const one = (...values) => fc.constantFrom(...values);

const odd = one(
  ...[
    undefined,
    null,
    true,
    false,
    0,
    -0,
    1,
    7,
    1.5,
    2 ** 53,
    NaN,
    '',
    ' ',
    '\0',
    '\u200b',
    ' a',
    'a ',
    'a\u200b',
    'é',
  ],
  ...['A', '1', ' 1', '01', '1.', '-0', '1e1', 'null', '😀', '😀😀', '2026-02-30', new Date(0)],
  ...[[], {}, [''], ['a', null], ['0', '1'], { a: '' }, { kind: 'x' }, Object.create({ a: 1, kind: 'x' })],
  { a: 1, buffer: new Uint8Array(1) },
);

const mostly = (usual) => fc.oneof({ weight: 9, arbitrary: usual }, { weight: 1, arbitrary: odd });

const numbers = [1, 2, 3, 0, -1, '1', '2', '3', '0', '-1', '12', '999999999999999', '9007199254740993'];
const fractions = [...numbers, 2.5, '2.5', '2.50', '0.30', '-0.0', '.5', '0.1234567890123456789'];
const days = [
  '2026-01-05',
  '2026-01-06',
  '2026-01-05T00:00:00.400Z',
  '2026-01-05 23:30',
  '2026-01-06T01:00:00+02:00',
  '5 Jan 2026',
];
const words = ['a', 'x', 'ab', 'abc', 'a😀', 'X', 'true'];
const beside = [
  'required_if:b,x,true',
  'required_unless:b,a',
  'required_if:b,2,0',
  'required_with:b,c',
  'required_without_all:b,c',
];
const dependent = [
  ...beside,
  'prohibited_if:c,a',
  'exclude_if:b,x',
  'exclude_without:c',
  'exclude_unless:c,1,a',
  'exclude',
  'present_if:b,1',
  'missing_with:c',
  'accepted_if:b,x',
];
const sizes = ['min:2', 'max:2', 'between:1,3', 'size:2', 'min:1.5', 'max:0.30000000000000001'];
const orders = [
  ...sizes,
  'gt:b',
  'lte:c',
  'gte:2',
  'lt:2.5',
  'same:b',
  'different:b',
  'not_in:2',
  'in:1,2',
  'default:2',
];
const twice = Rule.transform((value) => [value, value]);

/** A type, the rules that go with it, and its usual values. */
const scalars = [
  [
    'string',
    [
      ...sizes,
      'confirmed:b',
      'different:b',
      'confirmed',
      'alpha',
      'alpha_dash:ascii',
      'to_lower',
      'default:ab',
      'distinct',
    ],
    words,
  ],
  ['integer', orders, numbers],
  ['integer:strict', orders, numbers],
  ['numeric', orders, fractions],
  ['decimal:1,2', sizes, fractions],
  ['bigint', sizes, numbers],
  [
    'boolean',
    ['accepted', 'default:true', 'same:b'],
    [true, false, 'true', 'false', '1', '0', 'on', 'off', 1],
  ],
  ['in:a,x,1', ['to_lower', 'default:a', 'max:0'], [...words, 1]],
  [Rule.in([1, 'a']), [], [1, '1', 'a']],
  [
    'date',
    ['after:b', 'before_or_equal:c', 'date_equals:b', 'after:2026-01-05', 'before:tomorrow', 'iso_datetime'],
    days,
  ],
  ['date_format:Y-m-d', ['after:b', 'date'], days],
  ['date:Y-d-m', ['after:b'], days],
  ['email', ['to_lower', 'max:9'], ['a@b.co', 'A.b@c-d.example.org', 'a@b', 'a..b@c.de', 'é@b.co']],
  ['url:https', [], ['https://a.co/b?c=d', 'http://a.co', 'https://a.co/%zz', 'https://a..co']],
  [
    'uuid',
    [Rule.default(() => '7c9e6679-7425-40de-944b-e07fc1f90ae7')],
    ['7c9e6679-7425-40de-944b-e07fc1f90ae7', '7c9e6679'],
  ],
  [
    [],
    [(value, fail) => value === 'x' && fail(), async (value, fail) => value === 'a' && fail()],
    [...words, 1, true],
  ],
];

const presence = fc.oneof(
  one(
    [],
    ['required'],
    ['required'],
    ['nullable'],
    ['sometimes', 'required'],
    ['present', 'nullable'],
    ['filled'],
    ['bail', 'trim'],
  ),
  one([], ['required'], ['nullable']),
  one(...dependent.flatMap((rule) => [[rule], ['nullable', rule]])),
);

const scalar = one(...scalars).chain(([type, more, values]) =>
  fc
    .subarray(more, { maxLength: Math.min(2, more.length) })
    .map((extra) => ({ rules: [type, ...extra].flat(), value: one(...values) })),
);

const KINDS = [
  (fields) => fields,
  (fields) => fields,
  (fields) => Object.assign(Object.create(null), fields),
];

/** A rule set from its fields. */
function record(fields, tag = {}) {
  const entries = Object.entries(fields);
  const values = Object.fromEntries(entries.map(([key, { value }]) => [key, mostly(value)]));
  const sent = fc.record(
    { ...values, extra: one('a', ' '), a_confirmation: one('a', 'ab', ' a') },
    { requiredKeys: entries.length > 4 ? [] : Object.keys(values).slice(0, 2), noNullPrototype: true },
  );
  return {
    set: Object.fromEntries(entries.map(([key, { rules }]) => [key, rules])),
    value: fc.tuple(sent, one(...KINDS)).map(([given, kind]) => kind({ ...tag, ...given })),
  };
}

const listOf = (value) => fc.array(mostly(value), { maxLength: 3 });

function fieldsOf(depth) {
  return fc.dictionary(one('a', 'b', 'c', 'password'), field(depth), { minKeys: 1, noNullPrototype: true });
}

function tree(fields) {
  const { set, value } = record(fields);
  const node = { ...set, next: Rule.shape(() => node) };
  const linked = fc
    .array(value, { minLength: 1, maxLength: 3 })
    .map((all) => all.reduce((next, own) => ({ ...own, next })));
  return { rules: [Rule.shape(node)], value: linked };
}

function forest(fields) {
  const { set, value } = record(fields);
  const node = { ...set, below: ['array|max:2', Rule.shape(() => node)] };
  const above = (inner) => fc.tuple(value, listOf(inner)).map(([own, below]) => ({ ...own, below }));
  return { rules: [Rule.shape(node)], value: above(above(value)) };
}

function parents(depth) {
  const [inner, fields] = [field(depth), fieldsOf(depth)];
  const pair = fc.tuple(fields, fields).map(([x, y]) => [record(x, { kind: 'x' }), record(y, { kind: 1 })]);
  const either = (x, y) => fc.oneof(x.value, y.value);
  return [
    fields.map(record).map(({ set, value }) => ({ rules: [Rule.shape(set)], value })),
    fields.map(tree),
    fields.map(forest),
    one('array', 'object', 'array|min:1|distinct').map((own) => ({
      rules: [own],
      value: one([1, [' a']], { a: [''] }),
    })),
    fc
      .tuple(
        inner,
        one(
          'array',
          'array|min:2',
          'array|size:1',
          'list|max:2',
          'array|contains:a',
          'array|default:["", "a"]',
        ),
      )
      .map(([item, own]) => ({
        rules: [own, Rule.each(item.rules)],
        value: listOf(item.value),
      })),
    scalar.map((item) => ({
      rules: ['split', Rule.each(item.rules)],
      value: listOf(item.value).map((items) => items.filter((text) => typeof text === 'string').join()),
    })),
    fields.map(record).map(({ set, value }) => ({
      rules: ['parse_json', Rule.shape(set)],
      value: value.map((given) => JSON.stringify(given)),
    })),
    fc.tuple(inner, one([], [Rule.keys('alpha')], [Rule.keys('to_lower')])).map(([item, keys]) => ({
      rules: ['object', ...keys, Rule.each(item.rules)],
      value: fc.dictionary(one('a', 'A', '1', '__proto__'), mostly(item.value), { noNullPrototype: true }),
    })),
    pair.map(([x, y]) => ({ rules: [Rule.variant('kind', { x: x.set, 1: y.set })], value: either(x, y) })),
    pair.map(([x, y]) => ({
      rules: [
        Rule.anyOf([
          { kind: 'required|in:x', ...x.set },
          { kind: 'required|in:1', ...y.set },
        ]),
      ],
      value: either(x, y),
    })),
    fc
      .tuple(inner, fields.map(record))
      .map(([x, y]) => ({ rules: [Rule.anyOf([x.rules, y.set])], value: either(x, y) })),
    fc
      .tuple(fields.map(record), inner)
      .map(([x, y]) => ({ rules: [Rule.anyOf([x.set, y.rules])], value: either(x, y) })),
    fc.tuple(inner, inner).map(([x, y]) => ({
      rules: [Rule.when((input) => input?.b === undefined, x.rules, y.rules)],
      value: either(x, y),
    })),
  ];
}

const made = new Map();

function field(depth) {
  if (!made.has(depth)) {
    const kind = depth === 0 ? scalar : fc.oneof(scalar, fc.oneof(...parents(depth - 1)));
    const last = fc.oneof({ weight: 9, arbitrary: one([]) }, { weight: 1, arbitrary: one([twice]) });
    made.set(
      depth,
      fc
        .tuple(presence, kind, last)
        .map(([first, { rules, value }, end]) => ({ rules: [...first, ...rules, ...end], value })),
    );
  }
  return made.get(depth);
}

/** Many optional fields, of which an input sends few. */
const wide = fc.array(scalar, { minLength: 12, maxLength: 12 }).map((all) => {
  const fields = all.map((item, index) => ['abcdefghijkl'[index], item]);
  return {
    set: record(Object.fromEntries(fields)).set,
    value: fc.subarray(fields, { maxLength: 5 }).chain((few) => record(Object.fromEntries(few)).value),
  };
});

/** A rule set, and an arbitrary for its inputs. */
export const specimen = fc.oneof(
  { weight: 3, arbitrary: fieldsOf(0).map(record) },
  { weight: 6, arbitrary: fieldsOf(2).map(record) },
  { weight: 1, arbitrary: wide },
);
