import { ErrorBag, type Issue } from '../base/error-bag.js';
import { getOwn } from '../base/values.js';
import type { Database } from '../definition/database.js';
import { findFull, type FullKey, type FullLookup } from '../rules/database/full-lookup.js';
import { isScalar } from '../rules/database/query.js';
import type { ValidateOptions } from '../validator/options.js';
import type { CompiledSchema } from '../validator/schema.js';
import { constraintNames, suspect } from './sql/violations/blame.js';
import { layersOf } from './sql/driver-error.js';
import { type FailedStatement, violationOf } from './sql/violations/violation.js';
import { standInFor } from './stand-in.js';
import type { Suspicion } from './suspicion.js';

/**
 * Named database constraints, and the field error that each becomes.
 *
 * @example
 * const constraints: Constraints = { offer_expiry_xor: { field: 'expiresAt', message: 'Give one expiry.' } };
 */
export type Constraints = Readonly<Record<string, { readonly field: string; readonly message: string }>>;

/** A request that passed its rules, and whose handler then threw. */
export interface FailedWrite {
  /** Left out where the rules were another library's. */
  readonly schema?: Pick<CompiledSchema, 'options' | 'run'>;
  readonly input: unknown;
  readonly options?: ValidateOptions;
  readonly constraints?: Constraints;
}

/** The loser of a deadlock hears of it before the winner commits, so it looks again after each of these. */
const CONFLICT_WAITS_MS = [20, 80, 300];

/** The field errors that a failed write comes to, or `undefined` if the error is to pass through. */
export async function explainViolation(error: unknown, write: FailedWrite): Promise<ErrorBag | undefined> {
  const database = write.options?.database ?? write.schema?.options.database;
  try {
    const own = layersOf(error).map((layer) => database?.violation?.(layer));
    const violation = own.find((each) => each) ?? violationOf(error);
    if (!violation) return undefined;
    return (
      (await mapped(violation, write, database)) ?? (database && (await taken(violation, write, database)))
    );
  } catch {
    // The write's own error says more than a failure to explain it.
    return undefined;
  }
}

async function mapped(
  violation: FailedStatement,
  { constraints, input }: FailedWrite,
  database: Database | undefined,
): Promise<ErrorBag | undefined> {
  if (!constraints) return undefined;
  const sent = (name: string): unknown =>
    getOwn(constraints, name) && constraints[name].field.split('.').reduce(getOwn, input);
  const name = (await constraintNames(violation, database, sent)).find((name) => getOwn(constraints, name));
  if (name === undefined) return undefined;
  const { field, message } = constraints[name];
  return new ErrorBag([{ path: field, rule: 'constraint', params: [name], message }]);
}

/** Runs the rules again, so that the path and the message are those that `unique` would have given. */
async function taken(
  violation: FailedStatement,
  write: FailedWrite,
  database: Database,
): Promise<ErrorBag | undefined> {
  const { schema, input, options } = write;
  if (!schema || (violation.kind !== 'unique' && violation.kind !== 'conflict')) return undefined;
  let suspected = false;

  const attempt = async (): Promise<ErrorBag | undefined> => {
    const find = async (lookup: FullLookup): Promise<readonly boolean[]> => {
      // The request passed `exists` before, and its handler may since have changed what that found.
      if (lookup.rule === 'exists') return lookup.rows.map(() => true);
      const suspicion = await suspect(violation, lookup, database);
      if (!suspicion) return lookup.rows.map(() => false);
      suspected = true;
      return culprits(asIndexed(lookup, suspicion), suspicion, database);
    };
    const judge = standInFor(async () => database, find);
    const { errors } = await schema.run(input, { ...options, database: judge });
    const issues: Issue[] = errors?.issues.filter(({ rule }) => rule === 'unique') ?? [];
    return issues.length > 0 ? new ErrorBag(issues, errors?.truncated) : undefined;
  };

  let errors = await attempt();
  for (const wait of violation.kind === 'conflict' && suspected ? CONFLICT_WAITS_MS : []) {
    if (errors) break;
    await new Promise((resolve) => setTimeout(resolve, wait));
    errors = await attempt();
  }
  return errors;
}

/** The look-up without the conditions that the broken index does not have, so that it finds another tenant's record. */
function asIndexed(lookup: FullLookup, suspicion: Suspicion): FullLookup {
  const stays = (key: FullKey): boolean => key.negated || !suspicion.disregards(key);
  const kept = lookup.keys.map((key, at) => at === 0 || stays(key));
  return {
    ...lookup,
    keys: lookup.keys.filter((_, at) => kept[at]),
    rows: lookup.rows.map((row) => row.filter((_, at) => kept[at])),
    where: lookup.where.filter(stays),
  };
}

/** The rows that the write was refused for. There are none if the duplicate was of the handler's own making. */
async function culprits(
  lookup: FullLookup,
  suspicion: Suspicion,
  database: Database,
): Promise<readonly boolean[]> {
  const quoted = lookup.rows.map(([value]) => suspicion.quotes(value));
  const open = quoted.map((each) => each !== false);
  if (!open.includes(true)) return open;
  // A handler with no transaction has itself stored the rows before the one that failed.
  const suspects = quoted.includes(true) ? quoted.map(Boolean) : open;
  const among = (found: readonly boolean[]): boolean[] => suspects.map((is, row) => is && found[row]);

  // The error alone tells of one such row, which matters inside a transaction that it has aborted.
  if (quoted.filter(Boolean).length === 1) return suspects;

  const stored = among(await findFull(database, lookup));
  if (stored.includes(true) || (!suspicion.certain && !quoted.includes(true))) return stored;
  if (quoted.includes(true)) return suspects;

  // No record has the value. Either the request held it twice and was rolled back, or its handler folded it.
  const rows = lookup.rows.map(([value, ...rest]) => [
    typeof value === 'string' ? value.trim().toLowerCase() : value,
    ...rest,
  ]);
  const keys = rows.map((row) =>
    JSON.stringify(row.filter((value, at) => !lookup.keys[at].negated && isScalar(value)).map(String)),
  );
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  const repeated = among(keys.map((key) => counts.get(key) !== 1));
  if (repeated.includes(true)) return repeated;
  const isFolded = rows.every(([value], at) => value === lookup.rows[at][0]);
  const folded = isFolded ? repeated : among(await findFull(database, { ...lookup, rows }));
  return !folded.includes(true) && suspicion.mayBeHidden ? suspects : folded;
}
