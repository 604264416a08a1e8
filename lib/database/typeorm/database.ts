import type { DataSource, EntityManager } from 'typeorm';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Database, Lookup } from '../../definition/database.js';
import { unknownEntity } from './catalog.js';
import { execute } from './execute.js';
import { deleteColumn, scopeOf } from './scope.js';
import { Select } from './select.js';
import { DEFAULT, isTypeOrm, locate, ownName, Source } from './source.js';

/** Shared by the ES-module and CommonJS copies of the package. */
export const SOURCES: unique symbol = Symbol.for('nestjs-rulebase.typeorm-sources');

type Connection = DataSource | EntityManager;

/**
 * Answers `exists` and `unique` through TypeORM, on PostgreSQL, MySQL, MariaDB or SQLite. Of several data
 * sources, `default` serves the tables that have no prefix.
 *
 * @example
 * compile({ email: 'unique:users,email' }, { database: new TypeOrmDatabase(dataSource) });
 * new TypeOrmDatabase({ default: main, archive }); // exists:archive.orders,id
 */
export class TypeOrmDatabase implements Database {
  readonly [SOURCES] = new Map<string, Source>();

  constructor(connections: Connection | Readonly<Record<string, Connection>>) {
    const isSingle = isTypeOrm(connections, 'DataSource') || isTypeOrm(connections, 'EntityManager');
    const named = Object.entries(isSingle ? { [DEFAULT]: connections } : (connections ?? {}));
    if (named.length === 0)
      throw new RuleDefinitionError('TypeOrmDatabase needs a DataSource or an EntityManager.');
    for (const [name, connection] of named) {
      const source = Source.of(connection as Connection);
      this[SOURCES].set(name, source);
      if (named.length > 1) continue;
      this[SOURCES].set(DEFAULT, source).set(ownName(source.catalog.dataSource) ?? DEFAULT, source);
    }
  }

  async find(lookup: Lookup): Promise<boolean[]> {
    const [source, ref] = locate(this[SOURCES], lookup.table);
    try {
      const table = await source.catalog.table(ref, source.run);
      return await execute(new Select(lookup, await scopeOf(lookup, table, source), table, source), source);
    } catch (error) {
      // The table may have changed since the catalogue was read.
      source.catalog.forget();
      if (!(error instanceof RuleDefinitionError)) throw error;
      throw new RuleDefinitionError(`Rule "${lookup.rule}": ${error.message}`);
    }
  }

  /** Checks what entities tell. A bare table waits for its first use, as a migration may still create it. */
  verify(lookup: Lookup): void {
    const sources = this[SOURCES];
    for (const { catalog } of sources.values()) if (!catalog.dataSource.isInitialized) return;
    const [{ catalog }, ref] = locate(sources, lookup.table);
    catalog.assertSupported();
    const entity = catalog.entityOf(ref);
    if (!entity && typeof ref !== 'string') throw unknownEntity(ref);
    if (!entity) return;
    const table = catalog.tableOf(entity);
    for (const { column } of [...lookup.keys, ...lookup.where]) table.column(column);
    if (lookup.withTrashed === false) table.column(deleteColumn(table));
  }
}

/** The data sources behind a database, if it is a `TypeOrmDatabase`. */
export function sourcesOf(database: Database | undefined): ReadonlyMap<string, Source> | undefined {
  return (database as Partial<TypeOrmDatabase> | undefined)?.[SOURCES];
}
