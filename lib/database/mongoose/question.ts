import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Lookup } from '../../definition/database.js';
import type { FullKey, FullLookup } from '../../rules/database/full-lookup.js';
import { isObject } from '../../rules/database/query.js';
import { type MongoField, fieldOf, type Held, pathOf } from './field.js';
import type { MongoSource } from './source.js';
import { bsonTypeOf, printOf, valuesAt } from './values.js';

/** A path has one of these values, or with `negated` none of them. */
export interface Test {
  readonly path: string;
  readonly negated: boolean;
  readonly values: readonly Held[];
}

/** The tests that differ from row to row. The first is on the validated field's own path. */
export type Row = readonly Test[];

/** A look-up in a collection's own paths and values. */
export interface MongoQuestion {
  readonly path: string;
  readonly shared: readonly Test[];
  /** For each row of the look-up, or `undefined` where it can match nothing. Equal rows are one object. */
  readonly rows: readonly (Row | undefined)[];
}

/** In a filter, `null` also matches a missing field. */
const NULL: Held = { given: null, stored: null };

/** The condition that `withoutTrashed()` stands for. Mongoose has no soft deletes of its own. */
export function trashTests(
  { rule, withTrashed }: Pick<Lookup, 'rule' | 'withTrashed'>,
  { model }: MongoSource,
): Test[] {
  if (withTrashed && rule === 'exists' && model) {
    throw new RuleDefinitionError(
      'withTrashed() cannot switch off the "find" hooks of a model. Name a second model of that collection, without the hook.',
    );
  }
  if (withTrashed !== false) return [];
  const path = model && (pathOf(model, 'deletedAt') ?? pathOf(model, 'deleted_at'));
  if (path) return [{ path, negated: false, values: [NULL] }];
  throw new RuleDefinitionError(
    "withoutTrashed() finds no deletedAt. Name the path, as in withoutTrashed('removedAt').",
  );
}

/** What the app means by an object: the record to leave out, or a document that a reference points at. */
function valueIn(record: object, { path }: MongoField, { origin }: FullKey): unknown {
  const { _id: id, id: alias } = record as { _id?: unknown; id?: unknown };
  const isRecord = origin === 'record';
  const own = path === '_id' ? (id ?? alias) : valuesAt(record, path)[0];
  const value = isRecord ? own : id;
  if (value !== undefined && (!isObject(value) || bsonTypeOf(value))) return value;
  throw new RuleDefinitionError(
    isRecord
      ? `the record given to ignore() has no "${path}". Pass the key's value, or name a path that it has.`
      : `the condition on "${path}" is an object. Pass the path's own value.`,
  );
}

function conditionOf(lookup: FullLookup, key: FullKey, field: MongoField, given: readonly unknown[]): Test {
  const { negated, origin } = key;
  const isInput = origin === 'input';
  const values = given.flatMap((value) => {
    if (value === null) return NULL;
    return field.hold(!isInput && isObject(value) && !bsonTypeOf(value) ? valueIn(value, field, key) : value);
  });
  if (values.length === 0 && given.length > 0 && lookup.rule === 'unique' && !negated && !isInput) {
    throw new RuleDefinitionError(
      `"${field.path}" cannot hold the value of its condition, so every value would be free. ` +
        'Check that value first, or take it from the input with whereField().',
    );
  }
  return { path: field.path, negated, values };
}

function printTest({ values }: Test): string {
  return JSON.stringify(values.map(({ stored }) => printOf(stored)));
}

function canHold({ negated, values }: Test): boolean {
  return negated || values.length > 0;
}

export function questionOf(lookup: FullLookup, source: MongoSource): MongoQuestion {
  const fields = lookup.keys.map(({ column }) => fieldOf(source, column));
  const { path } = fields[0];
  const tests = lookup.rows.map((row) =>
    row.map((value, at): Test =>
      at === 0
        ? { path, negated: false, values: fields[0].hold(value) }
        : conditionOf(lookup, lookup.keys[at], fields[at], [value]),
    ),
  );
  // An ObjectId that is made anew for each row is still one condition.
  const varies = fields.map((_, at) => at === 0 || new Set(tests.map((row) => printTest(row[at]))).size > 1);
  const shared = [
    ...(tests.at(0)?.filter((_, at) => !varies[at]) ?? []),
    ...lookup.where.map((each) => conditionOf(lookup, each, fieldOf(source, each.column), each.values)),
    ...trashTests(lookup, source),
  ];
  const distinct = new Map<string, Row>();
  const rows = tests.map((all) => {
    const row = all.filter((_, at) => varies[at]);
    if (!row.every(canHold) || !shared.every(canHold)) return undefined;
    const print = row.map(printTest).join();
    if (!distinct.has(print)) distinct.set(print, row);
    return distinct.get(print);
  });
  return { path, shared, rows };
}
