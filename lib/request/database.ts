import type { ErrorBag } from '../base/error-bag.js';
import { assertDatabase } from '../database/assert-database.js';
import { explainViolation } from '../database/constraint-errors.js';
import { standInFor } from '../database/stand-in.js';
import type { Database } from '../definition/database.js';
import type { InputCheck } from './check.js';

/** The tenant's database behind each stand-in. */
const picks = new WeakMap<Database, () => Promise<Database>>();

/** Stands for the database that the app's function picks, which is not called until a rule asks. */
export function databaseFor({ declaration, checker, context }: InputCheck): Database | undefined {
  const { database } = declaration.rulebook.options;
  if (typeof database !== 'function' || checker?.schema?.options.database) return undefined;
  let picked: Promise<Database> | undefined;
  const pick = (): Promise<Database> =>
    (picked ??= Promise.resolve(database(context)).then((found) => (assertDatabase(found), found)));
  const standIn = standInFor(pick);
  picks.set(standIn, pick);
  return standIn;
}

/** The field errors that a handler's error comes to, if it is a violation that this check's input caused. */
export async function explain(error: unknown, check: InputCheck): Promise<ErrorBag | undefined> {
  const { instance, context, checker, options, inner } = check;
  const own = typeof instance?.constraints === 'function' ? await instance.constraints(context) : undefined;
  const pick = options.database && picks.get(options.database);
  const database = pick ? await pick().catch(() => undefined) : options.database;
  const input = checker?.transform?.(check.checked) ?? check.checked;
  const [part] = checker?.parts ?? [];
  const schema = checker && part ? { options: part.options, run: checker.run } : checker?.schema;
  const write = { schema, input, options: { ...options, database } };
  return (inner && (await explain(error, inner))) ?? explainViolation(error, { ...write, constraints: own });
}
