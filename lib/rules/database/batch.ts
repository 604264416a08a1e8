import { RuleDefinitionError } from '../../base/definition-error.js';
import { isBlank, isRecord } from '../../base/values.js';
import type { RuleContext } from '../../definition/context.js';
import type { TableRef } from '../../definition/database.js';
import type { BatchItem } from '../../definition/rule.js';
import { findFull, type FullCondition, type FullKey, type FullLookup, hoisted } from './full-lookup.js';
import { assertComparable } from './parse.js';
import { type Filter, fingerprint, isObject, isScalar, type DatabaseQuery } from './query.js';
import { scoped } from './scope.js';

export const NEEDS_DATABASE =
  'needs a database. Import TypeOrmModule, or set the "database" option to your ORM\'s adapter.';

/** A query's filters, with the values they have for one field. */
interface Question {
  readonly keys: FullKey[];
  readonly values: unknown[];
  readonly where: FullCondition[];
}

/** Questions that differ only in their values. `owners` has the item that each row came from. */
interface Batch {
  readonly query: DatabaseQuery;
  readonly question: Question;
  readonly rows: unknown[][];
  readonly owners: number[];
}

/** Judges all values of one rule in a validation, with one look-up for each table, column and condition. */
export async function judge(items: readonly BatchItem<DatabaseQuery>[]): Promise<boolean[]> {
  if (items.length === 0) return [];
  const { context, params } = items[0];
  const database = context.service('database');
  if (!database) {
    throw new RuleDefinitionError(`Field "${context.path}", rule "${params.rule}": ${NEEDS_DATABASE}`);
  }

  const scope = context.service('scope');
  const narrowed = new Map<DatabaseQuery, DatabaseQuery>();
  if (scope !== undefined) {
    for (const { params: query } of items) {
      if (!narrowed.has(query)) narrowed.set(query, await scoped(query, scope, database));
    }
  }

  const mustExist = params.rule === 'exists';
  const verdicts = items.map(() => true);
  const batches = new Batches();
  items.forEach(({ params: query, context }, index) => {
    const batch = batches.for(narrowed.get(query) ?? query, context);
    for (const candidate of candidatesOf(query, context.output)) {
      // Text with a NUL goes too. MongoDB can hold it, and each other database turns it away itself.
      const isAsked = typeof candidate === 'string' || isScalar(candidate) || isObject(candidate);
      if (batch && isAsked) batch.add(candidate, index);
      else if (mustExist) verdicts[index] = false;
    }
  });

  // One after another, since a transaction has a single connection.
  for (const batch of batches.filled()) {
    const found = await findFull(database, lookupOf(batch, context.service('timezone')));
    batch.owners.forEach((owner, row) => {
      if (Boolean(found[row]) !== mustExist) verdicts[owner] = false;
    });
  }
  return verdicts;
}

function candidatesOf({ list, keyed }: DatabaseQuery, value: unknown): readonly unknown[] {
  if (list && Array.isArray(value)) return value;
  return list && keyed && isRecord(value) ? Object.values(value) : [value];
}

interface Slot {
  add(value: unknown, owner: number): void;
}

class Batches {
  private readonly tables = new Map<TableRef, Map<string, Batch>>();
  private readonly all: Batch[] = [];
  /** A query with only fixed values asks the same of every row, so it is worked out once. */
  private readonly fixed = new Map<DatabaseQuery, Slot | undefined>();

  /** Where a field's values go, or nothing if its conditions can match no record. */
  for(query: DatabaseQuery, context: RuleContext): Slot | undefined {
    if (this.fixed.has(query)) return this.fixed.get(query);
    const question = questionOf(query.filters, context);
    const slot = question && this.slotFor(query, question);
    if (query.filters.every(({ operand }) => 'values' in operand)) this.fixed.set(query, slot);
    return slot;
  }

  filled(): Batch[] {
    return this.all.filter(({ rows }) => rows.length > 0);
  }

  private slotFor(query: DatabaseQuery, question: Question): Slot {
    const shapes = this.tables.get(query.table) ?? new Map<string, Batch>();
    const shape = shapeOf(query, question);
    const batch = shapes.get(shape) ?? { query, question, rows: [], owners: [] };
    if (!shapes.has(shape)) this.all.push(batch);
    this.tables.set(query.table, shapes.set(shape, batch));
    return {
      add(value, owner): void {
        batch.rows.push([value, ...question.values]);
        batch.owners.push(owner);
      },
    };
  }
}

/** Text that is the same for two questions only if one look-up can ask both. No column's name has a NUL. */
function shapeOf({ column = '', withTrashed }: DatabaseQuery, { keys, where }: Question): string {
  let shape = `${column}\0${withTrashed}`;
  for (const { column = '', negated, origin } of keys) shape += `\0${column}\0${negated} ${origin}`;
  if (where.length === 0) return shape;
  return `${shape}\0${JSON.stringify(where.map((each) => ({ ...each, values: each.values.map(fingerprint) })))}`;
}

function questionOf(filters: readonly Filter[], context: RuleContext): Question | undefined {
  const question: Question = { keys: [], values: [], where: [] };
  for (const filter of filters) {
    const { column, test, operand } = filter;
    const negated = test === 'not' || test === 'ignore';
    const values = valuesOf(filter, context).filter(
      (value) => test !== 'ignore' || !(value === null || Array.isArray(value)),
    );
    const isWhole = test === 'ignore' && isObject(values[0]);
    const origin = test === 'scope' ? test : 'field' in operand ? 'input' : isWhole ? 'record' : undefined;
    if (values.length === 1 && values[0] !== null) {
      question.keys.push({ column, negated, origin });
      question.values.push(values[0]);
    } else if (values.length > 0) question.where.push({ column, negated, origin, values });
    else if (!negated) return undefined;
    if (test === 'not' && values.length > 0 && !values.includes(null)) {
      question.where.push({ column, negated, values: [null] });
    }
  }
  return question;
}

function valuesOf({ column, operand }: Filter, context: RuleContext): readonly unknown[] {
  if ('values' in operand) return operand.values;
  if ('compute' in operand) {
    const value = operand.compute(context);
    assertComparable(value, column);
    return [value];
  }
  const other = context.get(operand.field) ?? null;
  return [isBlank(other) && context.factsOf(operand.field)?.has('nullable') ? null : other];
}

function lookupOf({ query, question, rows }: Batch, timezone: string | undefined): FullLookup {
  const { rule, table, column, withTrashed } = query;
  const keys: FullKey[] = [{ column, negated: false }, ...question.keys];
  return { rule, table, ...hoisted(keys, rows, question.where), withTrashed, timezone };
}
