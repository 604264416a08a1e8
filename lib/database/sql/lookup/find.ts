import { RuleDefinitionError } from '../../../base/definition-error.js';
import type { TableRef } from '../../../definition/database.js';
import type { FullLookup } from '../../../rules/database/full-lookup.js';
import { tableOf } from '../catalog/catalog.js';
import { tick } from '../catalog/flights.js';
import type { Table } from '../catalog/table.js';
import { type Connection, runOn } from '../connection.js';
import type { Values } from '../dialects/dialect.js';
import { suggestsMigration } from '../driver-error.js';
import { type BoundLookup, questionOf } from './question.js';
import { Select } from './select.js';

/** The text in one query, in characters. With escapes it stays under MariaDB's default packet of 16 MB. */
const MAX_TEXT = 4_000_000;

/**
 * Whether each row of a look-up matches a record. That takes one SELECT, which no value can make fail. The table
 * is read again only where what is known of it may be outdated: before a name or a value is refused, and after an error.
 */
export async function find(connection: Connection, ref: TableRef, lookup: FullLookup): Promise<boolean[]> {
  const start = tick();
  const known = await tableOf(connection, ref);
  const question =
    known.reading.askedAt > start
      ? questionOf(lookup, known)
      : (faultless(lookup, known) ?? questionOf(lookup, await tableOf(connection, ref, start)));
  try {
    return await ask(question);
  } catch (error) {
    if (!suggestsMigration(error)) throw error;
    question.table.reading.until = 0;
    const table = await tableOf(connection, ref, tick()).catch((later: unknown) => {
      // PostgreSQL has aborted the transaction, if there is one, and a later error says only that.
      throw later instanceof RuleDefinitionError ? later : error;
    });
    return ask(questionOf(lookup, table));
  }
}

/** The question, if the table has every column that it names and can hold every value. */
function faultless(lookup: FullLookup, table: Table): BoundLookup | undefined {
  try {
    const question = questionOf(lookup, table);
    return question.hasMisfit ? undefined : question;
  } catch (error) {
    if (error instanceof RuleDefinitionError) return undefined;
    throw error;
  }
}

async function ask(question: BoundLookup): Promise<boolean[]> {
  const { table, rows, places } = question;
  const found = new Uint8Array(rows.length);
  const select = new Select(question);
  const capacity = rows.length > 1 ? select.capacity : 1;
  for (let from = 0; from < rows.length;) {
    const to = endOfChunk(rows, from, capacity);
    for (const { n } of await runOn(table.connection)<{ n: unknown }>(
      select.statement(rows.slice(from, to)),
    )) {
      if (!(Number(n) >= 1))
        throw new TypeError('The database gave rows that are not objects by column name.');
      found[from + Number(n) - 1] = 1;
    }
    from = to;
  }
  return places.map((place) => place >= 0 && found[place] === 1);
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
