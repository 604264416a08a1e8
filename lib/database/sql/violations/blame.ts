import type { Database, Violation } from '../../../definition/database.js';
import type { FullLookup } from '../../../rules/database/full-lookup.js';
import { isScalar } from '../../../rules/database/query.js';
import { matchKey } from '../../../rules/database/scope.js';
import { tableName } from '../../../rules/database/table-name.js';
import { BLAME, type Blame, type Suspicion } from '../../suspicion.js';
import { tableOf } from '../catalog/catalog.js';
import { tick } from '../catalog/flights.js';
import type { Table, NamedColumn } from '../catalog/table.js';
import { runOn, sameName } from '../connection.js';
import { routerOf } from '../core.js';
import type { UniqueIndex } from '../dialects/dialect.js';
import { namesIn } from '../dialects/tokens.js';
import { targetOf } from '../lookup/question.js';
import { hold } from '../lookup/values.js';
import { type Sent, sqliteNames } from './sqlite-names.js';
import type { FailedStatement } from './violation.js';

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
  violation: FailedStatement,
  lookup: FullLookup,
  database: Database & { readonly [BLAME]?: Blame },
): Promise<Suspicion | undefined> {
  if (database[BLAME]) return database[BLAME](violation, lookup);
  const located = routerOf(database)?.locate(lookup.table);
  if (!located) return suspectByName(violation, lookup);

  const start = tick();
  const known = await tableOf(...located);
  const { description, name, askedAt } = known.reading;
  if (violation.kind === 'conflict') {
    const isHere = isAt(violation, { schema: description.schema, table: name.name });
    return isHere ? { certain: false, quotes: () => undefined, disregards: () => false } : undefined;
  }
  const indexes = await brokenIndexes(violation, known);
  if (indexes.length > 0 || askedAt > start) return suspectIn(known, indexes, violation, lookup);

  // The index may be new, or be that of a tenant in another schema. An aborted transaction cannot tell.
  const table = await tableOf(...located, start).catch(() => undefined);
  return table && suspectIn(table, await brokenIndexes(violation, table), violation, lookup);
}

/** The table's indexes that the error may mean: one, unless it names none. */
async function brokenIndexes(violation: Violation, table: Table): Promise<readonly UniqueIndex[]> {
  const among = (indexes: readonly UniqueIndex[]): UniqueIndex[] =>
    indexes.filter((index) => isAt(violation, index) && isBroken(violation, index));
  const own = among(table.indexes);
  const { partitionIndexes } = table.reading.description;
  if (own.length > 0 || !partitionIndexes || violation.constraint === undefined) return own;
  return among(await partitionIndexes(runOn(table.connection), violation.constraint));
}

function suspectIn(
  table: Table,
  indexes: readonly UniqueIndex[],
  violation: FailedStatement,
  lookup: FullLookup,
): Suspicion | undefined {
  const target = table.targetOrKey(lookup.keys[0].column);
  const index = indexes.find(({ parts }) => parts.some(({ reads }) => reads.includes(target.column.name)));
  if (!index) return undefined;
  const { constraint, model } = violation;
  const certain =
    violation.table !== undefined ||
    // MySQL's indexes of two tables may have one name.
    (constraint !== undefined && table.connection.dialect !== 'mysql') ||
    (model !== undefined && [table.reading.name.name, ...(table.model?.names ?? [])].includes(model));
  const mayBeHidden = certain && table.reading.description.hidesRows;
  const read = [...index.parts.flatMap(({ reads }) => reads), ...namesIn(index.predicate ?? '')];
  const quotes = quotingOf(violation, index, target, table.connection.dialect === 'mysql' ? '-' : ', ');
  // Under row-level security the server quotes no value, but the failed statement may have it.
  const written = mayBeHidden && violation.value === undefined ? violation.parameters?.flat() : undefined;
  return {
    certain,
    mayBeHidden,
    quotes(value) {
      const held = hold(value, target, table, lookup.timezone);
      if (!written?.length || !target.column.type.printedAsIs) return quotes(held);
      return written.some((each) => isPrintOf(String(each), held)) ? undefined : false;
    },
    disregards: (key) => certain && !read.includes(targetOf(key, table).column.name),
  };
}

/** Tells whether the error quotes a value of this column. `joint` stands between the values of a composite key. */
function quotingOf(
  { value }: Violation,
  { parts }: UniqueIndex,
  { column }: NamedColumn,
  joint: string,
): (held: unknown) => boolean | undefined {
  if (value === undefined) return () => undefined;
  const at = parts.findIndex(({ reads }) => reads.includes(column.name));
  const isLegible = column.type.printedAsIs && !parts[at].scrambles && parts[at].reads.length === 1;
  const pieces = parts.length === 1 ? [value] : value.split(joint);
  const isWhole = pieces.length === parts.length;
  const quoted = isWhole ? pieces[at] : value;
  return (held) => {
    if (isWhole ? isPrintOf(quoted, held) : isWithin(quoted, held)) return true;
    return isLegible && (isWhole || !mayBeCut(quoted)) ? false : undefined;
  };
}

/** For a `Database` written by hand, whose names are all there is to go by. */
function suspectByName(violation: Violation, { table, keys }: FullLookup): Suspicion | undefined {
  const { columns, value: quoted } = violation;
  const isListed = (column = 'id'): boolean => !columns || matchKey(column, columns) !== undefined;
  if (!isAt(violation, { table: tableName(table).split('.').at(-1) ?? '' })) return undefined;
  if (!isListed(keys[0].column)) return undefined;
  return {
    certain: columns !== undefined,
    quotes: (value) =>
      quoted === undefined
        ? undefined
        : isWithin(quoted, value) || (typeof value === 'string' ? false : undefined),
    // The rule's own conditions stay, since they may stand for the filter of a partial index.
    disregards: ({ origin, column }) => origin === 'scope' && !isListed(column),
  };
}

function isAt(violation: Violation, { schema, table }: { schema?: string; table: string }): boolean {
  if (violation.table !== undefined && !sameName(violation.table, table)) return false;
  return violation.schema === undefined || schema === undefined || sameName(violation.schema, schema);
}

function isBroken({ constraint, columns }: Violation, { name, parts }: UniqueIndex): boolean {
  if (constraint !== undefined) return constraint === name;
  if (columns === undefined) return true;
  // Prisma splits PostgreSQL's text at its commas, so a name may be in quotes or inside an expression.
  const names = [...columns, ...namesIn(columns.join())];
  const isNamed = (column: string): boolean => names.some((each) => sameName(each, column));
  const isPlain = parts.every(({ column }) => column !== undefined);
  if (isPlain ? parts.length !== columns.length : !columns.join().includes('(')) return false;
  return parts.every(({ column, reads }) => (column === undefined ? reads.every(isNamed) : isNamed(column)));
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
