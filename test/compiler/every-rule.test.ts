import { inspect, isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Rule, RuleDefinitionError } from '../../lib/core.js';
import { builtInRules } from '../../lib/rules/index.js';
import { bothWays, services } from '../validator/helpers.js';
import { seeded } from '../seed.js';

// The rules, their parameters and their values all come from the entries, so a new rule is tested unasked.

const one = (...values) => fc.constantFrom(...values);

/** Parameters that stand for something other than their text. */
const TEXTS = ['a', 'null', 'true', 'false', '1', '0', '2.5', 'yes', '2026-01-05', 'other'];
const SLOTS = {
  number: ['0', '1', '2.5'],
  count: ['0', '1', '2'],
  field: ['other', 'third'],
  text: TEXTS,
  raw: TEXTS,
};

const VALUES = [
  ...[undefined, undefined, null, '', ' ', '\u00a0', true, false, 0, 1, 2, 2.5, [], ['a'], {}, { a: 1 }],
  ...[
    'a',
    'A',
    ' a',
    'é',
    'null',
    'true',
    'false',
    '1',
    '0',
    '1.0',
    '2.50',
    'yes',
    'no',
    'ON',
    'Off',
    '2026-01-05',
  ],
];

const TYPES = [
  '',
  'string',
  'integer',
  'numeric',
  'boolean',
  'date',
  'array',
  'object',
  'in:1,a',
  'accepted',
];
const MANNERS = ['', '', 'required', 'nullable', 'sometimes', 'trim', 'to_lower'];

function paramsFor(slot) {
  const [, kind, repeat] = /^(.*?)([?*+]?)$/.exec(slot)!;
  const values = kind.startsWith('=') ? kind.slice(1).split('|') : SLOTS[kind];
  return fc.array(one(...values), {
    minLength: repeat === '' || repeat === '+' ? 1 : 0,
    maxLength: repeat === '' || repeat === '?' ? 1 : 2,
  });
}

function casesOf({ name, takes, doc }) {
  const written = fc.tuple(...takes.map(paramsFor)).map((lists) => lists.flat());
  const rule = fc.oneof(
    { weight: 1, arbitrary: one(doc.example) },
    {
      weight: 3,
      arbitrary: written.map((params) => (params.length > 0 ? `${name}:${params.join()}` : name)),
    },
  );
  const field = fc.tuple(one(...MANNERS), fc.oneof(one(''), one(...TYPES)));
  const other = fc.option(field, { freq: 4 });
  return fc.record({
    rules: fc.tuple(rule, field, fc.boolean(), other).map(([text, around, isFirst, others]) => ({
      value: (isFirst ? [text, ...around] : [...around, text]).filter(Boolean),
      ...(others && { other: others.filter(Boolean) }),
    })),
    isRow: fc.boolean(),
    options: fc.record({ blank: one('skip', 'skip', 'null', 'value'), trim: one(false, false, true) }),
  });
}

function inputsOf({ doc }, involvesOthers) {
  const values = [doc.passes, ...('fails' in doc ? [doc.fails] : []), ...VALUES];
  if (!involvesOthers) return values.map((value) => ({ ...doc.with, value }));
  const others = [...Object.values(doc.with ?? {}), ...VALUES];
  // Each value of the other field meets an absent and a sent value, and one of its own kind.
  return others.flatMap((other, index) =>
    [undefined, doc.passes, other, values[(index * 7) % values.length]].map((value) => ({
      ...doc.with,
      value,
      other,
      third: others[index % 3],
    })),
  );
}

const answerOf = ({ data, errors }) => data ?? errors.issues;

it.each(builtInRules.map((rule) => [rule.name, rule] as const))(
  'generated code gives the verdict of the walk for %s',
  async (_name, rule) => {
    const involvesOthers =
      rule.takes!.some((slot) => slot.startsWith('field')) || rule.doc!.with !== undefined;
    // Only a hint can make the code say something that the rule does not.
    const hasHints = [rule.inline, rule.lane, rule.read, rule.texts, rule.convert].some(Boolean);
    const numRuns = (hasHints ? 30 : 6) * Number(process.env.TIMES ?? 1);
    const inputs = inputsOf(rule, involvesOthers);
    let compared = 0;
    const example = { rules: { value: rule.doc!.example }, isRow: false, options: {} };
    for (const { rules, isRow, options } of [
      example,
      ...fc.sample(casesOf(rule), { seed: seeded(21), numRuns }),
    ]) {
      let schemas;
      try {
        schemas = bothWays(isRow ? { '*': Rule.shape(rules) } : rules, { ...services, ...options });
      } catch (error) {
        if (error instanceof RuleDefinitionError) continue;
        throw error;
      }
      for (const fields of inputs) {
        const input = isRow ? [fields] : fields;
        const [fast, plain] = [await schemas[0].validate(input), await schemas[1].validate(input)];
        if (!isDeepStrictEqual(answerOf(fast), answerOf(plain)))
          expect(answerOf(fast), inspect({ rules, isRow, options, input }, { depth: 4 })).toStrictEqual(
            answerOf(plain),
          );
        compared++;
      }
    }
    expect(compared).toBeGreaterThanOrEqual(inputs.length);
  },
);
