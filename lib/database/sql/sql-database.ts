import { RuleDefinitionError } from '../../base/definition-error.js';
import { SqlCore } from './core.js';
import { DIALECTS } from './dialects/index.js';

/**
 * How to reach a database with no ORM.
 *
 * @example
 * const options: SqlDatabaseOptions = { dialect: 'mysql', query: async (sql, params) => (await pool.query(sql, params))[0] };
 */
export interface SqlDatabaseOptions {
  /** MariaDB is `mysql`. */
  readonly dialect: 'postgres' | 'mysql' | 'sqlite';
  /** Runs a SELECT and gives its rows, as objects. Placeholders are `$1` on PostgreSQL and `?` elsewhere. */
  query(sql: string, params: unknown[]): PromiseLike<unknown> | readonly unknown[];
  /**
   * Any object that stands for the database, such as its pool. Adapters with the same one share what they have read
   * of its tables, so give it where you make one for each request or transaction.
   */
  readonly pool?: object;
}

/**
 * Answers `exists` and `unique` through Kysely, Knex or a bare driver.
 *
 * @example
 * new SqlDatabase({ dialect: 'postgres', query: async (sql, params) => (await pool.query(sql, params)).rows });
 */
export class SqlDatabase extends SqlCore {
  constructor(options: SqlDatabaseOptions) {
    if (!Object.hasOwn(DIALECTS, options?.dialect) || typeof options.query !== 'function') {
      throw new RuleDefinitionError(
        'SqlDatabase needs a "query" function, and a "dialect" that is "postgres", "mysql" or "sqlite".',
      );
    }
    // Not its `query`, since one function may serve several databases through `this`.
    const session = options;
    super({
      dialect: options.dialect,
      owner: options.pool ?? session,
      session: () => session,
      async query(statement) {
        const rows = await options.query(...statement.render(DIALECTS[options.dialect].placeholder));
        // mysql2's pair of rows and fields is a list too, and would be read as two rows that match nothing.
        if (Array.isArray(rows) && !Array.isArray(rows[0])) return rows;
        throw new RuleDefinitionError(
          'the "query" of a SqlDatabase must give the rows, as objects: `.rows` of pg or Kysely, `[0]` of mysql2.',
        );
      },
      models: () => [],
      modelOf: () => undefined,
    });
  }
}
