import assert from 'node:assert/strict';
import { GCProfiler } from 'node:v8';
import { compile, type FieldRules, Rule, type RuleSet, type Schema } from 'nestjs-rulebase/core';
import { liveBytes, sink, type Subject, timer } from '../harness/subject.js';
import { asBody, times } from '../workloads/index.js';

const rowRules = {
  rows: 'required|array',
  'rows.*.sku': 'required|string|distinct',
  'rows.*.low': 'required|integer',
  'rows.*.high': 'required|integer|gte:rows.*.low',
};

/** No two rows get the same rules, so that each is planned by itself. */
const ownRules = (rule: string): FieldRules =>
  Rule.forEach((_value, _path, { rows }) => [`required|string|max:${100 + Number(rows[0])}`, rule]);

/** Each with the rules that a last row breaks by repeating the first one's `sku`, or by having one of its own. */
const WORK: Record<string, { rules: RuleSet; sku: string; failed: string[] }> = {
  plain: { rules: rowRules, sku: 'ART-0-0', failed: ['distinct', 'distinct', 'gte'] },
  distinct: {
    rules: { ...rowRules, 'rows.*.sku': ownRules('distinct') },
    sku: 'ART-0-0',
    failed: ['distinct', 'distinct', 'gte'],
  },
  in_array: {
    rules: {
      ...rowRules,
      'stock.*': 'string',
      'rows.*.sku': ownRules('in_array:stock.*'),
    },
    sku: 'none',
    failed: ['gte', 'in_array'],
  },
};

/** The bytes that one validation allocates, which bounds its peak from above. */
function allocated(schema: Schema, input: object): number {
  const before = liveBytes();
  const collections = new GCProfiler();
  collections.start();
  sink.value = schema.validateSync(input);
  const after = process.memoryUsage().heapUsed;
  sink.value = undefined;
  assert.deepEqual(collections.stop().statistics, [], 'A collection ran, so the count would be too low.');
  return after - before;
}

export function create(name: string, size: number, cost: 'time' | 'memory'): Subject {
  const { rules, sku, failed } = WORK[name];
  const schema = compile(rules);
  const inputOf = (seed: number): { rows: object[] } => {
    const rows = times(size, (row) => ({ sku: `ART-${seed}-${row}`, low: row % 7, high: 7 + (row % 5) }));
    return { rows, ...('stock.*' in rules && { stock: rows.map((row) => row.sku) }) };
  };
  const pool = [0, 1, 2].map((seed) => asBody(inputOf(seed)));
  // A few of these outputs, kept, would weigh more than the work.
  const time = timer(pool, (input) => schema.validateSync(input).valid);
  return {
    async answers() {
      for (const input of pool) assert.deepEqual(schema.validateSync(input).data, input);
      const input = inputOf(0);
      const { errors } = schema.validateSync({
        ...input,
        rows: input.rows.with(-1, { sku, low: 2, high: 1 }),
      });
      assert.deepEqual(errors!.issues.map(({ rule }) => rule).sort(), failed);
      return failed;
    },
    async sample(milliseconds) {
      const nanoseconds = await time(milliseconds);
      return cost === 'memory' ? allocated(schema, pool[0]) : nanoseconds;
    },
  };
}
