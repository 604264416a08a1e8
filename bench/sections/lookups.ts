import mysql from 'mysql2/promise';
import { type Case, OURS, subjectsOf } from '../harness/case.js';
import { postgresObstacle } from '../harness/postgres.js';
import { remote } from '../harness/remote.js';

const { env } = process;

export const mariadb = {
  host: env.MYSQL_HOST ?? '127.0.0.1',
  port: Number(env.MYSQL_PORT ?? 3306),
  user: env.MYSQL_USER ?? 'root',
  password: env.MYSQL_PASSWORD,
  database: env.MYSQL_DATABASE ?? 'test',
};

async function mariadbObstacle(): Promise<string | undefined> {
  try {
    await (await mysql.createConnection({ ...mariadb, connectTimeout: 3000 })).end();
  } catch (error) {
    return `MariaDB could not be reached (${(error as Error).message}). MYSQL_HOST and the like name another.`;
  }
}

const TABLES = {
  postgres: 'on PostgreSQL',
  partitioned: 'on PostgreSQL, in a table of 40 partitions',
  mariadb: 'on MariaDB',
};

export const lookupCases: Case[] = Object.entries(TABLES).map(([kind, where]) => ({
  id: `lookup/${kind}`,
  title: `One value with unique, ${where}`,
  unit: 'ns',
  subjects: subjectsOf([OURS, 'plain-query'], (name) => remote('lookup', [name, kind])),
  targets: [{ of: OURS, over: 'plain-query', label: 'time against a plain query', atMost: 1.5 }],
  warmUp: 1000,
  roundLength: 100,
  obstacle: kind === 'mariadb' ? mariadbObstacle : postgresObstacle,
}));
