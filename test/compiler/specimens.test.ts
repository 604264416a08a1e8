import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatPath } from '../../lib/base/path.js';
import { RuleDefinitionError } from '../../lib/core.js';
import { nodesOf } from '../../lib/plan/tree-node.js';
import { bothWays } from '../validator/helpers.js';
import { specimen } from './specimens.js';
import { seeded } from '../seed.js';

const options = fc.record({
  unknown: fc.constantFrom('strip', 'strip', 'strip', 'reject', 'keep'),
  trim: fc.boolean(),
  blank: fc.constantFrom('skip', 'null', 'value'),
  arrays: fc.constantFrom('list', 'list', 'keyed'),
  timezone: fc.constantFrom(undefined, 'Asia/Tokyo'),
  limits: fc.constantFrom({}, {}, {}, { items: 8 }, { depth: 3 }, { errors: 1 }),
});

const CALLS = [undefined, undefined, { form: true }, { timezone: 'America/Lima' }];

/** Text, so that the order of keys counts too. */
const shown = (value) => inspect(value, { depth: 12 });

const rulesOf = (plan) =>
  nodesOf(plan).map(({ field }) => {
    const rules = [...field.conversions, ...field.checks].map(({ rule, texts }) =>
      [rule.name, ...texts].join(':'),
    );
    const flags = ['nullable', 'sometimes', 'trim', 'bail', 'fallback'].filter((flag) => field[flag]);
    return `${formatPath(field.segments)} ${[...flags, ...rules].join('|')}`;
  });

it('generated code gives what the plain walk gives, for every part and option', async () => {
  const [seed, numRuns] = [seeded(5), Number(process.env.RUNS ?? 150)];
  let [valid, all] = [0, 0];
  for (const [index, [{ set, value }, settings]] of fc
    .sample(fc.tuple(specimen, options), { seed, numRuns })
    .entries()) {
    let schemas;
    try {
      schemas = bothWays(set, settings);
    } catch (error) {
      if (error instanceof RuleDefinitionError) continue;
      throw error;
    }
    for (const [turn, input] of fc.sample(value, { seed: index, numRuns: 50 }).entries()) {
      const call = CALLS[turn % CALLS.length];
      const [fast, plain] = [await schemas[0].validate(input, call), await schemas[1].validate(input, call)];
      const [found, wanted] = [fast, plain].map(({ data, errors }) => shown(data ?? errors?.issues));
      if (found !== wanted)
        expect(found, shown({ rules: rulesOf(schemas[0].plan), settings, call, input })).toBe(wanted);
      valid += Number(fast.valid);
      all++;
    }
  }
  expect(all).toBeGreaterThan(numRuns * 37);
  expect(valid / all).toBeGreaterThan(0.05);
}, 120_000);
