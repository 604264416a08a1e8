import type { Violation } from '../../definition/database.js';
import type { FullLookup } from '../../rules/database/full-lookup.js';
import type { Suspicion } from '../suspicion.js';
import { fieldOf } from './field.js';
import { type MongoIndex, uniqueIndexes } from './indexes.js';
import { questionOf } from './question.js';
import { covers } from './search.js';
import { codeOf, type MongoSource } from './source.js';
import { printOf, valuesAt } from './values.js';

interface WriteError {
  readonly message?: string;
  readonly keyValue?: Readonly<Record<string, unknown>>;
  /** A bulk write has these in place of `keyValue`. */
  readonly writeErrors?: readonly { readonly err?: { readonly op?: unknown } }[];
}

/** A violation, with what its error has of the refused document. */
interface Refusal extends Violation {
  readonly key?: WriteError['keyValue'];
  readonly document?: unknown;
}

const [WRITE_CONFLICT, DUPLICATE_KEY] = [112, 11000];

/** Only the message names the collection and the index. The client's text comes after both. */
const NAMES = /E11000 duplicate key error collection: [^.]+\.(.+?) index: (.+?) (?:collation|dup key):/;

export function violationOf(error: unknown): Refusal | undefined {
  const code = codeOf(error);
  // Of two open transactions that write one key, the second gets this and no duplicate.
  if (code === WRITE_CONFLICT) return { kind: 'conflict' };
  if (code !== DUPLICATE_KEY) return undefined;
  const { message = '', keyValue, writeErrors } = error as WriteError;
  const [, table, constraint] = NAMES.exec(message) ?? [];
  if (table === undefined) return undefined;
  return { kind: 'unique', table, constraint, key: keyValue, document: writeErrors?.[0]?.err?.op };
}

/** The refused value at a path, if the error tells it. A collated index gives only its own key for one. */
function duplicateAt(path: string, { key, document }: Refusal, index: MongoIndex): unknown {
  if (key) return index.collation && typeof key[path] === 'string' ? undefined : key[path];
  const values = valuesAt(document, path);
  return values.length === 1 ? values[0] : undefined;
}

/** Without what a handler may have folded. */
function looselyPrinted(value: unknown): string {
  return printOf(typeof value === 'string' ? value.trim().toLowerCase() : value);
}

/** Nothing, if the look-up is about another collection or path than the write was refused for. */
export async function suspect(
  violation: Refusal,
  lookup: FullLookup,
  source: MongoSource,
): Promise<Suspicion | undefined> {
  if (violation.table !== undefined && violation.table !== source.collection) return undefined;
  const field = fieldOf(source, lookup.keys[0].column);
  const isBroken = ({ name, paths }: MongoIndex): boolean =>
    violation.kind === 'conflict' ? paths.includes(field.path) : name === violation.constraint;
  const known = (await uniqueIndexes(source)).find(isBroken);
  const index = known ?? (await uniqueIndexes(source, true)).find(isBroken);
  if (!index?.paths.includes(field.path)) return undefined;

  const certain = violation.kind === 'unique';
  const duplicate = duplicateAt(field.path, violation, index);
  return {
    certain,
    mayBeHidden: certain && !covers(questionOf(lookup, source), index),
    quotes: (value) =>
      duplicate === undefined
        ? undefined
        : field.hold(value).some(({ stored }) => looselyPrinted(stored) === looselyPrinted(duplicate)),
    disregards: ({ column }) => !index.paths.includes(fieldOf(source, column).path),
  };
}
