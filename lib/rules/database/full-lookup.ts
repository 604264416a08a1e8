import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Database, Lookup, LookupCondition, LookupKey, Scalar } from '../../definition/database.js';
import { isObject, isScalar } from './query.js';

/** Marks a database whose `find` takes a full look-up. The ES-module and CommonJS copies of the package share it. */
export const TAKES_OBJECTS: unique symbol = Symbol.for('nestjs-rulebase.takes-objects');

export interface FullKey extends LookupKey {
  /** Whether its values are another field's, records to leave out, or the `scope` option's. Others are the rule's. */
  readonly origin?: 'input' | 'record' | 'scope';
}

export interface FullCondition extends FullKey {
  readonly values: readonly unknown[];
}

/** A look-up that may have objects too: JSON, lists, value objects and records. Only a model can read those. */
export interface FullLookup extends Omit<Lookup, 'keys' | 'rows' | 'where'> {
  readonly keys: readonly FullKey[];
  readonly rows: readonly (readonly unknown[])[];
  readonly where: readonly FullCondition[];
}

export interface FullDatabase extends Database {
  readonly [TAKES_OBJECTS]: true;
  find(lookup: FullLookup): Promise<readonly boolean[]>;
}

/** Asks any database. One that is written by hand is promised scalars, and gets nothing else. */
export async function findFull(database: Database, lookup: FullLookup): Promise<readonly boolean[]> {
  if (TAKES_OBJECTS in database) return complete(await (database as FullDatabase).find(lookup), lookup.rows);
  const found = lookup.rows.map(() => false);
  const where = lookup.where.map(({ column, negated, origin, values }): LookupCondition => {
    const held = values.map((value) =>
      value === null ? null : scalarOf(value, { column, negated, origin }),
    );
    return { column, negated, values: held.filter((value) => value !== undefined) };
  });
  if (where.some(({ negated, values }) => !negated && values.length === 0)) return found;

  // A negated key that has no scalar leaves nothing out, so its row is asked about without it.
  const groups = new Map<string, { keys: LookupKey[]; rows: Scalar[][]; places: number[] }>();
  lookup.rows.forEach((given, place) => {
    const row = given.map((value, at) =>
      at === 0 && isObject(value) ? undefined : scalarOf(value, lookup.keys[at]),
    );
    if (row.some((value, at) => value === undefined && !lookup.keys[at].negated)) return;
    const shape = row.map((value) => Number(value !== undefined)).join('');
    const group = groups.get(shape) ?? {
      keys: lookup.keys.filter((_, at) => row[at] !== undefined).map(plainKey),
      rows: [],
      places: [],
    };
    groups.set(shape, group);
    group.rows.push(row.filter((value) => value !== undefined));
    group.places.push(place);
  });
  for (const { keys, rows, places } of groups.values()) {
    const answers = await database.find({
      ...lookup,
      ...hoisted(
        keys,
        rows,
        where.filter(({ values }) => values.length > 0),
      ),
    });
    complete(answers, rows);
    places.forEach((place, row) => (found[place] = Boolean(answers[row])));
  }
  return found;
}

/** A key with the same value in every row becomes a condition, so that a partial index can serve it. */
export function hoisted<Key extends FullKey, Value, Condition>(
  keys: readonly Key[],
  rows: readonly (readonly Value[])[],
  where: readonly Condition[],
): { keys: Key[]; rows: readonly (readonly Value[])[]; where: (Condition | (Key & { values: Value[] }))[] } {
  const varies = keys.map(
    ({ origin }, at) => at === 0 || origin === 'record' || rows.some((row) => row[at] !== rows[0][at]),
  );
  if (!varies.includes(false)) return { keys: [...keys], rows, where: [...where] };
  const shared: (Key & { values: Value[] })[] = [];
  keys.forEach((key, at) => varies[at] || shared.push(Object.assign({ values: [rows[0][at]] }, key)));
  return {
    keys: keys.filter((_, at) => varies[at]),
    rows: rows.map((row) => row.filter((_, at) => varies[at])),
    where: [...shared, ...where],
  };
}

function complete(answers: readonly boolean[], rows: readonly unknown[]): readonly boolean[] {
  if (answers.length === rows.length) return answers;
  throw new RuleDefinitionError('Database.find() must give one answer for each row.');
}

function plainKey({ column, negated, origin }: FullKey): LookupKey {
  return { column: origin === 'record' ? (column ?? 'id') : column, negated };
}

function scalarOf(given: unknown, { column = 'id', origin }: FullKey): Scalar | undefined {
  const value: unknown = origin === 'record' ? (Reflect.get(given as object, column) ?? given) : given;
  if (isScalar(value)) return value;
  if (origin === 'input' || !isObject(value)) return undefined;
  throw new RuleDefinitionError(
    origin === 'record'
      ? `The record given to ignore() has no "${column}". Pass the key's value, or name a column that it has.`
      : `The condition on "${column}" is an object. Pass the column's own value.`,
  );
}
