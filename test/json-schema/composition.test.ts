import 'reflect-metadata';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile, Rule, Rules, rules, type FieldRules, type RuleSet } from '../../lib/index.js';
import { acceptor, TARGETS } from './ajv.js';
import { seeded } from '../seed.js';

/** Rules, and canonical JSON for them that is mostly right. */
interface Sample {
  rules: FieldRules[];
  values: fc.Arbitrary<unknown>;
  /** What its schema cannot say in full, so that it accepts more. */
  loose?: 'always' | 'in OpenAPI';
}

const leaf = (text: FieldRules, good: unknown[], bad: unknown[], loose?: Sample['loose']): Sample => ({
  rules: [text],
  values: fc.constantFrom(...good, ...good, ...good, ...bad),
  loose,
});

class Point {
  @Rules('required|integer') x!: number;
  @Rules('nullable', () => Point) next?: Point | null;
}

const tree = rules({ n: 'required|integer', kids: Rule.each(() => tree) }, { name: 'Tree' });
const block = Rule.variant('is', { leaf: { n: 'required|integer' }, pair: () => pair });
const pair = rules({ left: ['required', block], same: Rule.shape(() => pair) });
const one = { is: 'leaf', n: 1 };

const LEAVES = [
  leaf('integer|max:5', [1, 5], [6, 'x']),
  leaf('string|max:2', ['a', 'ab'], ['abc', 1]),
  leaf('to_lower|in:pt,a.b', ['pt', 'PT', 'A.b'], ['es', 'axb']),
  leaf('to_upper|string|regex:/^[A-Z]+$/', ['pt', 'PT'], ['1'], 'always'),
  leaf('normalize|string|size:1', ['é', 'e\u0301'], ['ab'], 'always'),
  leaf(['split|to_lower', Rule.each('in:a,b')], ['a,B', ['A', 'b']], [['c'], 'c'], 'always'),
  leaf(['parse_json', Rule.shape(Point)], ['{"x":1}', { x: 1 }], ['{', { x: 'a' }], 'always'),
  leaf(['integer', Rule.transform((count: number) => [count])], [1], ['x']),
  leaf(Rule.message('integer|min:2', 'More.'), [2], [1]),
  leaf(Rule.enum({ A: 'a', B: 'b' }).named('Letter'), ['a'], ['c']),
  leaf(Rule.shape(Point), [{ x: 1 }, { x: 1, next: { x: 2, next: null } }], [{ x: 1, next: { next: null } }]),
  leaf(
    Rule.shape(tree),
    [{ n: 1, kids: [{ n: 2, kids: [{ n: 3 }] }] }],
    [{ n: 1, kids: [{ n: 2, kids: [{}] }] }],
  ),
  leaf(
    block,
    [one, { is: 'pair', left: { is: 'pair', left: one }, same: { left: one, same: { left: one } } }],
    [
      { is: 'pair', left: { is: 'pair', left: { is: 'leaf' } } },
      { is: 'pair', left: one, same: { same: { left: one } } },
    ],
  ),
];

function around(inner: Sample, other: Sample, kind: string, presence: string): Sample {
  const loose = [inner.loose, other.loose].sort()[0];
  const set = { a: [presence, ...inner.rules], b: other.rules } as RuleSet;
  const a = fc.oneof(
    { weight: 6, arbitrary: inner.values },
    fc.constant(presence === 'bail' ? undefined : null),
  );
  const object = fc.record(
    { a, b: other.values, c: fc.constantFrom(undefined, undefined, undefined, 1) },
    { requiredKeys: ['a'] },
  );
  const list = (item: fc.Arbitrary<unknown>) => fc.array(item, { minLength: 1, maxLength: 2 });
  const tagged = fc
    .tuple(fc.constantFrom('x', 'x', 'x', 'y', 'z', undefined), object)
    .map(([t, rest]) => ({ t, ...rest }));
  const variant = Rule.variant('t', { x: set, y: { b: ['required', ...other.rules] } as RuleSet });
  const samples: Record<string, Sample> = {
    shape: { rules: [Rule.shape(set)], values: object, loose },
    named: { rules: ['array', Rule.shape(rules(set, { name: 'Named' }))], values: list(object), loose },
    each: { rules: [Rule.each(inner.rules as FieldRules)], values: list(inner.values), loose },
    variant: { rules: [variant], values: tagged, loose },
    anyOf: {
      rules: [Rule.anyOf([Rule.shape(set), 'string|min:3'])],
      values: fc.oneof(object, fc.constantFrom('ab', 'abc')),
      loose,
    },
    keys: {
      rules: [Rule.keys('to_lower|in:k,l'), Rule.each(inner.rules as FieldRules)],
      values: fc.dictionary(fc.constantFrom('k', 'k', 'L', 'm'), inner.values, { minKeys: 1, maxKeys: 2 }),
      loose: loose ?? 'in OpenAPI',
    },
  };
  return samples[kind];
}

