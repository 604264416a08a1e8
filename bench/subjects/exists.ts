import assert from 'node:assert/strict';
import { compile, type Result } from 'nestjs-rulebase/core';
import { TypeOrmDatabase } from 'nestjs-rulebase/typeorm';
import { DataSource } from 'typeorm';
import { OURS } from '../harness/case.js';
import { postgres } from '../harness/postgres.js';
import { type Subject, timer } from '../harness/subject.js';
import { asBody } from '../workloads/index.js';

const PRODUCTS = 50_000;
const ROWS = 1000;

const inputOf = (first: number): object =>
  asBody({ items: Array.from({ length: ROWS }, (_, row) => ({ productId: first + row * 7 })) });

export async function create(name: string): Promise<Subject> {
  const dataSource = await new DataSource({
    type: 'postgres',
    ...postgres,
    username: postgres.user,
  }).initialize();
  const table = `rulebase_bench_${process.pid}`;
  await dataSource.query(`CREATE UNLOGGED TABLE ${table} (id integer PRIMARY KEY)`);
  await dataSource.query(`INSERT INTO ${table} SELECT generate_series(1, ${PRODUCTS})`);
  await dataSource.query(`ANALYZE ${table}`);

  const batched = compile(
    { 'items.*.productId': `required|integer|exists:${table},id` },
    { database: new TypeOrmDatabase(dataSource) },
  );
  // The queries of one input are all started at once, and share the pool's connections.
  const perRow = compile({
    'items.*.productId': [
      'required|integer',
      async (id, fail) => {
        const found = await dataSource.query(`SELECT 1 FROM ${table} WHERE id = $1`, [id]);
        if (found.length === 0) fail();
      },
    ],
  });
  const schema = name === OURS ? batched : perRow;
  const validate = (input: object): Promise<Result<unknown>> => schema.validate(input);
  const pool = Array.from({ length: 8 }, (_, seed) => inputOf(1 + seed * 5000));

  return {
    async answers() {
      const { data } = await validate(pool[0]);
      const { errors } = await validate(inputOf(PRODUCTS - 6950));
      assert.ok(data && errors);
      return { data, failed: errors.issues.map(({ path }) => path).sort() };
    },
    sample: timer(pool, validate),
    async close() {
      await dataSource.query(`DROP TABLE ${table}`);
      await dataSource.destroy();
    },
  };
}
