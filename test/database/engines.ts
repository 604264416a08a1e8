import 'reflect-metadata';
import { randomBytes } from 'node:crypto';
import { AbstractLogger, DataSource, type DataSourceOptions } from 'typeorm';
import { afterAll, beforeAll, expect, vi } from 'vitest';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { explainViolation } from '../../lib/database/constraint-errors.js';
import { compile, type CompileOptions, type RuleSet } from '../../lib/core.js';

export type Engine = 'sqlite' | 'postgres' | 'mariadb';

const { env } = process;

/** `npm test` has only SQLite; `npm run test:databases` has the servers. */
export const engines = (env.DATABASES ?? 'sqlite').split(',') as Engine[];

/** For the tests that need no server, which `npm run test:databases` does not run again. */
export const isLocal = engines.includes('sqlite');

/** Moves the clock on, so that what was read of a catalogue has expired. */
export function aMinuteLater() {
  skipped += 61_000;
  vi.spyOn(Date, 'now').mockImplementation(() => realNow() + skipped);
}

const realNow = Date.now;
let skipped = 0;

export const servers = {
  postgres: {
    host: env.PGHOST ?? '127.0.0.1',
    port: Number(env.PGPORT ?? 5432),
    username: env.PGUSER ?? 'postgres',
    password: env.PGPASSWORD,
    database: env.PGDATABASE ?? 'test',
  },
  mariadb: {
    host: env.MYSQL_HOST ?? '127.0.0.1',
    port: Number(env.MYSQL_PORT ?? 3306),
    username: env.MYSQL_USER ?? 'root',
    password: env.MYSQL_PASSWORD,
    database: env.MYSQL_DATABASE ?? 'test',
  },
};

class QueryLog extends AbstractLogger {
  readonly queries: { sql: string; parameters: unknown }[] = [];

  override logQuery(sql: string, parameters?: unknown) {
    this.queries.push({ sql, parameters });
  }

  protected writeLog() {}
}

async function administer(engine: 'postgres' | 'mariadb', sql: string) {
  const admin = await new DataSource({ type: engine, ...servers[engine] }).initialize();
  await admin.query(sql).finally(() => admin.destroy());
}

/** A schema of its own for the surrounding `describe`, dropped at its end. */
export class Sandbox {
  readonly schema = `rulebase_${randomBytes(6).toString('hex')}`;
  /** What another data source, or another process, needs to connect to it. */
  readonly options: DataSourceOptions;
  readonly dataSource: DataSource;
  readonly database: TypeOrmDatabase;
  private readonly log = new QueryLog();

  constructor(
    readonly engine: Engine,
    entities: DataSourceOptions['entities'] = [],
  ) {
    const { schema } = this;
    const extra = { options: `-c search_path=${schema},public` };
    this.options = (
      {
        sqlite: { type: 'sqljs' },
        postgres: { type: 'postgres', ...servers.postgres, installExtensions: false, extra },
        mariadb: { type: 'mariadb', ...servers.mariadb, database: schema },
      } as const
    )[engine];
    this.dataSource = new DataSource({ ...this.options, entities, synchronize: true, logger: this.log });
    this.database = new TypeOrmDatabase(this.dataSource);

    beforeAll(async () => {
      if (engine !== 'sqlite') await administer(engine, `CREATE SCHEMA ${schema}`);
      await this.dataSource.initialize();
    });
    afterAll(async () => {
      if (this.dataSource.isInitialized) await this.dataSource.destroy();
      if (engine !== 'sqlite')
        await administer(engine, `DROP SCHEMA ${schema}${engine === 'postgres' ? ' CASCADE' : ''}`);
    });
  }

  /** Runs statements whose identifiers are in double quotes. */
  async run(...statements: string[]) {
    for (const sql of statements)
      await this.dataSource.query(this.engine === 'mariadb' ? sql.replaceAll('"', '`') : sql);
  }

  pick<T>(choices: Record<Engine, T>) {
    return choices[this.engine];
  }

  /** The queries that some work makes. */
  async queriesOf(work: () => Promise<unknown>) {
    this.log.queries.length = 0;
    await work();
    return this.log.queries.splice(0);
  }

  /** The failures, as `path:rule`. */
  async failures(rules: RuleSet, input: unknown, options?: CompileOptions) {
    const { errors } = await compile(rules, { database: this.database, ...options }).validate(input);
    return errors?.issues.map(({ path, rule }) => `${path}:${rule}`) ?? [];
  }

  /** The fields that a failed write is blamed on. */
  async blamed(write: PromiseLike<unknown>, rules: RuleSet, input: unknown, options?: CompileOptions) {
    const error = await write.then(
      () => expect.fail('The write succeeded.'),
      (error: unknown) => error,
    );
    const schema = compile(rules, { database: this.database, ...options }) as never;
    return (await explainViolation(error, { schema, input }))?.issues.map(({ path }) => path);
  }

  /** The values that pass, when all are judged in one batch. One alone takes another statement, which must agree. */
  async passing(rules: RuleSet[string], values: unknown[], options?: CompileOptions) {
    const among = async (some: unknown[]) => {
      const failed = (await this.failures({ '*': rules }, some, options)).map((failure) => parseInt(failure));
      return some.filter((_, index) => !failed.includes(index));
    };
    const passed = await among(values);
    for (const value of values.length > 1 && values.length <= 25 ? values : [])
      expect(await among([value])).toEqual(passed.includes(value) ? [value] : []);
    return passed;
  }
}
