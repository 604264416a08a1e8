import type { DataSource, EntityManager } from 'typeorm';
import type { Database } from '../../definition/database.js';
import { SOURCES, sourcesOf, TypeOrmDatabase } from './database.js';
import { DEFAULT, isTypeOrm, ownName, Source } from './source.js';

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
    if (!isTypeOrm(instance, 'DataSource')) continue;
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

function nameOf(token: unknown, dataSource: DataSource): string | undefined {
  if (typeof token === 'function' && token.name === 'DataSource') return DEFAULT;
  const name =
    (typeof token === 'string' ? /^(.+)DataSource$/.exec(token)?.[1] : undefined) ?? ownName(dataSource);
  return name === DEFAULT ? undefined : name;
}

/** `base`, with the manager's data source asked through the manager, so that a check sees its transaction. */
export function databaseOf(manager: object, base?: Database): Database {
  const database = new TypeOrmDatabase(manager as EntityManager);
  const sources = database[SOURCES];
  const own = sources.get(DEFAULT) as Source;
  const others = [...(sourcesOf(base) ?? [])];
  const twin = others.find(([, source]) => source.catalog.dataSource === own.catalog.dataSource)?.[1];
  if (twin) sources.clear();
  for (const [name, source] of others) {
    if (source.catalog.dataSource === own.catalog.dataSource)
      sources.set(name, new Source(source.catalog, own.manager));
    else if (!sources.has(name)) sources.set(name, source);
  }
  return database;
}
