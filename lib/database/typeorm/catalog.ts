import type { DataSource, EntityMetadata } from 'typeorm';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { TableRef } from '../../definition/database.js';
import { tableName } from '../../rules/database/query.js';
import type { Dialect, Run } from './dialect.js';
import { mysql } from './mysql.js';
import { postgres } from './postgres.js';
import { wordsOf } from './sql-tokens.js';
import { sqlite } from './sqlite.js';
import { catalogTable, entityTable, type Table } from './table.js';

const DIALECTS: Readonly<Record<string, Dialect>> = {
  postgres,
  mysql,
  mariadb: mysql,
  sqljs: sqlite,
  sqlite,
  'better-sqlite3': sqlite,
};

/** How long the catalogue is believed, so that a running app follows a migration. */
const MAX_AGE_MS = 60_000;

export interface UniqueIndex {
  readonly name: string;
  readonly schema: string;
  readonly table: string;
  /** Those that an expression mentions too. */
  readonly columns: readonly string[];
  readonly partial: boolean;
}

/** What is known of one data source's tables. An entity answers without a query. */
export class Catalog {
  private readonly found = new Map<TableRef, EntityMetadata>();
  private readonly entities = new WeakMap<EntityMetadata, Table>();
  private readonly facts = new Map<string, { readonly value: unknown; readonly until: number }>();

  constructor(readonly dataSource: DataSource) {}

  get dialect(): Dialect {
    this.assertSupported();
    return DIALECTS[this.dataSource.options.type];
  }

  assertSupported(): void {
    const { type } = this.dataSource.options;
    if (type in DIALECTS) return;
    throw new RuleDefinitionError(
      `TypeOrmDatabase works with ${Object.keys(DIALECTS).join(', ')}, and not with "${type}". ` +
        'Give the "database" option a Database of your own.',
    );
  }

  get isSqlite(): boolean {
    return DIALECTS[this.dataSource.options.type] === sqlite;
  }

  /** The entity that a rule means by a class, a schema, a table's name or its own. */
  entityOf(ref: TableRef): EntityMetadata | undefined {
    const entity = this.found.get(ref) ?? this.search(ref);
    if (entity) this.found.set(ref, entity);
    return entity;
  }

  tableOf(entity: EntityMetadata): Table {
    const table = this.entities.get(entity) ?? entityTable(entity, this.dataSource.driver, this.dialect);
    this.entities.set(entity, table);
    return table;
  }

  async table(ref: TableRef, run: Run): Promise<Table> {
    const entity = this.entityOf(ref);
    if (entity) return this.describe(entity, run);
    if (typeof ref !== 'string') throw unknownEntity(ref);
    return this.remember(`table ${ref}`, () => this.read(ref, run));
  }

  uniqueIndexes(table: Table, run: Run): Promise<UniqueIndex[]> {
    return this.remember(`indexes ${table.schema}.${table.name}`, async () => {
      const indexes = new Map<string, UniqueIndex & { columns: string[] }>();
      const names = table.all().map((column) => column.name);
      for (const part of await this.dialect.uniqueIndexes(run, table)) {
        const index = indexes.get(part.index) ?? {
          ...part,
          name: part.index,
          columns: [],
          partial: !!part.partial,
        };
        const words = wordsOf(part.expression ?? '');
        index.columns.push(...(part.column ? [part.column] : names.filter((name) => words.includes(name))));
        indexes.set(part.index, index);
      }
      return [...indexes.values()];
    });
  }

  forget(): void {
    this.facts.clear();
  }

  private search(ref: TableRef): EntityMetadata | undefined {
    const { dataSource } = this;
    if (typeof ref !== 'string') {
      const target = ref as Parameters<DataSource['getMetadata']>[0];
      if (typeof ref !== 'function')
        return dataSource.hasMetadata(target) ? dataSource.getMetadata(target) : undefined;
      // TypeORM would settle for another class of the same name.
      return dataSource.entityMetadatas.find((entity) => entity.target === ref);
    }
    const home = dataSource.driver.schema ?? dataSource.driver.database;
    const pathIs = ({ tablePath }: EntityMetadata): boolean =>
      tablePath === ref || tablePath === `${home}.${ref}` || `${home}.${tablePath}` === ref;
    return this.owners().find(pathIs) ?? dataSource.entityMetadatas.find((entity) => entity.name === ref);
  }

  /** The entities that own their tables, which the children of single-table inheritance do not. */
  private owners(): EntityMetadata[] {
    return this.dataSource.entityMetadatas.filter((entity) => entity.tableType !== 'entity-child');
  }

  private async describe(entity: EntityMetadata, run: Run): Promise<Table> {
    const table = this.tableOf(entity);
    if (entity.tableType !== 'view') return table;
    return this.remember(`view ${entity.name}`, async () =>
      entityTable(entity, this.dataSource.driver, this.dialect, await this.dialect.columns(run, table)),
    );
  }

  private async read(path: string, run: Run): Promise<Table> {
    const dot = path.indexOf('.');
    const name = path.slice(dot + 1);
    const { schema: preferred } = this.dataSource.options as { schema?: string };
    for (const schema of dot < 0 ? new Set([preferred, undefined]) : [path.slice(0, dot)]) {
      const columns = await this.dialect.columns(run, { schema, name });
      if (columns.length > 0) return catalogTable(name, columns, this.dialect);
    }
    // An entity in another schema, or behind `entityPrefix`.
    const entity = this.owners().find(
      (each) => each.tableName === path || each.tableNameWithoutPrefix === path,
    );
    if (entity) return this.describe(entity, run);
    const hint = dot < 0 ? '' : ` A prefix must be a schema, or the name of a data source.`;
    throw new RuleDefinitionError(`there is no table or entity "${path}".${hint}`);
  }

  /** Keeps answers and not promises: a transaction that waited for a query of the pool could starve it. */
  private async remember<T>(key: string, read: () => Promise<T>): Promise<T> {
    const known = this.facts.get(key);
    if (known && known.until > Date.now()) return known.value as T;
    const value = await read();
    this.facts.set(key, { value, until: Date.now() + MAX_AGE_MS });
    return value;
  }
}

export function unknownEntity(ref: TableRef): RuleDefinitionError {
  return new RuleDefinitionError(`no data source has the entity ${tableName(ref)}. Add it to "entities".`);
}
