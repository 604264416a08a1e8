import type { Database, Lookup } from '../../definition/database.js';
import { tableName } from '../../rules/database/query.js';
import { sourcesOf } from './database.js';
import { locate } from './source.js';
import { sqliteNames } from './sqlite-names.js';
import { sameName } from './table.js';
import type { Violation } from './violation.js';

/** The names by which `constraints()` may know the broken constraint. */
export async function constraintNames(
  violation: Violation,
  database: Database | undefined,
): Promise<string[]> {
  if (violation.name !== undefined) return [violation.name];
  const sources = [...new Set(sourcesOf(database)?.values())].filter(({ catalog }) => catalog.isSqlite);
  return (await Promise.all(sources.map((source) => sqliteNames(violation, source)))).flat();
}

/**
 * Whether a `unique` look-up is about the index that a write broke. It is `maybe` where the table is right and
 * the columns cannot be known.
 */
export async function blame(
  violation: Violation,
  lookup: Lookup,
  database: Database,
): Promise<'yes' | 'maybe' | 'no'> {
  const sources = sourcesOf(database);
  let table = { name: tableName(lookup.table).split('.').at(-1) ?? '', schema: violation.schema };
  let column = lookup.keys[0].column ?? 'id';
  let columns = violation.columns;

  if (sources) {
    const [{ catalog, run }, ref] = locate(sources, lookup.table);
    const found = await catalog.table(ref, run);
    const index = (await catalog.uniqueIndexes(found, run)).find(({ name }) => name === violation.name);
    // The index of a partition names that partition, as the error does.
    table = index ? { name: index.table, schema: index.schema } : found;
    column = found.column(lookup.keys[0].column).name;
    columns = index?.columns ?? columns;
  }

  if (!sameName(violation.table ?? '', table.name)) return 'no';
  if (violation.schema && table.schema && violation.schema !== table.schema) return 'no';
  if (!columns) return 'maybe';
  return columns.some((name) => sameName(name, column)) ? 'yes' : 'no';
}
