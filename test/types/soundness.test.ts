import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  compile,
  partial,
  Rule,
  RuleDefinitionError,
  type CompileOptions,
  type RuleSet,
} from '../../lib/core.js';
import { builtInRules } from '../../lib/rules/index.js';
import { typeCheck } from './compiler.js';
import { seeded } from '../seed.js';

// Rule sets are generated as source text, which is both run and type-checked. Each output is written back as
// a literal of the inferred type, so the real compiler judges it, and refuses a key that the type lacks.

const SEED = seeded(5);
const SETS = Number(process.env.SETS ?? 300);

const quoted = (...texts: string[]) => fc.constantFrom(...texts.map((text) => JSON.stringify(text)));

const presence = fc.oneof(
  { weight: 5, arbitrary: quoted('required', 'nullable', 'sometimes', 'present', 'filled', 'bail', 'trim') },
  quoted('default:1', 'default:a', 'default:', 'default:null', 'default:[]', 'default:{}'),
  quoted('exclude', 'exclude_if:a,1', 'exclude_with:b', 'required_with:a', 'missing', 'prohibited'),
  quoted('to_lower', 'parse_json'),
  fc.constantFrom(
    'Rule.default(() => 1)',
    'Rule.transform((value) => (typeof value).length)',
    'Rule.default(1)',
    'Rule.default([])',
    'Rule.requiredIf(true)',
    'Rule.prohibitedIf(true)',
    'Rule.prohibitedUnless((input) => input.b)',
    'Rule.excludeIf((input) => !input.b)',
  ),
);

const scalar = fc.oneof(
  quoted('string', 'integer', 'numeric', 'boolean', 'bigint', 'accepted', 'date', 'date_format:Y,Y-m-d'),
  quoted('decimal:0,1', 'in:a,1,', 'in:1,2.5', 'alpha_num', 'json', 'max:3', 'digits:1', 'not_in:b'),
  fc.constantFrom(
    'Rule.in([1, "a", true])',
    'Rule.integer()',
    'Rule.enum({ A: "a", One: 1 })',
    '/1|a/',
    '() => {}',
  ),
);

const container = quoted(
  'array',
  'list',
  'object',
  'array:a,b',
  'array:0,1',
  'required_array_keys:a',
  'array_keys:0',
  'split',
);

const plain = fc.oneof({ weight: 4, arbitrary: presence }, { weight: 3, arbitrary: scalar }, container);
const listOf = (item: fc.Arbitrary<string>) =>
  fc.array(item, { maxLength: 3 }).map((items) => `[${items.join(', ')}]`);
const branch = fc.oneof(
  { weight: 3, arbitrary: listOf(plain) },
  fc.tuple(quoted('a', 'b', '*'), listOf(plain)).map(([path, rules]) => `{ ${path}: ${rules} }`),
);
const branching = fc
  .tuple(branch, branch)
  .chain(([one, other]) =>
    fc.constantFrom(
      `Rule.when((input) => !input.b, ${one}, ${other})`,
      `Rule.when(true, ${one})`,
      `Rule.forEach(() => (${one}))`,
      `Rule.anyOf([${one}, ${other}])`,
    ),
  );

const nested = fc
  .tuple(quoted('a', 'b', 'a.b', '*'), listOf(plain))
  .map(([path, rules]) => `{ ${path}: ${rules} }`);
const composing = fc
  .tuple(nested, listOf(plain))
  .chain(([set, list]) =>
    fc.constantFrom(
      `Rule.shape(${set})`,
      `Rule.each(${list})`,
      `Rule.each(${set})`,
      `Rule.variant('b', { a: ${set}, 1: {} })`,
      `Rule.anyOf([Rule.shape(${set}), ${list}])`,
      `Rule.message(${list}, 'No.')`,
      `Rule.keys('in:a')`,
    ),
  );

const modes = fc.constantFrom<CompileOptions>(
  {},
  {},
  { arrays: 'keyed' },
  { blank: 'null' },
  { blank: 'value' },
);

