import { RuleDefinitionError } from '../../../base/definition-error.js';
import type { LookupCondition, Scalar } from '../../../definition/database.js';
import { type FullCondition, type FullKey, type FullLookup } from '../../../rules/database/full-lookup.js';
import { fingerprint, isObject } from '../../../rules/database/query.js';
import type { Table, NamedColumn } from '../catalog/table.js';
import type { OrmModel } from '../connection.js';
import type { Column, Values } from '../dialects/dialect.js';
import { namesIn } from '../dialects/tokens.js';
import { hold, holdCondition, valueAt } from './values.js';

/** Columns that all equal a row's values, or that do not all. `slots` are places in a row. */
export interface Key {
  readonly slots: readonly number[];
  readonly negated: boolean;
}

export interface BoundCondition {
  readonly column: Column;
  readonly negated: boolean;
  readonly values: Values;
}

/** A look-up in a table's own columns, with values as they are bound. */
export interface BoundLookup {
  readonly table: Table;
  readonly rule: FullLookup['rule'];
  /** The column of each place in a row. The first is the validated field's. */
  readonly columns: readonly Column[];
  readonly keys: readonly Key[];
  readonly conditions: readonly BoundCondition[];
  /** The distinct rows that can match. */
  readonly rows: readonly Values[];
  /** For each row of the look-up, its place in `rows`, or -1. */
  readonly places: readonly number[];
  /** Whether some value was left out as one that its column cannot hold. */
  readonly hasMisfit: boolean;
}

export function deleteField(model: OrmModel | undefined): string {
  return model?.deletedAt ?? 'deleted_at';
}

/** A place in a row: its column, and how to get its value from a row of the look-up. */
interface Slot {
  readonly target: NamedColumn;
  bind(row: readonly unknown[]): Scalar | undefined;
}

export function questionOf(lookup: FullLookup, table: Table): BoundLookup {
  const slots: Slot[] = [];
  const keys: Key[] = [];
  for (const [at, { negated }] of lookup.keys.entries()) {
    keys.push({ slots: slotsOf(lookup, at, table).map((slot) => slots.push(slot) - 1), negated });
  }
  const columns = slots.map(({ target }) => target.column);

  let hasMisfit = false;
  const held = (given: FullCondition): BoundCondition => {
    const condition = conditionOf(lookup, given, table);
    hasMisfit ||= condition.values.length < given.values.length;
    return condition;
  };
  const conditions = lookup.where.map(held);
  const named = [...columns, ...conditions.map(({ column }) => column)].map(({ name }) => name);
  conditions.push(...impliedBy(lookup, table, named).map(held));

  const rows: Values[] = [];
  const seen = new Map<unknown, number>();
  const places = lookup.rows.map((given) => {
    const row = slots.map((slot) => slot.bind(given) ?? null);
    hasMisfit ||= row.includes(null);
    if (keys.some(({ slots, negated }) => !negated && row[slots[0]] === null)) return -1;
    const identity =
      row.length === 1 && typeof row[0] !== 'object' ? row[0] : JSON.stringify(row.map(fingerprint));
    if (!seen.has(identity)) seen.set(identity, rows.push(row) - 1);
    return seen.get(identity) as number;
  });
  return { table, rule: lookup.rule, columns, keys, conditions, rows, places, hasMisfit };
}

export function targetOf({ column, origin }: FullKey, table: Table): NamedColumn {
  return origin === 'scope' && column !== undefined ? table.anyTarget(column) : table.targetOrKey(column);
}

function slotsOf(lookup: FullLookup, at: number, table: Table): Slot[] {
  const key = lookup.keys[at];
  const { timezone } = lookup;
  const fields = key.origin === 'record' ? identityOf(lookup.rows[0][at], key, table) : undefined;
  if (fields) {
    return fields.map(([target, path]) => ({
      target,
      bind: (row) => holdCondition(valueAt(row[at], path), target, table, timezone),
    }));
  }
  const target = targetOf(key, table);
  if (at === 0) return [{ target, bind: (row) => hold(row[0], target, table, timezone) }];
  return [
    {
      target,
      bind: (row) => operandsOf(lookup, { ...key, values: [row[at]] }, target, table)[0] ?? undefined,
    },
  ];
}

function conditionOf(lookup: FullLookup, condition: FullCondition, table: Table): BoundCondition {
  const target = targetOf(condition, table);
  return {
    column: target.column,
    negated: condition.negated,
    values: operandsOf(lookup, condition, target, table),
  };
}

/** The values of a condition that its column can hold. Only a client's may be anything at all. */
function operandsOf(lookup: FullLookup, condition: FullCondition, target: NamedColumn, table: Table): Values {
  const { values, negated, origin } = condition;
  const { name } = target.column;
  const all = values.map((value) => {
    if (value === null) return null;
    const bound = (origin === 'input' && isObject(value) ? hold : holdCondition)(
      value,
      target,
      table,
      lookup.timezone,
    );
    if (bound !== undefined || origin === 'input' || !isObject(value)) return bound;
    throw new RuleDefinitionError(
      origin === 'record'
        ? `the record given to ignore() has no "${target.field.name}". Pass the key's value, or name a column that it has.`
        : `the column "${name}" cannot be compared with the object in its condition. Pass the column's own value.`,
    );
  });
  const held = all.filter((value) => value !== undefined);
  if (held.length > 0 || values.length === 0 || lookup.rule === 'exists' || negated || origin === 'input')
    return held;
  throw new RuleDefinitionError(
    `the column "${name}" cannot hold the value of its condition, so every value would be free. ` +
      'Check that value first, or take it from the input with whereField().',
  );
}

/** The columns by which a record is left out, and its properties for them: the primary key, or else its `id`. */
function identityOf(record: unknown, key: FullKey, table: Table): [NamedColumn, string][] | undefined {
  const choices =
    key.column === undefined ? [table.primaryKey(), table.has('id') ? ['id'] : []] : [[key.column]];
  for (const names of choices) {
    const fields = names.flatMap((name): [NamedColumn, string][] => {
      const target = table.target(name);
      const path = [target.field.name, target.field.column].find(
        (each) => valueAt(record, each) !== undefined,
      );
      return path === undefined ? [] : [[target, path]];
    });
    if (names.length > 0 && fields.length === names.length) return fields;
  }
  return undefined;
}

/** The conditions that a rule does not spell out: its model's, a child's share of its table, and soft deletes. */
function impliedBy(lookup: FullLookup, table: Table, named: readonly string[]): LookupCondition[] {
  const { model } = table;
  const implied = [...(model?.conditions ?? [])];
  if (lookup.rule === 'exists' && model?.share) implied.push(model.share);
  const all = [...named, ...implied.map(({ column }) => table.targetOrKey(column).column.name)];
  if (skipsTrashed(lookup, table, all))
    implied.push({ column: deleteField(model), negated: false, values: [null] });
  return implied;
}

function skipsTrashed({ rule, withTrashed }: FullLookup, table: Table, named: readonly string[]): boolean {
  if (withTrashed !== undefined) return !withTrashed;
  if (table.model?.deletedAt === undefined) return false;
  const deleted = table.target(table.model.deletedAt).column.name;
  if (named.includes(deleted)) return false;
  if (rule === 'exists') return true;

  // A soft-deleted record keeps its value taken for as long as a unique index still holds it.
  return !table.indexes.some(({ parts, predicate = '' }) => {
    const reads = parts.flatMap((part) => part.reads);
    const covers = reads.includes(named[0]) && reads.every((column) => named.includes(column));
    return covers && !namesIn(predicate).includes(deleted);
  });
}
