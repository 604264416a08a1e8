import type { Database } from '../definition/database.js';
import {
  TAKES_OBJECTS,
  findFull,
  type FullDatabase,
  type FullLookup,
} from '../rules/database/full-lookup.js';

/** Stands for a database that is not known until a rule asks. An adapter behind it still gets objects and records. */
export function standInFor(pick: () => Promise<Database>): Database {
  const find = async (lookup: FullLookup): Promise<readonly boolean[]> => findFull(await pick(), lookup);
  const standIn: FullDatabase = { find, [TAKES_OBJECTS]: true };
  return standIn;
}
