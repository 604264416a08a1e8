import assert from 'node:assert/strict';
import { GCProfiler } from 'node:v8';
import { compile } from 'nestjs-rulebase/core';
import { liveBytes, sink, type Subject, timer } from '../harness/subject.js';
import { asBody } from '../workloads/index.js';

const schema = compile({
  rows: 'required|array',
  'rows.*.sku': 'required|string|distinct',
  'rows.*.low': 'required|integer',
  'rows.*.high': 'required|integer|gte:rows.*.low',
});

/** The bytes that one validation allocates, which bounds its peak from above. */
function allocated(input: object): number {
  const before = liveBytes();
  const collections = new GCProfiler();
  collections.start();
  sink.value = schema.validateSync(input);
  const after = process.memoryUsage().heapUsed;
  sink.value = undefined;
  assert.deepEqual(collections.stop().statistics, [], 'A collection ran, so the count would be too low.');
  return after - before;
}

type Row = { sku: string; low: number; high: number };

/** The least that any validator must do with these rows, to show how the machine itself scales. */
function byHand(input: object): Row[] {
  const seen = new Set<string>();
  return (input as { rows: Row[] }).rows.map(({ sku, low, high }) => {
    if (seen.size === seen.add(sku).size || high < low) throw new Error('The rows are valid.');
    return { sku, low, high };
  });
}

export function create(size: number, cost: 'time' | 'memory' | 'by-hand'): Subject {
  const rowsOf = (seed: number): object[] =>
    Array.from({ length: size }, (_, row) => ({
      sku: `ART-${seed}-${row}`,
      low: row % 7,
      high: 7 + (row % 5),
    }));
  const pool = [0, 1, 2].map((seed) => asBody({ rows: rowsOf(seed) }));
  const time = timer(pool, cost === 'by-hand' ? byHand : (input) => schema.validateSync(input));
  return {
    async answers() {
      for (const input of pool) assert.deepEqual(schema.validateSync(input).data, input);
      const { errors } = schema.validateSync({
        rows: rowsOf(0).with(-1, { sku: 'ART-0-0', low: 2, high: 1 }),
      });
      const failed = errors!.issues.map(({ rule }) => rule).sort();
      assert.deepEqual(failed, ['distinct', 'distinct', 'gte']);
      return failed;
    },
    async sample(milliseconds) {
      const nanoseconds = await time(milliseconds);
      return cost === 'memory' ? allocated(pool[0]) : nanoseconds;
    },
  };
}
