import * as core from 'drizzle-orm';
import { drizzle as overLibsql } from 'drizzle-orm/libsql';
import * as my from 'drizzle-orm/mysql-core';
import { drizzle as overMysql } from 'drizzle-orm/mysql2';
import { drizzle as overPg } from 'drizzle-orm/node-postgres';
import * as pg from 'drizzle-orm/pg-core';
import * as lite from 'drizzle-orm/sqlite-core';
import mysql from 'mysql2/promise';
import { DrizzleDatabase } from '../../../../lib/drizzle.js';
import type { Orm, Session, Site } from '../site.js';

/** Drizzle 1 has relations in place of a schema, and casing on each table in place of an option. */
export const hasRelations = 'defineRelations' in core;

const cased = <Table>(dialect: object, plain: Table): Table =>
  Reflect.get(dialect, 'snakeCase')?.table ?? plain;

// `joinedAt` gets its column's name from the casing.
const tables = {
  postgres: cased(pg, pg.pgTable)('people', {
    number: pg.integer('person_no').primaryKey(),
    emailAddress: pg.varchar('mail'),
    nick: pg.text(),
    org: pg.integer('org_no'),
    age: pg.integer(),
    joinedAt: pg.timestamp(),
    prefs: pg.jsonb(),
    active: pg.boolean(),
  }),
  mariadb: cased(my, my.mysqlTable)('people', {
    number: my.int('person_no').primaryKey(),
    emailAddress: my.text('mail'),
    nick: my.text(),
    org: my.int('org_no'),
    age: my.int(),
    joinedAt: my.datetime({ fsp: 3 }),
    prefs: my.json(),
    active: my.boolean(),
  }),
  sqlite: cased(lite, lite.sqliteTable)('people', {
    number: lite.integer('person_no').primaryKey(),
    emailAddress: lite.text('mail'),
    nick: lite.text(),
    org: lite.integer('org_no'),
    age: lite.integer(),
    joinedAt: lite.integer({ mode: 'timestamp' }),
    prefs: lite.text({ mode: 'json' }),
    active: lite.integer({ mode: 'boolean' }),
  }),
};

export async function drizzle(site: Site): Promise<Orm> {
  // The three dialects have the same methods, but no type in common.
  const members = tables[site.engine] as typeof tables.postgres;
  const options = hasRelations
    ? { relations: Reflect.get(core, 'defineRelations')({ members }) }
    : ({ schema: { members }, casing: 'snake_case' } as const);
  if (site.engine === 'sqlite')
    await site.run('ALTER TABLE people DROP joined_at', 'ALTER TABLE people ADD joined_at integer');
  const db = site.pick<() => unknown>({
    sqlite: () => overLibsql(`file:${site.file}`, options),
    postgres: () => overPg({ connection: site.postgres, ...options }),
    mariadb: () => overMysql({ client: mysql.createPool(site.mariadb), ...options, mode: 'default' }),
  })() as ReturnType<typeof overPg>;
  const sessionOf = (each: Omit<typeof db, '$client'>): Session => ({
    database: new DrizzleDatabase(each),
    insert: async (member) => each.insert(members).values(member),
  });
  return {
    ...sessionOf(db),
    model: [members, 'members'],
    load: async (number) => (await db.select().from(members).where(core.eq(members.number, number)))[0],
    transaction: (work) => db.transaction((tx) => work(sessionOf(tx))),
    close: () =>
      Reflect.apply(Reflect.get(db.$client, site.engine === 'sqlite' ? 'close' : 'end'), db.$client, []),
  };
}