const KINDS = fc.constantFrom('shape', 'named', 'each', 'variant', 'anyOf', 'keys');
const nest = (inner: fc.Arbitrary<Sample>) =>
  fc
    .tuple(inner, fc.constantFrom(...LEAVES), KINDS, fc.constantFrom('required', 'nullable', 'bail'))
    .map((parts) => around(...parts));
const samples = fc.oneof(nest(fc.constantFrom(...LEAVES)), nest(nest(fc.constantFrom(...LEAVES))));

const asJson = (value: unknown) => JSON.parse(JSON.stringify(value));

describe.each(TARGETS)('%s, judged by Ajv', (target) => {
  it('gives the verdicts of shapes, variants, keys and conversions, and accepts their output', () => {
    const seen = { accepted: 0, refused: 0 };
    const property = fc.property(
      samples,
      fc.constantFrom('strip', 'reject', 'keep'),
      fc.nat(),
      (sample, unknown, seed) => {
        const schema = compile({ at: sample.rules as FieldRules }, { unknown });
        const input = acceptor(schema.toJsonSchema({ target }), target);
        const output = acceptor(schema.toJsonSchema({ target, io: 'output' }), target);
        const isExact = !sample.loose || (sample.loose === 'in OpenAPI' && target !== 'openapi-3.0');
        for (const at of fc.sample(sample.values, { seed, numRuns: 25 })) {
          const data = asJson({ at });
          const result = schema.validateSync(data);
          if (!result.valid && !isExact) continue;
          seen[result.valid ? 'accepted' : 'refused']++;
          expect(input(data), JSON.stringify([data, result.errors, input.schema])).toBe(result.valid);
          if (result.valid)
            expect(output(asJson(result.data)), JSON.stringify([result.data, output.schema])).toBe(true);
        }
      },
    );
    fc.assert(property, { seed: seeded(13), numRuns: 120, endOnFailure: true });
    expect(Math.min(seen.accepted, seen.refused)).toBeGreaterThan(300);
  }, 60_000);
});

it('has a discriminator only where the dialect has', () => {
  const schema = compile({ block: Rule.variant('type', { text: { body: 'string' }, rule: {} }) });
  const blockIn = (target: (typeof TARGETS)[number]) =>
    (schema.toJsonSchema({ target }).properties as { block: object }).block;
  expect(blockIn('draft-2020-12')).toEqual({
    type: 'object',
    oneOf: [
      {
        type: 'object',
        properties: { type: { type: 'string', enum: ['text'] }, body: { type: 'string' } },
        required: ['type'],
      },
      { type: 'object', properties: { type: { type: 'string', enum: ['rule'] } }, required: ['type'] },
    ],
  });
  expect(blockIn('openapi-3.0')).toMatchObject({ discriminator: { propertyName: 'type' } });
});

it('never calls a computed default, and says in words what keys must be where it cannot say more', () => {
  const schema = compile({
    token: ['string', Rule.default(() => expect.unreachable())],
    byId: Rule.keys('integer|min:1'),
  });
  expect(schema.toJsonSchema().properties).toEqual({
    token: { type: 'string' },
    byId: { type: 'object', description: 'Rules for its keys: `integer`, `min:1`.' },
  });
  expect(schema.toJsonSchema({ io: 'output' }).required).toEqual(['token']);
});

it('keeps apart a shape to which paths add fields, and ends on one that holds itself', () => {
  const node = rules({ next: Rule.shape(() => node), 'next.more': 'integer', n: 'integer' });
  const accepts = acceptor(
    compile({
      a: Rule.shape(tree),
      'a.more': 'required|integer',
      b: Rule.shape(tree),
      c: Rule.shape(node),
    }).toJsonSchema(),
  );
  const inputs = [
    { a: { n: 1 } },
    { a: { n: 1, more: 1, kids: [{ n: 2 }] }, b: { n: 1 }, c: { next: { next: {} } } },
  ];
  expect(inputs.map((input) => accepts(input))).toEqual([false, true]);
});
