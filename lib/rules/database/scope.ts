import { RuleDefinitionError } from '../../base/definition-error.js';
import { isRecord, type MaybePromise } from '../../base/values.js';
import type { RuleContext } from '../../definition/context.js';
import type { Database, Lookup, TableRef } from '../../definition/database.js';
import type { DatabaseScope } from '../../definition/services.js';
import { isObject, isScalar, outlineOf, type DatabaseQuery } from './query.js';

/** Where an adapter keeps its `Scoping`. The ES-module and CommonJS copies of the package share it. */
export const SCOPING: unique symbol = Symbol.for('nestjs-rulebase.scoping');

/** What an adapter tells, so that `scope` reaches its `find` as ordinary conditions. */
export interface Scoping {
  /** For each key, the name by which `find` knows that field or column, or `undefined` if the table has none. */
  columns(table: TableRef, keys: readonly string[]): MaybePromise<readonly (string | undefined)[]>;
  /** Whether some model has this key. It is `undefined` where there are no models to tell. */
  knows?(key: string): boolean | undefined;
  /** Names the ORM's own default filters for this table that neither the look-up nor these keys stand in for. */
  unapplied?(lookup: Lookup, keys: readonly string[]): readonly string[];
}

function scopingOf(database: Database | undefined): Scoping | undefined {
  return (database as { [SCOPING]?: Scoping } | undefined)?.[SCOPING];
}

const loosely = (name: string): string => name.replaceAll('_', '').toLowerCase();

/** The name that a key of `scope` means: itself, or else one that differs only in case and underscores. */
export function matchKey(key: string, names: readonly string[]): string | undefined {
  if (names.includes(key)) return key;
  const wanted = loosely(key);
  return names.find((name) => loosely(name) === wanted);
}

/** Refuses a `scope` that is malformed, or has a key that would narrow nothing. */
export function assertScope(scope: DatabaseScope | undefined, database: Database | undefined): void {
  if (scope === undefined) return;
  if (!isRecord(scope) || Object.values(scope).some((value) => typeof value !== 'function')) {
    throw new RuleDefinitionError(
      'The "scope" option takes a function for each column, as in { tenantId: ({ user }) => user.tenantId }.',
    );
  }
  for (const key of Object.keys(scope)) assertKnown(key, scopingOf(database));
}

function assertKnown(key: string, scoping: Scoping | undefined): void {
  if (scoping?.knows?.(key) !== false) return;
  throw new RuleDefinitionError(
    `The "scope" option has the key "${key}", but no model has such a field or column. ` +
      'Correct the key, or add that field to a model.',
  );
}

/** The columns of a table that these keys mean. A database that is written by hand gets every key as it is. */
export async function scopeColumns(
  database: Database,
  table: TableRef,
  keys: readonly string[],
): Promise<readonly (string | undefined)[]> {
  const scoping = scopingOf(database);
  if (!scoping) return keys;
  const columns = await scoping.columns(table, keys);
  // The boot has not seen a database that is picked for a request or given to a call.
  keys.forEach((key, at) => columns[at] ?? assertKnown(key, scoping));
  return columns;
}

/** The rule with a condition for each key that its table has. A call's `scope` adds to that of `compile`. */
export async function scoped(
  query: DatabaseQuery,
  ofCall: DatabaseScope,
  database: Database,
): Promise<DatabaseQuery> {
  if (query.unscoped) return query;
  if (ofCall !== query.scope) assertScope(ofCall, undefined);
  const scope = { ...query.scope, ...ofCall };
  const keys = Object.keys(scope);
  const columns = await scopeColumns(database, query.table, keys);
  const filters = [...query.filters];
  keys.forEach((key, at) => {
    const give = scope[key] as (context: RuleContext) => unknown;
    const compute = (context: RuleContext): unknown => checked(key, give(context), context);
    if (columns[at] !== undefined) filters.push({ column: columns[at], test: 'scope', operand: { compute } });
  });
  return { ...query, filters };
}

function checked(key: string, value: unknown, { path }: RuleContext): unknown {
  if (isScalar(value) || (isObject(value) && !Array.isArray(value))) return value;
  const given = Array.isArray(value)
    ? 'a list'
    : typeof value === 'string'
      ? 'text with a NUL'
      : String(value);
  throw new RuleDefinitionError(
    `Field "${path}": the "scope" option gave ${given} for "${key}", so nothing was looked up. ` +
      'Give one value, or write .unscoped() on a rule that is for all tenants.',
  );
}

/** What the boot says of a rule whose model hides records in a way that a look-up does not. */
export function filterWarning(query: DatabaseQuery, database: Database | undefined): string | undefined {
  const unapplied = query.unscoped
    ? undefined
    : scopingOf(database)?.unapplied?.(outlineOf(query), Object.keys(query.scope ?? {}));
  if (!unapplied?.length) return undefined;
  return (
    `"${query.rule}" does not apply ${unapplied.join(' or ')}, and so sees the records that are hidden by it. ` +
    'Give its columns to the "scope" option or to .where(), or write .unscoped() if every record is to count.'
  );
}
