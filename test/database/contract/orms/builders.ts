import { createRequire } from 'node:module';
import knexOf, { type Knex } from 'knex';
import {
  CamelCasePlugin,
  CompiledQuery,
  Kysely,
  MysqlDialect,
  ParseJSONResultsPlugin,
  PostgresDialect,
  SqliteDialect,
} from 'kysely';
import Libsql from 'libsql';
import mysql from 'mysql2';
import pg from 'pg';
import { SqlDatabase } from '../../../../lib/sql.js';
import { COLUMNS, type Member, type Orm, type Session, type Site } from '../site.js';

const dialectOf = (site: Site) =>
  site.pick({ sqlite: 'sqlite', postgres: 'postgres', mariadb: 'mysql' } as const);

class LibsqlClient extends createRequire(import.meta.url)('knex/lib/dialects/better-sqlite3/index.js') {
  _driver() {
    return Libsql;
  }
}

function rowOf(member: Member, { engine }: Site) {
  const stored = ([field, value]: [string, unknown]) => {
    if (field === 'prefs') return JSON.stringify(value);
    if (engine !== 'sqlite') return value;
    return value instanceof Date ? value.toISOString() : typeof value === 'boolean' ? Number(value) : value;
  };
  return Object.fromEntries(
    Object.entries(member).map((entry) => [COLUMNS[entry[0] as keyof Member], stored(entry)]),
  );
}

export async function kysely(site: Site): Promise<Orm> {
  const dialect = site.pick<() => PostgresDialect | MysqlDialect | SqliteDialect>({
    sqlite: () => new SqliteDialect({ database: new Libsql(site.file) as never }),
    postgres: () => new PostgresDialect({ pool: new pg.Pool(site.postgres) }),
    mariadb: () => new MysqlDialect({ pool: mysql.createPool(site.mariadb) as never }),
  })();
  // These change the rows of a raw query too, and so those of the catalogue.
  const plugins = [new CamelCasePlugin(), new ParseJSONResultsPlugin()];
  const db = new Kysely<{ people: Record<string, unknown> }>({ dialect, plugins });
  const sessionOf = (each: typeof db): Session => ({
    database: new SqlDatabase({
      dialect: dialectOf(site),
      pool: db,
      query: async (sql, params) => (await each.executeQuery(CompiledQuery.raw(sql, params))).rows,
    }),
    insert: (member) => each.insertInto('people').values(rowOf(member, site)).execute(),
  });
  return {
    ...sessionOf(db),
    transaction: (work) => db.transaction().execute((trx) => work(sessionOf(trx))),
    close: () => db.destroy(),
  };
}

export async function knex(site: Site): Promise<Orm> {
  const db = knexOf(
    site.pick<Knex.Config>({
      sqlite: { client: LibsqlClient as never, connection: { filename: site.file }, useNullAsDefault: true },
      postgres: { client: 'pg', connection: site.postgres },
      mariadb: { client: 'mysql2', connection: site.mariadb },
    }),
  );
  const rowsOf = site.pick<(result: never) => unknown>({
    sqlite: (rows) => rows,
    postgres: ({ rows }: pg.QueryResult) => rows,
    mariadb: ([rows]: unknown[]) => rows,
  });
  const sessionOf = (each: Knex): Session => ({
    database: new SqlDatabase({
      dialect: dialectOf(site),
      query: async (sql, params) => rowsOf((await each.raw(sql.replace(/\$\d+/g, '?'), params)) as never),
    }),
    insert: async (member) => each('people').insert(rowOf(member, site)),
  });
  return {
    ...sessionOf(db),
    transaction: (work) => db.transaction((trx) => work(sessionOf(trx))),
    close: () => db.destroy(),
  };
}
