import type { ClientSession, Connection } from 'mongoose';
import type { Row, Test } from './question.js';
import type { Search } from './search.js';
import { codeOf, nativeOf, type MongoSource } from './source.js';

type Filter = Record<string, unknown>;

/** What one query gave. */
export interface Page {
  readonly documents: readonly unknown[];
  /** Whether no other document matches. */
  readonly isAll: boolean;
}

/** Room for values that several documents have. What does not fit is asked for again. */
const SPARE = 1000;

const TRANSACTION_ABORTED = 251;

/** A pattern ignores the collation. The server takes none that is long, or has one of these three characters. */
function patternOf(value: unknown): RegExp | undefined {
  if (typeof value !== 'string' || value.length > 1000 || /[\0\u2028\u2029]/.test(value)) return undefined;
  return new RegExp(`^${value.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}$(?!\\n)`);
}

function filterOf(
  source: MongoSource,
  search: Search,
  shared: readonly Test[],
  rows: readonly Row[],
): Filter {
  // Without `trusted`, the `sanitizeFilter` option would take these operators for a client's.
  const among = ({ path, negated }: Test, list: unknown[]): Filter => ({
    [path]: source.connection.base.trusted({ [negated ? '$nin' : '$in']: list }),
  });
  const write = (test: Test): Filter => {
    const plain = test.values.map(({ given, stored }) => (search.model ? given : stored));
    if (!search.isExact(test.path)) return among(test, plain);
    const exact = among(
      test,
      test.values.map(({ stored }, at) => patternOf(stored) ?? plain[at]),
    );
    // A collated index cannot serve a pattern, so the plain values go too.
    return test.negated ? exact : { $and: [among(test, plain), exact] };
  };
  const [first] = rows;
  const own =
    first.length === 1
      ? write({ ...first[0], values: rows.flatMap(([test]) => test.values) })
      : { $or: rows.map((row) => ({ $and: row.map(write) })) };
  // Inside `$and`, a hook's condition on the same path adds to ours, where it would otherwise replace it.
  return {
    ...search.filter,
    $and: [own, ...shared.map(write), ...((search.filter.$and as Filter[] | undefined) ?? [])],
  };
}

/** Mongoose gives the session of `connection.transaction()` to a model's queries, but not to the driver's. */
function ambientSession({ base }: Connection): ClientSession | undefined {
  const { options, transactionAsyncLocalStorage: storage } = base as {
    options?: { transactionAsyncLocalStorage?: boolean };
    transactionAsyncLocalStorage?: { getStore(): { session?: ClientSession } | undefined };
  };
  if (storage || !options?.transactionAsyncLocalStorage) return storage?.getStore()?.session;
  throw new Error(
    `MongooseDatabase cannot find the open transaction in Mongoose ${base.version}. Pass { session }.`,
  );
}

async function run(
  source: MongoSource,
  { model, collation }: Search,
  filter: Filter,
  rows: readonly Row[],
  session: ClientSession | undefined,
): Promise<Page> {
  const projection = Object.fromEntries(rows[0].map(({ path }) => [path, 1]));
  const limit = rows.length === 1 ? 1 : rows.length + SPARE;
  const options = { limit, ...(collation && { collation }) };
  if (!model) {
    const documents = await (
      await nativeOf(source)
    )
      .find(filter, { ...options, projection, session })
      .toArray();
    return { documents, isAll: documents.length < limit };
  }
  const query = model.find(filter, projection, { ...options, session: session ?? null }).lean();
  // Hooks decide which documents count. How they would shape one for the app is of no use here, and the server
  // refuses their `select('-password')` beside our projection.
  const unchanged = (): unknown => query;
  Object.assign(query, { select: unchanged, populate: unchanged });
  const documents = await query;
  return { documents, isAll: documents.length < (query.getOptions().limit ?? Infinity) };
}

/** One `find` for some of a question's rows. */
export async function query(
  source: MongoSource,
  search: Search,
  shared: readonly Test[],
  rows: readonly Row[],
  given: ClientSession | undefined,
): Promise<Page> {
  const session = given ?? ambientSession(source.connection);
  const ask = (within?: ClientSession): Promise<Page> =>
    run(source, search, filterOf(source, search, shared, rows), rows, within);
  // A refused write aborts its transaction, and the rules then run again to find the field.
  try {
    return await ask(session?.hasEnded ? undefined : session);
  } catch (error) {
    if (codeOf(error) !== TRANSACTION_ABORTED) throw error;
    return ask();
  }
}
