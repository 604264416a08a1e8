import type { Connection, mongo } from 'mongoose';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { codeOf, nativeOf, type MongoSource } from './source.js';

export interface MongoIndex {
  readonly name: string;
  readonly paths: readonly string[];
  readonly collation: mongo.CollationOptions | undefined;
  /** What a document must meet to be in it. */
  readonly filter: Readonly<Record<string, unknown>>;
}

interface IndexList {
  readonly indexes: Promise<readonly MongoIndex[]>;
  expires: number;
}

const [NO_COLLECTION, IS_A_VIEW] = [26, 166];

const LIFETIME_MS = 60_000;

/** Mongoose builds a model's indexes as the app starts, so a reading that lacks one is soon outdated. */
const UNFINISHED_MS = 1_000;

// By connection, since an app makes a MongooseDatabase for each transaction.
const readings = new WeakMap<Connection, Map<string, IndexList>>();

/** With no session, as a transaction may not list indexes. */
async function read(source: MongoSource): Promise<MongoIndex[]> {
  try {
    const all = await (await nativeOf(source)).indexes();
    return all
      .filter(({ unique, name }) => unique || name === '_id_')
      .map(({ name = '', key, collation, partialFilterExpression = {} }) => ({
        name,
        paths: Object.keys(key),
        collation: collation?.locale === 'simple' ? undefined : collation,
        filter: partialFilterExpression,
      }));
  } catch (error) {
    const code = codeOf(error);
    if (code === IS_A_VIEW || (code === NO_COLLECTION && source.model)) return [];
    if (code !== NO_COLLECTION) throw error;
    // It would query as empty, and every value would be free.
    throw new RuleDefinitionError(`no model or collection is named "${source.collection}".`);
  }
}

function isFinished({ model }: MongoSource, indexes: readonly MongoIndex[]): boolean {
  const declared = model?.schema.indexes().filter(([, options]) => options.unique) ?? [];
  return declared.every(([key]) => indexes.some(({ paths }) => paths.join() === Object.keys(key).join()));
}

/** A collection's unique indexes. All who ask while they are being read share that one query. */
export function uniqueIndexes(source: MongoSource, isOutdated = false): Promise<readonly MongoIndex[]> {
  const { connection, collection } = source;
  const known = readings.get(connection) ?? new Map<string, IndexList>();
  const last = known.get(collection);
  if (last && (last.expires === Infinity || (!isOutdated && Date.now() < last.expires))) return last.indexes;
  const reading: IndexList = { indexes: read(source), expires: Infinity };
  readings.set(connection, known.set(collection, reading));
  reading.indexes.then(
    (indexes) => (reading.expires = Date.now() + (isFinished(source, indexes) ? LIFETIME_MS : UNFINISHED_MS)),
    () => known.delete(collection),
  );
  return reading.indexes;
}
