import type { DataSource, EntityManager } from 'typeorm';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Database } from '../../definition/database.js';
import { ROUTER, routerOf } from '../sql/core.js';
import { isTypeOrm, ownName, type TypeOrmSource } from './connection.js';
import { TypeOrmDatabase } from './database.js';
import { DEFAULT, type Sources } from './sources.js';

/**
 * The database of an app, from its providers. TypeORM 1 gives a data source no name, so it comes from the
 * token: @nestjs/typeorm uses the class for the default one, and `<name>DataSource` for the others.
 */
export function databaseFrom(
  providers: Iterable<readonly [token: unknown, instance: unknown]>,
): Database | undefined {
  const named = new Map<string, DataSource>();
  const unnamed = new Set<DataSource>();
  for (const [token, instance] of providers) {
    if (!isTypeOrm(instance, 'DataSource')) {
      // Another data source in its place would answer for the wrong tenant.
      if (isDefaultToken(token) && isPlaceholder(instance)) return PER_REQUEST;
      continue;
    }
    const dataSource = instance as DataSource;
    const name = nameOf(token, dataSource);
    if (name !== undefined) named.set(name, dataSource);
    else unnamed.add(dataSource);
  }
  // A provider written by hand, such as 'DATA_SOURCE'. Among several, none is taken for the default.
  const rest = [...unnamed].filter((dataSource) => ![...named.values()].includes(dataSource));
  if (rest.length === 1 && !named.has(DEFAULT)) named.set(DEFAULT, rest[0]);
  else rest.forEach((dataSource, index) => named.set(`unnamed${index + 1}`, dataSource));
  return named.size > 0 ? new TypeOrmDatabase(Object.fromEntries(named)) : undefined;
}

function isDefaultToken(token: unknown): boolean {
  return typeof token === 'function' && token.name === 'DataSource';
}

/** What Nest keeps for a provider that it makes anew for each request. */
function isPlaceholder(instance: unknown): boolean {
  return (
    instance === null || instance === undefined || Reflect.ownKeys(Object(instance) as object).length === 0
  );
}

function refuse(): never {
  throw new RuleDefinitionError(
    'the DataSource is made for each request, so it cannot be found at boot. ' +
      'Set the "database" option to a function that gives the request\'s: (context) => new TypeOrmDatabase(...).',
  );
}

const PER_REQUEST: Database = { find: async () => refuse(), verify: refuse };

function nameOf(token: unknown, dataSource: DataSource): string | undefined {
  if (isDefaultToken(token)) return DEFAULT;
  const name =
    (typeof token === 'string' ? /^(.+)DataSource$/.exec(token)?.[1] : undefined) ?? ownName(dataSource);
  return name === DEFAULT ? undefined : name;
}

/** `base`, with the manager's data source asked through the manager, so that a check sees its transaction. */
export function databaseOf(manager: object, base?: Database): Database {
  const database = new TypeOrmDatabase(manager as EntityManager);
  const { named } = database[ROUTER] as Sources;
  const own = named.get(DEFAULT) as TypeOrmSource;
  const others = [...((routerOf(base) as Partial<Sources> | undefined)?.named ?? [])];
  if (others.some(([, source]) => source.owner === own.owner)) named.clear();
  for (const [name, source] of others) {
    if (source.owner === own.owner) named.set(name, own);
    else if (!named.has(name)) named.set(name, source);
  }
  return database;
}
