import type { DataSource, EntityManager } from 'typeorm';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { SqlCore } from '../sql/core.js';
import { isTypeOrm, ownName, type TypeOrmSource, sourceOf } from './connection.js';
import { DEFAULT, Sources } from './sources.js';

type Connection = DataSource | EntityManager;

/**
 * Answers `exists` and `unique` through TypeORM, on PostgreSQL, MySQL, MariaDB or SQLite. Of several data
 * sources, `default` serves the tables that have no prefix.
 *
 * @example
 * compile({ email: 'unique:users,email' }, { database: new TypeOrmDatabase(dataSource) });
 * new TypeOrmDatabase({ default: main, archive }); // exists:archive.orders,id
 */
export class TypeOrmDatabase extends SqlCore {
  constructor(connections: Connection | Readonly<Record<string, Connection>>) {
    const isSingle = isTypeOrm(connections, 'DataSource') || isTypeOrm(connections, 'EntityManager');
    const given = Object.entries(isSingle ? { [DEFAULT]: connections } : (connections ?? {}));
    if (given.length === 0)
      throw new RuleDefinitionError('TypeOrmDatabase needs a DataSource or an EntityManager.');
    const named = new Map<string, TypeOrmSource>(
      given.map(([name, each]) => [name, sourceOf(each as Connection)]),
    );
    if (named.size === 1) {
      const [only] = named.values();
      named.set(DEFAULT, only).set(ownName(only.owner) ?? DEFAULT, only);
    }
    super(new Sources(named));
  }
}
