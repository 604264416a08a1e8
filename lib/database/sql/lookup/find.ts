import { RuleDefinitionError } from '../../../base/definition-error.js';
import type { TableRef } from '../../../definition/database.js';
import type { FullLookup } from '../../../rules/database/full-lookup.js';
import { tableOf } from '../catalog/catalog.js';
import type { Table } from '../catalog/table.js';
import { type Connection, runOn } from '../connection.js';
import type { Values } from '../dialects/dialect.js';
import { type Question, questionOf } from './question.js';
import { Select } from './select.js';
import { driverErrorOf } from '../violations/driver-error.js';

/** The text in one query, in characters. With escapes it stays under MariaDB's default packet of 16 MB. */
const MAX_TEXT = 4_000_000;

const MAX_READINGS = 4;

/**
 * Whether each row of a look-up matches a record. It sends only SELECTs, and no value makes one fail, so it needs
 * no savepoint. What was read of the table before is tried first, and read again on any sign that it is outdated.
 */
export async function find(connection: Connection, ref: TableRef, lookup: FullLookup): Promise<boolean[]> {
  let table = await tableOf(connection, ref, false);
  for (let readings = 0; readings < MAX_READINGS; readings++) {
    try {
      const question = await questionOf(lookup, table);
      const found = await ask(question);
      if (found) return question.places.map((place) => place >= 0 && found[place] === 1);
    } catch (error) {
      table = await successorOf(table, ref, error);
      continue;
    }
    table = await tableOf(connection, ref, true);
  }
  throw new Error(
    'A table changed each time that it was read. Do all connections of the pool have the same search path?',
  );
}

/** The table as it is now, if a change to it may have caused the error. Otherwise the error stands. */
async function successorOf(table: Table, ref: TableRef, error: unknown): Promise<Table> {
  const isMistake = error instanceof RuleDefinitionError;
  if (table.isFresh || !(isMistake || driverErrorOf(error))) throw error;
  const next = await tableOf(table.connection, ref, true).catch((later: unknown) => {
    // In a transaction, a later error only says that there was an earlier one.
    throw later instanceof RuleDefinitionError ? later : error;
  });
  if (isMistake || layoutOf(next) !== layoutOf(table)) return next;
  throw error;
}

function layoutOf({ reading }: Table): string {
  return JSON.stringify(reading.description.unchanged.split());
}

/** Marks the rows that match, unless the table has changed. */
async function ask(question: Question): Promise<Uint8Array | undefined> {
  const { table, columns } = question;
  // A column that cannot hold a value may since have been widened, so the table is tested even with none to ask for.
  const rows = question.rows.length > 0 || table.isFresh ? question.rows : [columns.map(() => null)];
  const found = new Uint8Array(rows.length);
  const select = new Select(question);
  const capacity = rows.length > 1 ? select.capacity : 1;
  for (let from = 0; from < rows.length;) {
    const to = endOfChunk(rows, from, capacity);
    const positions = await table.dialect.ask(
      runOn(table.connection),
      select.statement(rows.slice(from, to)),
    );
    if (!positions) return undefined;
    for (const position of positions) found[from + position - 1] = 1;
    from = to;
  }
  return found;
}

function endOfChunk(rows: readonly Values[], from: number, capacity: number): number {
  const end = Math.min(rows.length, from + capacity);
  let size = 0;
  for (let at = from; at < end; at++) {
    for (const value of rows[at]) if (typeof value === 'string') size += value.length;
    if (size > MAX_TEXT && at > from) return at;
  }
  return end;
}
