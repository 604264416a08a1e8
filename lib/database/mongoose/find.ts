import type { ClientSession } from 'mongoose';
import type { FullLookup } from '../../rules/database/full-lookup.js';
import { uniqueIndexes } from './indexes.js';
import { pair } from './pairing.js';
import { type Page, query } from './query.js';
import { questionOf, type Row } from './question.js';
import { type Search, searchesFor } from './search.js';
import type { MongoSource } from './source.js';

/** One query's values. The server takes long to plan an `$or`, which rows with conditions of their own need. */
const [MOST_VALUES, MOST_BRANCHES] = [50_000, 1000];

/** One query's text, well under the server's 16 MB. */
const MOST_BYTES = 8_000_000;

function sizeOf(row: Row): number {
  const sizes = row
    .flatMap(({ values }) => values)
    .map(({ stored }) =>
      typeof stored === 'string'
        ? Buffer.byteLength(stored)
        : ((stored as { position?: number } | null)?.position ?? 0),
    );
  return sizes.reduce((sum, size) => sum + size, 0);
}

function chunksOf(rows: readonly Row[]): Row[][] {
  const chunks: Row[][] = [];
  let bytes = 0;
  for (const row of rows) {
    const last = chunks.at(-1);
    bytes += sizeOf(row);
    if (last && last.length < (row.length > 1 ? MOST_BRANCHES : MOST_VALUES) && bytes <= MOST_BYTES)
      last.push(row);
    else {
      chunks.push([row]);
      bytes = sizeOf(row);
    }
  }
  return chunks;
}

/** The rows that match a document. One query is enough, unless its page was full or a document fits no row. */
async function matching(
  rows: readonly Row[],
  search: Search,
  ask: (rows: readonly Row[]) => Promise<Page>,
): Promise<Row[]> {
  if (rows.length === 0) return [];
  const { documents, isAll } = await ask(rows);
  if (documents.length === 0) return [];
  if (rows.length === 1) return [rows[0]];
  const { matched, isSure } = pair(rows, documents, search);
  if (isAll && isSure) return [...matched];
  if (matched.size > 0)
    return [
      ...matched,
      ...(await matching(
        rows.filter((row) => !matched.has(row)),
        search,
        ask,
      )),
    ];
  // The server sees a likeness that we do not. Halving ends at one row, for which its word is enough.
  const half = rows.length >> 1;
  return [
    ...(await matching(rows.slice(0, half), search, ask)),
    ...(await matching(rows.slice(half), search, ask)),
  ];
}

/** Whether each row of a look-up matches a document. Its queries run one after another, as a session needs. */
export async function find(
  source: MongoSource,
  lookup: FullLookup,
  session: ClientSession | undefined,
): Promise<boolean[]> {
  const question = questionOf(lookup, source);
  const open = new Set(question.rows.filter((row) => row !== undefined));
  for (const search of searchesFor(lookup, question, source, await uniqueIndexes(source))) {
    const ask = (rows: readonly Row[]): Promise<Page> =>
      query(source, search, question.shared, rows, session);
    for (const chunk of chunksOf([...open]))
      for (const row of await matching(chunk, search, ask)) open.delete(row);
  }
  return question.rows.map((row) => row !== undefined && !open.has(row));
}
