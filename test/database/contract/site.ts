import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import Libsql from 'libsql';
import mysql from 'mysql2/promise';
import pg from 'pg';
import type { Database } from '../../../lib/core.js';
import { type Engine, servers } from '../engines.js';

/** `scripts/test-orms.mjs` runs the suite only for the ORMs of which it has installed another version. */
export const isTested = (orm: string) => process.env.ORMS?.split(',').includes(orm) ?? true;

/** A record of the table `people`, by the names of the model `Member`. */
export interface Member {
  number: number;
  emailAddress: string;
  nick?: string;
  org?: number;
  age?: number;
  joinedAt?: Date;
  prefs?: unknown;
  active?: boolean;
}

export const COLUMNS = {
  number: 'person_no',
  emailAddress: 'mail',
  nick: 'nick',
  org: 'org_no',
  age: 'age',
  joinedAt: 'joined_at',
  prefs: 'prefs',
  active: 'active',
} as const;

/** An adapter, and the ORM's own way to write on the same connection. */
export interface Session {
  database: Database;
  insert(member: Member): PromiseLike<unknown>;
}

export interface Orm extends Session {
  /** The ORM's own object for `people`, and the name that it has there. */
  model?: [object: object, name: string];
  load?(number: number): PromiseLike<unknown>;
  transaction(work: (session: Session) => Promise<void>): PromiseLike<unknown>;
  close(): unknown;
}

/** A database of its own, with a connection that goes through no ORM. */
export class Site {
  readonly schema = `rulebase_${randomBytes(6).toString('hex')}`;
  file = '';
  private query!: (sql: string) => Promise<unknown[]>;
  close!: () => Promise<void>;

  constructor(readonly engine: Engine) {}

  get postgres() {
    const { username: user, ...server } = servers.postgres;
    return { ...server, user, options: `-c search_path=${this.schema}` };
  }

  get mariadb() {
    const { username: user, ...server } = servers.mariadb;
    return { ...server, user, database: this.schema };
  }

  pick<T>(choices: Record<Engine, T>) {
    return choices[this.engine];
  }

  async run(...statements: string[]) {
    let rows: unknown[] = [];
    for (const sql of statements) rows = await this.query(sql);
    return rows;
  }

  async open() {
    await this.connect();
    const [nick, moment, json] = this.pick({
      sqlite: ['text COLLATE NOCASE', 'datetime', 'json'],
      postgres: ['text COLLATE caseless', 'timestamp(3)', 'jsonb'],
      mariadb: ['varchar(20) COLLATE utf8mb4_general_ci', 'datetime(3)', 'json'],
    });
    await this.run(
      'CREATE TABLE orgs (id int PRIMARY KEY)',
      'INSERT INTO orgs VALUES (7), (8)',
      `CREATE TABLE people (person_no int PRIMARY KEY, mail varchar(80) NOT NULL, nick ${nick}, org_no int, age int,
         joined_at ${moment}, prefs ${json}, active boolean,
         CONSTRAINT uq_mail UNIQUE (mail), CONSTRAINT ck_age CHECK (age >= 0),
         CONSTRAINT fk_org FOREIGN KEY (org_no) REFERENCES orgs (id))`,
    );
  }

  private async connect() {
    const { schema } = this;
    if (this.engine === 'postgres') {
      const client = new pg.Client(this.postgres);
      await client.connect();
      this.query = async (sql) => (await client.query(sql)).rows;
      this.close = () => client.query(`DROP SCHEMA ${schema} CASCADE`).then(() => client.end());
      await this.run(
        `CREATE SCHEMA ${schema}`,
        `CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false)`,
      );
    } else if (this.engine === 'mariadb') {
      const client = await mysql.createConnection({ ...this.mariadb, database: undefined });
      this.query = async (sql) => (await client.query(sql))[0] as unknown[];
      this.close = () => client.query(`DROP SCHEMA ${schema}`).then(() => client.end());
      await this.run(`CREATE SCHEMA ${schema}`, `USE ${schema}`);
    } else {
      const folder = mkdtempSync(path.join(tmpdir(), 'rulebase-'));
      const client = new Libsql((this.file = path.join(folder, 'site.db')));
      this.query = async (sql) => (/^SELECT/.test(sql) ? client.prepare(sql).all() : (client.exec(sql), []));
      this.close = async () => {
        client.close();
        rmSync(folder, { recursive: true, force: true });
      };
      await this.run('PRAGMA journal_mode = WAL');
    }
  }
}