const path = quoted(
  'a',
  'a',
  'a',
  'b',
  'a.a',
  'a.b',
  'a.*',
  'a.*',
  'a.0',
  'a.*.a',
  'a.*.*',
  'a.a.b',
  'b.*',
  '*.a',
);
const field = fc.tuple(
  path,
  listOf(fc.oneof({ weight: 9, arbitrary: plain }, branching, { weight: 2, arbitrary: composing })),
);
const ruleSet = fc
  .tuple(fc.uniqueArray(field, { minLength: 1, maxLength: 3, selector: ([key]) => key }), fc.nat(5))
  .map(([fields, roll]) => {
    const literal = `{ ${fields.map(([key, rules]) => `${key}: ${rules}`).join(', ')} }`;
    return roll === 0 ? `partial(rules(${literal}))` : `rules(${literal})`;
  });

const leaf = fc.constantFrom<unknown>(
  null,
  '',
  ' ',
  'a',
  '1',
  1,
  2.5,
  '2.5',
  true,
  'on',
  2026,
  '2026-01-05',
  [],
  {},
);
const holding = (item: fc.Arbitrary<unknown>) =>
  fc.oneof(fc.array(item, { maxLength: 2 }), fc.record({ a: item, b: item }, { requiredKeys: [] }));
const inner = fc.oneof(leaf, leaf, holding(leaf));
const inputs = fc.sample(holding(fc.oneof(leaf, holding(inner))), { seed: SEED, numRuns: 400 });

function literalOf(value: unknown): string {
  if (value instanceof Date) return 'new Date()';
  if (Array.isArray(value)) return `[${Array.from(value, literalOf).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return inspect(value);
  return `{ ${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${literalOf(item)}`)} }`;
}

function outputsOf(source: string, options: CompileOptions) {
  const build = new Function('Rule', 'rules', 'partial', `return ${source}`);
  try {
    const schema = compile(build(Rule, (same: RuleSet) => same, partial) as RuleSet, options);
    const results = [null, ...inputs].map((input) => schema.validateSync(input));
    return [...new Set(results.filter(({ valid }) => valid).map(({ data }) => literalOf(data)))];
  } catch (error) {
    // A default that breaks its own field's rules.
    if (error instanceof RuleDefinitionError) return [];
    throw error;
  }
}

/** Each rule alone, with the values of its entry in the reference and of the pool. */
async function documented() {
  const services = { resolver: () => true, currentPassword: () => true, can: () => true };
  const entries = builtInRules.filter(({ name }) => name !== 'exists' && name !== 'unique');
  const values = fc.sample(inner, { seed: SEED, numRuns: 120 });
  return Promise.all(
    entries.map(async ({ doc }) => {
      const schema = compile({ value: doc!.example }, services);
      const results = await Promise.all(
        [undefined, doc!.passes, ...values].map((value) => schema.validate({ ...doc!.with, value })),
      );
      const outputs = results.filter(({ valid }) => valid).map(({ data }) => literalOf(data));
      const isUpload = (output: string) => output.includes('mimetype');
      return {
        source: `rules({ value: ${JSON.stringify(doc!.example)} })`,
        outputs: [...new Set(outputs)].filter((output) => !isUpload(output)),
      };
    }),
  );
}

it('lets out only what has the inferred type', async () => {
  const generated = fc
    .sample(fc.tuple(ruleSet, modes), { seed: SEED, numRuns: SETS })
    .map(([source, options]) => ({
      source: `compile(${source}, ${JSON.stringify(options)})`,
      outputs: outputsOf(source, options),
    }));
  const control = {
    source: `rules({ a: 'required|integer' })`,
    outputs: ['{}', '{ a: "1" }', '{ a: 1, b: 1 }'],
  };
  const lines = [control, ...generated, ...(await documented())].flatMap(({ source, outputs }, index) => [
    { source, code: `const set${index} = ${source};` },
    ...outputs.map((output) => ({ source, code: `has<Infer<typeof set${index}>>(${output});` })),
  ]);
  const prelude = `import { compile, partial, Rule, rules, type Infer } from 'nestjs-rulebase/core'; declare function has<T>(output: T): void;`;
  const errors = typeCheck({
    'generated.ts': [prelude, ...lines.map(({ code }) => code)].join('\n'),
  }).errorsOf('generated.ts');
  const found = errors.map(({ line, text }) => ({ ...lines[line - 2], text }));

  expect(found.filter(({ source }) => source === control.source)).toHaveLength(control.outputs.length);
  const bySource = new Map(found.map(({ source, code, text }) => [source, `${source} ${code} ${text}`]));
  bySource.delete(control.source);
  expect([...bySource.values()]).toEqual([]);
  expect(generated.filter(({ outputs }) => outputs.length > 1).length).toBeGreaterThan(SETS / 2);
}, 180_000);
