import { createRequire } from 'node:module';
import knex, { type Knex } from 'knex';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  compile,
  type Database,
  type Lookup,
  type LookupCondition,
  Rule,
  RuleDefinitionError,
} from '../../lib/core.js';
import { explainViolation } from '../../lib/database/constraint-errors.js';
import { engines, isLocal, Sandbox, servers } from './engines.js';

// This adapter has only `find`, and knows nothing of the library but its public types.
function narrow(query: Knex.QueryBuilder, { column = 'id', negated, values }: LookupCondition) {
  const listed = values.filter((value) => value !== null) as Knex.Value[];
  const hasNull = listed.length < values.length;
  return query.where((group) => {
    group[negated ? 'whereNotIn' : 'whereIn'](column, listed);
    if (negated !== hasNull) group.orWhereNull(column);
    else group.whereNotNull(column);
  });
}

function knexDatabase(knex: Knex): Database {
  return {
    async find({ table, keys, rows, where, withTrashed }) {
      const found = rows.map(() => false);
      for (let start = 0; start < rows.length; start += 400) {
        const questions = rows.slice(start, start + 400).map((row, index) => {
          const conditions = [...keys.map((key, at) => ({ ...key, values: [row[at]] })), ...where];
          const records = conditions.reduce(narrow, knex(String(table)));
          if (withTrashed === false) records.whereNull('deleted_at');
          return records.distinct(knex.raw(`${start + index} as n`));
        });
        for (const { n } of await knex.unionAll(questions)) found[n] = true;
      }
      return found;
    },
  };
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

describe.each(engines)('a hand-written database on %s', (engine) => {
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
    database = knexDatabase(db);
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

describe.runIf(isLocal)('a hand-written database', () => {
  async function lookupsOf(rules: Parameters<typeof compile>[0], input: unknown) {
    const lookups: Lookup[] = [];
    const find = async (lookup: Lookup) => (lookups.push(lookup), lookup.rows.map(() => false));
    await compile(rules, { database: { find } }).validate(input);
    return lookups.map(({ keys, rows, where }) => ({ keys, rows, where }));
  }
  const own = { column: 'code', negated: false };

  it("gets a record's id, and only scalars", async () => {
    expect(
      await lookupsOf({ '*': Rule.unique('seats', 'code').ignore({ id: 4 }) }, ['a', {}, ['b'], 'c\0']),
    ).toStrictEqual([{ keys: [own], rows: [['a']], where: [{ column: 'id', negated: true, values: [4] }] }]);
    const rows = [
      { code: 'a', id: 1 },
      { code: 'b', id: {} },
    ];
    expect(await lookupsOf({ '*.code': 'unique:seats,code,[*.id]' }, rows)).toStrictEqual([
      { keys: [own], rows: [['a']], where: [{ column: undefined, negated: true, values: [1] }] },
      { keys: [own], rows: [['b']], where: [] },
    ]);
  });

  it('is not asked about a condition that it cannot be given', async () => {
    const code = Rule.unique('seats').where({ hall: { id: 1 } });
    await expect(lookupsOf({ code }, { code: 'a' })).rejects.toThrow(RuleDefinitionError);
  });

  it('reads its own errors', async () => {
    const database: Database = {
      find: async ({ rows }) => rows.map(([value]) => value === 'a'),
      violation(error) {
        const { code, key } = error as { code?: number; key: string };
        if (code === 11000) return { kind: 'unique', table: 'seats', columns: [key] };
        return code === 121 ? { kind: 'check', constraint: key } : undefined;
      },
    };
    const schema = compile({ code: 'unique:seats', name: 'unique:seats' }, { database }) as never;
    const constraints = { hall_open: { field: 'hall', message: 'Closed.' } };
    const explain = async (cause: object) => {
      const write = { schema, input: { code: 'a', name: 'a' }, constraints };
      return (await explainViolation(new Error('No.', { cause }), write))?.issues.map(({ path }) => path);
    };
    expect(await explain({ code: 11000, key: 'name' })).toEqual(['name']);
    expect(await explain({ code: 121, key: 'hall_open' })).toEqual(['hall']);
    expect(await explain({ code: 11000, key: 'other' })).toBeUndefined();
  });
});
