import type { Lookup, LookupCondition } from '../../definition/database.js';
import type { Source } from './source.js';
import type { Table } from './table.js';

/** The conditions that a rule does not spell out: soft deletes, and a child entity's share of its table. */
export async function scopeOf(lookup: Lookup, table: Table, source: Source): Promise<LookupCondition[]> {
  const scope: LookupCondition[] = [];
  const { entity } = table;
  if (lookup.rule === 'exists' && entity?.tableType === 'entity-child' && entity.discriminatorColumn) {
    const values = [entity, ...entity.childEntityMetadatas].map((each) => each.discriminatorValue ?? null);
    scope.push({ column: entity.discriminatorColumn.propertyPath, negated: false, values });
  }
  if (await skipsTrashed(lookup, table, source)) {
    scope.push({ column: deleteColumn(table), negated: false, values: [null] });
  }
  return scope;
}

export function deleteColumn(table: Table): string {
  return table.entity?.deleteDateColumn?.propertyPath ?? 'deleted_at';
}

async function skipsTrashed(lookup: Lookup, table: Table, source: Source): Promise<boolean> {
  if (lookup.withTrashed !== undefined) return !lookup.withTrashed;
  const { entity } = table;
  if (!entity?.deleteDateColumn) return false;
  const deleted = entity.deleteDateColumn.databaseName;
  const named = [...lookup.keys, ...lookup.where].map(({ column }) => table.column(column).name);
  if (named.includes(deleted)) return false;
  if (lookup.rule === 'exists') return true;

  // A soft-deleted record keeps its value taken for as long as a unique index still holds it.
  const holds = (columns: readonly string[]): boolean =>
    columns.includes(named[0]) && columns.every((column) => named.includes(column));
  const declared = [...entity.uniques, ...entity.indices.filter((index) => index.isUnique && !index.where)];
  const lists = [entity.primaryColumns, ...declared.map(({ columns }) => columns)];
  if (lists.some((columns) => holds(columns.map((column) => column.databaseName)))) return false;
  const indexes = await source.catalog.uniqueIndexes(table, source.run);
  return !indexes.some((index) => !index.partial && holds(index.columns));
}
