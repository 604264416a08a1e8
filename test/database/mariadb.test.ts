import mysql from 'mysql2/promise';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { SqlDatabase } from '../../lib/sql.js';
import { aMinuteLater, engines, Sandbox, servers } from './engines.js';

const UUID = '0b9e6f0c-5d1a-4c3b-9f2e-7a8b9c0d1e2f';

/** A table, what it has, and what is tried. Each replaces the table before it, as a migration would. */
const TABLES: [string, unknown, unknown[]][] = [
  [`v varchar(50), g varchar(50) AS (replace(v, '.', '')) STORED UNIQUE`, 'k.im', ['ki.m', 'ann']],
  ['v varchar(50), UNIQUE k (v(3))', 'kimber', ['kimono', 'ki', 'ann']],
  ['v varchar(9) CHARSET latin1 UNIQUE', '?', ['🍵', '?', 'é']],
  ['v varchar(9) CHARSET utf16 UNIQUE', '🍵', ['🍵', '?']],
  [`v enum('a', 'b') UNIQUE`, 'a', ['A', 'b', 'c']],
  ['v float UNIQUE', 1.1, [1.1, '1.1', 1.2, '1e99']],
  ['v double UNIQUE', 1.1, ['1.1', 1e99, '1e999']],
  ['v bigint unsigned UNIQUE', '18446744073709551615', ['18446744073709551615', '18446744073709551614', -1]],
  ['v bit(1) UNIQUE', 1, [true, 0]],
  ['v binary(2) UNIQUE', Buffer.from([255, 0]), [Buffer.from([255, 0]), Buffer.from([254, 0]), 'ab']],
  ['v datetime(3) UNIQUE', '2026-01-01 10:00:00.5', [new Date('2026-01-01T10:00:00.5'), '2026-01-01', 'x']],
  ['v time UNIQUE', '09:00:00', ['09:00', '9:00:00', '10:00']],
  ['v uuid UNIQUE', UUID, [UUID.toUpperCase(), 'x']],
  ['v inet6 UNIQUE', '::1', ['0::1', 'x', '🍵']],
];

describe.runIf(engines.includes('mariadb')).each(['query', 'execute'] as const)(
  "through mysql2's %s",
  (method) => {
    const box = new Sandbox('mariadb');
    let client: mysql.Connection;
    const database = new SqlDatabase({
      dialect: 'mysql',
      query: async (sql, params) => (await client[method as 'query'](sql, params))[0],
    });

    beforeAll(async () => {
      const { username: user, ...server } = servers.mariadb;
      client = await mysql.createConnection({ ...server, user, database: box.schema });
    });
    afterAll(() => client.end());

    it.each(TABLES)('unique refuses the duplicates of (%s)', async (columns, stored, values) => {
      const insert = (value: unknown) => client.query('INSERT INTO t (v) VALUES (?)', [value]);
      await box.run('DROP TABLE IF EXISTS t', `CREATE TABLE t (${columns})`);
      aMinuteLater();
      await insert(stored);
      const free: unknown[] = [];
      for (const value of values) {
        await client.beginTransaction();
        if (await insert(value).then(Boolean, ({ errno }) => errno !== 1062)) free.push(value);
        await client.rollback();
      }
      expect(free).not.toEqual(values);
      expect(await box.passing('unique:t,v', values, { database })).toEqual(free);
    });
  },
);
