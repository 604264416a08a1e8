import 'reflect-metadata';
import { randomBytes } from 'node:crypto';
import { AbstractLogger, DataSource, type DataSourceOptions } from 'typeorm';
import { afterAll, beforeAll } from 'vitest';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { compile, type CompileOptions, type RuleSet } from '../../lib/core.js';

export type Engine = 'sqlite' | 'postgres' | 'mariadb';

const { env } = process;

/** `npm test` has only SQLite; `npm run test:databases` has the servers. */
export const engines = (env.DATABASES ?? 'sqlite').split(',') as Engine[];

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

  /** The values that pass, when all are judged in one batch. */
  async passing(rules: RuleSet[string], values: unknown[], options?: CompileOptions) {
    const failed = new Set(
      (await this.failures({ '*': rules }, values, options)).map((failure) => parseInt(failure)),
    );
    return values.filter((_, index) => !failed.has(index));
  }
}
