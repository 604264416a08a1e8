import type { DataSource, EntityManager, EntityMetadata } from 'typeorm';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { type Connection, dialectNamed, perObject } from '../sql/connection.js';
import { modelOf } from './models.js';

export interface TypeOrmSource extends Connection {
  readonly owner: DataSource;
}

/** TypeORM's own brand, which needs no import of it. Reading the descriptor wakes no getter of a provider. */
export function isTypeOrm(value: unknown, kind: 'DataSource' | 'EntityManager'): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const brand: unknown = Object.getOwnPropertyDescriptor(value, '@instanceof')?.value;
  return typeof brand === 'symbol' && (Symbol.keyFor(brand)?.endsWith(kind) ?? false);
}

/** The name in a data source's options, which TypeORM 1 keeps though it no longer reads it. */
export function ownName(dataSource: DataSource): string | undefined {
  return (dataSource.options as { name?: string }).name;
}

/** TypeORM makes a new list of entities each time that it connects. */
const modelsOf = perObject((entities: readonly EntityMetadata[], { driver }: DataSource) =>
  entities.map((entity) => modelOf(entity, driver)),
);

export function sourceOf(given: DataSource | EntityManager): TypeOrmSource {
  const manager = isTypeOrm(given, 'EntityManager') ? (given as EntityManager) : undefined;
  if (!manager && !isTypeOrm(given, 'DataSource')) {
    throw new RuleDefinitionError(
      'Expected a TypeORM DataSource or EntityManager. For another ORM, give its adapter to the "database" option.',
    );
  }
  // TypeORM 0.3 has only `connection`.
  const dataSource = manager ? (manager.dataSource ?? manager.connection) : (given as DataSource);
  const { driver, options } = dataSource;
  return {
    // Not before a rule asks, since an app may have a data source of another kind that no rule uses.
    get dialect() {
      return dialectNamed('TypeOrmDatabase', options.type);
    },
    owner: dataSource,
    session: () => (manager ?? dataSource.manager).queryRunner ?? dataSource,
    schema: (options as { schema?: string }).schema,
    get home() {
      return driver.schema ?? driver.database;
    },
    // The data source's manager is read each time: libraries that carry a transaction in async context replace it.
    query: (statement) =>
      (manager ?? dataSource.manager).query(
        ...statement.render((position) => driver.createParameter('', position - 1)),
      ),
    isReady: () => dataSource.isInitialized,
    models: () =>
      dataSource.entityMetadatas.length > 0 ? modelsOf(dataSource.entityMetadatas, dataSource) : [],
    modelOf(object) {
      const target = object as Parameters<DataSource['getMetadata']>[0];
      // For a class, TypeORM would settle for another of the same name.
      const entity =
        typeof object === 'function'
          ? dataSource.entityMetadatas.find((each) => each.target === object)
          : dataSource.hasMetadata(target) && dataSource.getMetadata(target);
      return entity ? modelOf(entity, driver) : undefined;
    },
  };
}
