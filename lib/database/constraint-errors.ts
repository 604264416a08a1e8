import { ErrorBag, type Issue } from '../base/error-bag.js';
import { getOwn } from '../base/values.js';
import type { Database, Lookup, Scalar } from '../definition/database.js';
import { blame, constraintNames } from './typeorm/blame.js';
import { type Violation, violationOf } from './typeorm/violation.js';
import type { ValidateOptions } from '../validator/options.js';
import type { CompiledSchema } from '../validator/schema.js';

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
  readonly schema?: CompiledSchema;
  readonly input: unknown;
  readonly options?: ValidateOptions;
  readonly constraints?: Constraints;
}

/** The loser of a deadlock hears of it before the winner commits, so it looks again after each of these. */
const CONFLICT_WAITS_MS = [20, 80, 300];

/** The field errors that a failed write comes to, or `undefined` if the error is to pass through. */
export async function explainViolation(error: unknown, write: FailedWrite): Promise<ErrorBag | undefined> {
  const violation = violationOf(error);
  if (!violation) return undefined;
  const database = write.options?.database ?? write.schema?.options.database;
  try {
    return (
      (await mapped(violation, write, database)) ?? (database && (await taken(violation, write, database)))
    );
  } catch {
    // The write's own error says more than a failure to explain it.
    return undefined;
  }
}

async function mapped(
  violation: Violation,
  { constraints }: FailedWrite,
  database: Database | undefined,
): Promise<ErrorBag | undefined> {
  if (!constraints) return undefined;
  const name = (await constraintNames(violation, database)).find((name) => getOwn(constraints, name));
  if (name === undefined) return undefined;
  const { field, message } = constraints[name];
  return new ErrorBag([{ path: field, rule: 'constraint', params: [name], message }]);
}

/** Runs the rules again, so that the path and the message are those that `unique` would have given. */
async function taken(
  violation: Violation,
  write: FailedWrite,
  database: Database,
): Promise<ErrorBag | undefined> {
  const { schema, input, options } = write;
  if (!schema || (violation.kind !== 'unique' && violation.kind !== 'conflict')) return undefined;
  let suspected = false;

  const attempt = async (answer: Answer): Promise<ErrorBag | undefined> => {
    const find = async (lookup: Lookup): Promise<readonly boolean[]> => {
      // The request passed `exists` before, and its handler may since have changed what that found.
      if (lookup.rule === 'exists') return lookup.rows.map(() => true);
      const verdict = await blame(violation, lookup, database);
      if (verdict === 'no') return lookup.rows.map(() => false);
      suspected = true;
      return answer(lookup, verdict === 'yes');
    };
    const { errors } = await schema.run(input, { ...options, database: { find } });
    const issues: Issue[] = errors?.issues.filter(({ rule }) => rule === 'unique') ?? [];
    return issues.length > 0 ? new ErrorBag(issues, errors?.truncated) : undefined;
  };

  const stored: Answer = async (lookup) => {
    const found = await database.find(lookup);
    const named = found.map((isFound, row) => isFound && isNamed(lookup.rows[row][0], violation));
    // A handler with no transaction has itself stored the rows before the one that failed.
    return named.includes(true) ? named : found;
  };

  let errors = await attempt(stored);
  if (errors || !suspected) return errors;
  if (violation.kind === 'unique') return attempt((lookup, certain) => guess(lookup, certain, violation));
  for (const wait of CONFLICT_WAITS_MS) {
    await new Promise((resolve) => setTimeout(resolve, wait));
    if ((errors = await attempt(stored))) break;
  }
  return errors;
}

type Answer = (lookup: Lookup, certain: boolean) => Promise<readonly boolean[]> | readonly boolean[];

/**
 * The rows to blame when no record has their values: the request held a duplicate and was rolled back, or
 * the index compares in its own way, as one on `lower(email)` does.
 */
function guess({ rows }: Lookup, certain: boolean, violation: Violation): boolean[] {
  const named = rows.map(([value]) => isNamed(value, violation));
  if (named.includes(true) || !certain) return named;
  const keys = rows.map((row) => JSON.stringify(row.map(loosely)));
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return keys.map((key) => counts.size === keys.length || counts.get(key) !== 1);
}

/** Whether the error quotes a value, alone or as part of a composite key. */
function isNamed(value: Scalar, { value: quoted }: Violation): boolean {
  if (quoted === undefined) return false;
  const [key, part] = [loosely(quoted), loosely(value)];
  return [', ', '-'].some((joint) => `${joint}${key}${joint}`.includes(`${joint}${part}${joint}`));
}

function loosely(value: Scalar): string {
  return String(value).trim().toLowerCase();
}
