import type { Row, Select } from './select.js';
import type { Source } from './source.js';

/** The text in one query, in characters. With escapes it stays under MariaDB's default packet of 16 MB. */
const MAX_TEXT = 4_000_000;

const SAVEPOINT = 'rulebase_lookup';

/** The last look-up of each query runner. They share a connection, so their savepoints must not interleave. */
const turns = new WeakMap<object, Promise<unknown>>();

/** Whether each row of the look-up matches a record. */
export function execute(select: Select, source: Source): Promise<boolean[]> {
  const { queryRunner } = source.manager;
  if (!queryRunner) return answer(select, source);
  const start = (): Promise<boolean[]> => answer(select, source);
  const turn = (turns.get(queryRunner) ?? Promise.resolve()).then(start, start);
  turns.set(queryRunner, turn);
  return turn;
}

async function answer(select: Select, source: Source): Promise<boolean[]> {
  const { dialect } = source.catalog;
  const guarded = dialect.abortsTransaction && select.uncertain;
  const inTransaction = (): boolean => source.manager.queryRunner?.isTransactionActive ?? false;
  const found = new Uint8Array(select.rows.length);

  async function ask(from: number, to: number): Promise<void> {
    const query = (): Promise<{ n: number | string }[]> =>
      source.run(...select.statement(select.rows.slice(from, to)));
    try {
      const matches = await (guarded && inTransaction() ? inSavepoint(source, query) : query());
      for (const { n } of matches) found[from + Number(n) - 1] = 1;
    } catch (error) {
      const isAborted = dialect.abortsTransaction && !guarded && inTransaction();
      if (isAborted || !dialect.refusesValue?.(Object(error))) throw error;
      // The database does not say which value it refused, so halving finds it.
      if (to - from === 1) return;
      const middle = (from + to) >>> 1;
      await ask(from, middle);
      await ask(middle, to);
    }
  }

  for (let from = 0; from < select.rows.length;) {
    const to = endOfChunk(select.rows, from, select.capacity);
    await ask(from, to);
    from = to;
  }
  return select.places.map((place) => place >= 0 && found[place] === 1);
}

function endOfChunk(rows: readonly Row[], from: number, capacity: number): number {
  const end = Math.min(rows.length, from + capacity);
  let size = 0;
  for (let at = from; at < end; at++) {
    for (const value of rows[at]) if (typeof value === 'string') size += value.length;
    if (size > MAX_TEXT && at > from) return at;
  }
  return end;
}

async function inSavepoint<T>({ run }: Source, query: () => Promise<T>): Promise<T> {
  await run(`SAVEPOINT ${SAVEPOINT}`);
  try {
    return await query();
  } catch (error) {
    await run(`ROLLBACK TO SAVEPOINT ${SAVEPOINT}`);
    throw error;
  } finally {
    await run(`RELEASE SAVEPOINT ${SAVEPOINT}`);
  }
}
