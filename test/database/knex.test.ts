import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import knex, { type Knex } from 'knex';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { compile, type Database, Rule } from '../../lib/core.js';
import { explainViolation } from '../../lib/database/constraint-errors.js';
import { examplesOf, read } from '../docs/markdown.js';
import { engines, Sandbox, servers } from './engines.js';

function adapterOfTheDocs(): (knex: Knex) => Database {
  const { source } = examplesOf(read('docs/database.md')).find((each) =>
    each.source.includes('knexDatabase'),
  )!;
  const folder = mkdtempSync(path.join(tmpdir(), 'knex-adapter-'));
  const file = path.join(folder, 'adapter.cjs');
  writeFileSync(
    file,
    ts.transpile(source, { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 }),
  );
  const { knexDatabase } = createRequire(import.meta.url)(file);
  rmSync(folder, { recursive: true });
  return knexDatabase;
}

/** Knex has no driver for sql.js, so its SQLite dialect is given the sandbox's connection. */
function sqlJsClient({ dataSource }: Sandbox) {
  return class extends createRequire(import.meta.url)('knex/lib/dialects/sqlite3/index.js') {
    _driver() {}
    async acquireRawConnection() {
      return {};
    }
    async destroyRawConnection() {}
    async _query(_: unknown, query: { sql: string; bindings: unknown[] }) {
      return { ...query, context: {}, response: await dataSource.query(query.sql, query.bindings) };
    }
  };
}

describe.each(engines)('the knex adapter of the docs on %s', (engine) => {
  const box = new Sandbox(engine);
  let db: Knex;
  let database: Database;

  beforeAll(async () => {
    if (engine === 'sqlite') {
      db = knex({
        client: sqlJsClient(box) as never,
        connection: { filename: ':memory:' },
        useNullAsDefault: true,
      });
    } else {
      const { username: user, ...server } = servers[engine];
      db = knex(
        engine === 'postgres'
          ? { client: 'pg', connection: { ...server, user }, searchPath: box.schema }
          : { client: 'mysql2', connection: { ...server, user, database: box.schema } },
      );
    }
    database = adapterOfTheDocs()(db);
    await box.run(
      'CREATE TABLE seats (id int, code varchar(9) UNIQUE, hall int, deleted_at date)',
      `INSERT INTO seats VALUES (1, 'a', 1, NULL), (2, 'b', 2, NULL), (3, 'c', NULL, '2026-01-01')`,
    );
  });
  afterAll(() => db.destroy());

  it.each([
    ['exists:seats,code', ['a', 'b', 'c']],
    ['exists:seats,code,hall,NULL', ['c']],
    ['exists:seats,code,hall,!1', ['b']],
    ['unique:seats,code,2', ['b', 'd']],
    [Rule.unique('seats', 'code').ignore(1, 'hall'), ['a', 'd']],
    [Rule.exists('seats', 'code').whereIn('hall', [2, null]), ['b', 'c']],
    [Rule.exists('seats', 'code').withoutTrashed(), ['a', 'b']],
  ])('answers rule %#', async (rule, expected) => {
    expect(await box.passing(rule, ['a', 'b', 'c', 'd'], { database })).toEqual(expected);
  });

  it('answers a long list, row by row', async () => {
    const rows = Array.from({ length: 900 }, (_, index) => ({ code: 'a', hall: index === 700 ? 2 : 1 }));
    const rules = { '*.code': 'exists:seats,code,hall,[*.hall]' };
    expect(await box.failures(rules, rows, { database })).toEqual(['700.code:exists']);
  });

  it('turns a lost race into the error of the rule', async () => {
    const error = await db('seats')
      .insert({ code: 'a' })
      .catch((error: unknown) => error);
    const schema = compile({ code: 'unique:seats' }, { database }) as never;
    expect((await explainViolation(error, { schema, input: { code: 'a' } }))?.has('code')).toBe(true);
  });
});
