import mysql from 'mysql2/promise';
import { compile } from 'nestjs-rulebase/core';
import { SqlDatabase } from 'nestjs-rulebase/sql';
import pg from 'pg';
import { OURS } from '../harness/case.js';
import { postgres } from '../harness/postgres.js';
import { type Subject, timer } from '../harness/subject.js';
import { mariadb } from '../sections/lookups.js';

const USERS = 20_000;
const PARTITIONS = 40;

interface Server {
  readonly dialect: 'postgres' | 'mysql';
  query(sql: string, params?: unknown[]): Promise<unknown[]>;
  close(): Promise<void>;
}

/** A bare driver, so that no ORM's own cost hides ours. */
async function open(kind: string, table: string): Promise<Server> {
  if (kind === 'mariadb') {
    const client = await mysql.createConnection(mariadb);
    await client.query(`CREATE TABLE ${table} (email varchar(80) UNIQUE)`);
    const emails = Array.from({ length: USERS }, (_, at) => [`user${at + 1}@example.com`]);
    await client.query(`INSERT INTO ${table} VALUES ?`, [emails]);
    return {
      dialect: 'mysql',
      query: async (sql, params) => (await client.query(sql, params))[0] as unknown[],
      close: () => client.query(`DROP TABLE ${table}`).then(() => client.end()),
    };
  }
  const client = new pg.Client(postgres);
  await client.connect();
  const count = kind === 'partitioned' ? PARTITIONS : 0;
  const partitions = Array.from(
    { length: count },
    (_, at) =>
      `CREATE TABLE ${table}_${at} PARTITION OF ${table} FOR VALUES WITH (MODULUS ${count}, REMAINDER ${at});`,
  );
  await client.query(`
    CREATE TABLE ${table} (email varchar(80) UNIQUE) ${count ? 'PARTITION BY HASH (email)' : ''}; ${partitions.join('')}
    INSERT INTO ${table} SELECT 'user' || n || '@example.com' FROM generate_series(1, ${USERS}) n; ANALYZE ${table}`);
  return {
    dialect: 'postgres',
    query: async (sql, params) => (await client.query(sql, params)).rows,
    close: () => client.query(`DROP TABLE ${table}`).then(() => client.end()),
  };
}

/** Ours is a whole validation with `unique`. The other is the query alone. */
export async function create(name: string, kind: string): Promise<Subject> {
  const table = `rulebase_bench_${process.pid}`;
  const server = await open(kind, table);
  const schema = compile({ email: `unique:${table},email` }, { database: new SqlDatabase(server) });
  const plain = `SELECT 1 FROM ${table} WHERE email = ${server.dialect === 'mysql' ? '?' : '$1'}`;
  const isFree =
    name === OURS
      ? async (email: string): Promise<boolean> => (await schema.validate({ email })).valid
      : async (email: string): Promise<boolean> => (await server.query(plain, [email])).length === 0;
  // Half of them are taken.
  const pool = Array.from({ length: 64 }, (_, at) => `user${1 + Math.floor((at * USERS) / 32)}@example.com`);

  return {
    async answers() {
      const verdicts: boolean[] = [];
      for (const email of pool) verdicts.push(await isFree(email));
      return verdicts;
    },
    sample: timer(pool, isFree),
    close: () => server.close(),
  };
}
