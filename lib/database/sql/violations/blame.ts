import type { Database, Violation } from '../../../definition/database.js';
import type { FullLookup } from '../../../rules/database/full-lookup.js';
import { isScalar, tableName } from '../../../rules/database/query.js';
import { tableOf } from '../catalog/catalog.js';
import type { Table } from '../catalog/table.js';
import { runOn, sameName } from '../connection.js';
import { routerOf } from '../core.js';
import type { UniqueIndex } from '../dialects/dialect.js';
import { hold } from '../lookup/values.js';
import { type Sent, sqliteNames } from './sqlite-names.js';
import type { FailedStatement } from './violation.js';

/** What an error tells of a `unique` look-up that is about the index which it names. */
export interface Suspicion {
  /** Whether the index is known to cover the rule's column. */
  readonly certain: boolean;
  /** Whether the error quotes this value as the duplicate. It is `undefined` where that cannot be told. */
  quotes(value: unknown): boolean | undefined;
}

/** The names by which `constraints()` may know the broken constraint. */
export async function constraintNames(
  violation: FailedStatement,
  database: Database | undefined,
  sent: Sent,
): Promise<string[]> {
  if (violation.constraint !== undefined) return [violation.constraint];
  const connections =
    routerOf(database)
      ?.all()
      .filter(({ dialect }) => dialect === 'sqlite') ?? [];
  return (
    await Promise.all(connections.map((connection) => sqliteNames(violation, runOn(connection), sent)))
  ).flat();
}

/** Nothing, if the look-up is about another table or column than the write was refused for. */
export async function suspect(
  violation: Violation,
  lookup: FullLookup,
  database: Database,
): Promise<Suspicion | undefined> {
  const located = routerOf(database)?.locate(lookup.table);
  if (!located) return suspectByName(violation, lookup);

  // Tenants share a reading, and the error names the schema of one.
  const known = await tableOf(...located, false);
  const found = await suspectIn(known, violation, lookup);
  return found || known.isFresh ? found : suspectIn(await tableOf(...located, true), violation, lookup);
}

async function suspectIn(
  table: Table,
  violation: Violation,
  lookup: FullLookup,
): Promise<Suspicion | undefined> {
  const { list } = await table.readIndexes();
  const target = await table.targetOrKey(lookup.keys[0].column);
  const { name, type } = target.column;
  if (violation.kind === 'conflict') {
    const home = { schema: table.reading.description.schema, table: table.reading.name.name };
    return isAt(violation, home) ? { certain: false, quotes: () => undefined } : undefined;
  }

  const index = list.find((each) => isAt(violation, each) && isBroken(violation, each));
  const at = index?.parts.findIndex(({ reads }) => reads.includes(name)) ?? -1;
  if (!index || at < 0) return undefined;
  const { reads, scrambles } = index.parts[at];
  const isLegible = type.printedAsIs && !scrambles && reads.length === 1;
  const pieces =
    index.parts.length === 1
      ? undefined
      : violation.value?.split(table.connection.dialect === 'mysql' ? '-' : ', ');
  const quoted = pieces?.length === index.parts.length ? pieces[at] : violation.value;
  return {
    // MySQL's indexes of two tables may have one name.
    certain: violation.table !== undefined || table.connection.dialect !== 'mysql',
    quotes(value) {
      if (quoted === undefined) return undefined;
      const held = hold(value, target, table, lookup.timezone);
      const isWhole = pieces === undefined || quoted !== violation.value;
      if (isWhole ? isPrintOf(quoted, held) : isWithin(quoted, held)) return true;
      return isLegible && (isWhole || !mayBeCut(quoted)) ? false : undefined;
    },
  };
}

/** For a `Database` written by hand, whose names are all there is to go by. */
function suspectByName(violation: Violation, { table, keys }: FullLookup): Suspicion | undefined {
  const { columns, value: quoted } = violation;
  if (!isAt(violation, { table: tableName(table).split('.').at(-1) ?? '' })) return undefined;
  if (columns && !columns.some((name) => sameName(name, keys[0].column ?? 'id'))) return undefined;
  return {
    certain: columns !== undefined,
    quotes: (value) =>
      quoted === undefined
        ? undefined
        : isWithin(quoted, value) || (typeof value === 'string' ? false : undefined),
  };
}

function isAt(violation: Violation, { schema, table }: { schema?: string; table: string }): boolean {
  if (violation.table !== undefined && !sameName(violation.table, table)) return false;
  return violation.schema === undefined || schema === undefined || sameName(violation.schema, schema);
}

function isBroken({ constraint, columns = [] }: Violation, { name, parts }: UniqueIndex): boolean {
  if (constraint !== undefined) return constraint === name;
  return (
    parts.length === columns.length && parts.every(({ column = '' }, at) => sameName(column, columns[at]))
  );
}

/** MySQL quotes 64 bytes of a key, and MariaDB ends those with dots. */
function mayBeCut(quoted: string): boolean {
  const size = Buffer.byteLength(quoted);
  return quoted.endsWith('...') || (size > 60 && size <= 64);
}

function isPrintOf(quoted: string, value: unknown): boolean {
  if (!isScalar(value)) return false;
  const [printed, own] = [loosely(quoted), loosely(value)];
  if (printed === own || (mayBeCut(quoted) && own.startsWith(printed.replace(/\.{3}$/, '')))) return true;
  // A column rounds a number to its own scale.
  const decimals = /^-?\d{1,15}\.(\d{1,15})$/.exec(printed)?.[1].length;
  return decimals !== undefined && Math.abs(Number(own) - Number(printed)) <= 0.5001 * 10 ** -decimals;
}

/** For a composite key that cannot be split with certainty. */
function isWithin(quoted: string, value: unknown): boolean {
  if (!isScalar(value)) return false;
  const [key, part] = [loosely(quoted), loosely(value)];
  return (
    isPrintOf(quoted, value) ||
    [', ', '-'].some((joint) => `${joint}${key}${joint}`.includes(`${joint}${part}${joint}`))
  );
}

/** Without what an index or a handler may have folded. MySQL prints a character beyond three bytes as `?`. */
function loosely(value: unknown): string {
  return String(value)
    .normalize('NFKD')
    .replace(/\p{Mark}/gu, '')
    .replace(/[\u{10000}-\u{10ffff}]/gu, '?')
    .trim()
    .toLowerCase();
}
