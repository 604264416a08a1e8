import type { Database } from '../definition/database.js';
import {
  TAKES_OBJECTS,
  findFull,
  type FullDatabase,
  type FullLookup,
} from '../rules/database/full-lookup.js';
import { SCOPING, scopeColumns, type Scoping } from '../rules/database/scope.js';

/**
 * Stands for a database that is not known until a rule asks, or answers in its place with `find`. An adapter
 * behind it still gets objects and records, and still says which tables are scoped.
 */
export function standInFor(
  pick: () => Promise<Database>,
  find = async (lookup: FullLookup): Promise<readonly boolean[]> => findFull(await pick(), lookup),
): Database {
  const standIn: FullDatabase & { [SCOPING]: Scoping } = {
    find,
    [TAKES_OBJECTS]: true,
    [SCOPING]: { columns: async (table, keys) => scopeColumns(await pick(), table, keys) },
  };
  return standIn;
}
