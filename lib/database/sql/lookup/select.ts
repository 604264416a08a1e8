import type { Column, IndexPart, UniqueIndex, Values } from '../dialects/dialect.js';
import type { BoundCondition, Key, BoundLookup } from './question.js';
import { join, raw, sql, type Sql } from '../statement.js';

/** Where the rule tells the value that a write would give a column: in a place of each row, or once for all. */
type Pin = { readonly column: Column } & ({ readonly slot: number } | { readonly value: Values[number] });

type Comparing = IndexPart & Required<Pick<IndexPart, 'compares'>>;

/** A question as SQL. The database compares, and gives back in `n` the position of each row that matches, from 1. */
export class Select {
  private readonly pins = new Map<string, Pin>();
  /** The unique indexes that would refuse a value which `=` takes for another. */
  private readonly indexes: readonly UniqueIndex[];

  constructor(private readonly question: BoundLookup) {
    const { conditions, columns, keys, rule, table } = question;
    for (const { column, negated, values } of conditions) {
      if (!negated && values.length === 1) this.pins.set(column.name, { column, value: values[0] });
    }
    for (const { slots, negated } of keys.toReversed()) {
      if (!negated) this.pins.set(columns[slots[0]].name, { column: columns[slots[0]], slot: slots[0] });
    }
    this.indexes = rule === 'unique' ? table.indexes.filter((index) => this.obeys(index)) : [];
  }

  /** How many rows fit in one query. */
  get capacity(): number {
    const { table, columns, rows } = this.question;
    const { capacity } = table.dialect;
    if (capacity === Infinity) return capacity;
    const taken = this.forMany(rows.slice(0, 1)).split()[1].length - columns.length;
    return Math.max(1, Math.floor((capacity - taken) / columns.length));
  }

  statement(rows: readonly Values[]): Sql {
    return rows.length === 1 ? this.forOne(rows[0]) : this.forMany(rows);
  }

  /** The values stand in the WHERE itself, so that the planner can choose an index and a partition by them. */
  private forOne(row: Values): Sql {
    const { table, columns } = this.question;
    const values = columns.map((column, at) => this.operand(column, row[at]));
    const selects = this.indexes.map((index) => {
      const parts = comparingParts(index);
      const given = row.map((value) => table.dialect.bind(value));
      const entry = sql`SELECT ${join(computed(parts))} FROM (SELECT ${join(this.written(parts, given))}) w`;
      const tests = [present(index, parts), ...this.clash(index, parts, values)];
      return sql`SELECT 1 AS n FROM (${entry}) v, ${table.path} t WHERE ${join(tests, ' AND ')}`;
    });
    if (this.needsEquality())
      selects.unshift(sql`SELECT 1 AS n FROM ${table.path} t WHERE ${join(this.tests([], values), ' AND ')}`);
    return sql`${join(selects, ' UNION ALL ')} LIMIT 1`;
  }

  private forMany(rows: readonly Values[]): Sql {
    const { table, columns } = this.question;
    const { dialect } = table;
    const lists = columns.map((_, at) => rows.map((row) => row[at]));
    const parts = this.indexes.flatMap(comparingParts);
    const given = columns.map((_, at) => raw(`c.rb_${at}`));
    const values = columns.map((_, at) => raw(`v.rb_${at}`));

    const typed = columns.map((column, at) => sql`${column.typed(given[at])} AS ${raw(`rb_${at}`)}`);
    const isNumeric = parts.length === 0 && columns.every(({ type }) => type.family === 'number');
    const fence = raw(isNumeric ? '' : (dialect.fence ?? ''));
    const listed = join([...typed, ...this.written(parts, given)]);
    let source = sql`SELECT c.rb_n, ${listed} FROM ${dialect.candidates(lists)}${fence}`;
    if (parts.length > 0) source = sql`SELECT w.*, ${join(computed(parts))} FROM (${source}) w${fence}`;

    const matches = this.indexes.map(
      (index) => sql`(${present(index, parts)} AND ${this.exists(this.clash(index, parts, values))})`,
    );
    if (this.needsEquality()) {
      const hint = columns[0].hint?.(this.stored(columns[0]), lists[0]);
      matches.unshift(this.exists([...this.tests([], values), ...(hint ? [hint] : [])]));
    }
    return sql`SELECT v.rb_n AS n FROM (${source}) v WHERE ${join(matches, ' OR ')}`;
  }

  /** What a write would hold, under the columns' names and collations, for an index's expression to read. */
  private written(parts: readonly Comparing[], given: readonly Sql[]): Sql[] {
    const { dialect } = this.question.table;
    return [...new Set(parts.flatMap(({ reads }) => reads))].map((name) => {
      const pin = this.pins.get(name) as Pin;
      const typed = pin.column.typed('slot' in pin ? given[pin.slot] : dialect.bind(pin.value));
      const { collation } = pin.column;
      return sql`${typed}${raw(collation ? ` COLLATE ${collation}` : '')} AS ${dialect.quote(name)}`;
    });
  }

  /** Whether the rule gives all that an index needs to compare the field's value in its own way. */
  private obeys(index: UniqueIndex): boolean {
    const isKnown = (name: string): boolean => this.pins.has(name) && !this.pins.get(name)?.column.compared;
    return (
      !index.isLeftToWrite &&
      index.parts.some(({ compares }) => compares) &&
      index.parts.some(({ reads }) => reads.includes(this.question.columns[0].name)) &&
      index.parts.every(({ reads }) => reads.every(isKnown))
    );
  }

  /** An index that only folds the value finds all that `=` does, and `=` may have no index to serve it. */
  private needsEquality(): boolean {
    const { table, columns, conditions } = this.question;
    const folds = ({ predicate, parts }: UniqueIndex): boolean =>
      predicate === undefined && parts.every(({ scrambles }) => !scrambles);
    const isPlain = ({ column, compares }: IndexPart): boolean => column === columns[0].name && !compares;
    return (
      !this.indexes.some(folds) ||
      conditions.some(({ negated, values }) => !negated && values.includes(null)) ||
      table.indexes.some(({ parts }) => parts.some(isPlain))
    );
  }

  /** A record has the same entry in the index as the write would. */
  private clash(index: UniqueIndex, all: readonly Comparing[], values: readonly Sql[]): Sql[] {
    const parts = comparingParts(index);
    const entries = parts.map((part) => {
      const { stored, collation } = part.compares;
      return raw(`(${stored}) = ${entryOf(part, all)}${collation ? ` COLLATE ${collation}` : ''}`);
    });
    const plain = index.parts.flatMap(({ compares, reads }) => (compares ? [] : reads));
    const replaced = parts.flatMap(({ reads }) => reads).filter((name) => !plain.includes(name));
    const predicate = index.predicate === undefined ? [] : [raw(`(${index.predicate})`)];
    return [...entries, ...predicate, ...this.tests(replaced, values)];
  }

  private exists(tests: readonly Sql[]): Sql {
    return sql`EXISTS (SELECT 1 FROM ${this.question.table.path} t WHERE ${join(tests, ' AND ')})`;
  }

  /** The rule's keys and conditions, but for those that say what the `replaced` columns equal. */
  private tests(replaced: readonly string[], values: readonly Sql[]): Sql[] {
    const { keys, columns, conditions } = this.question;
    const stays = (negated: boolean, { name }: Column): boolean => negated || !replaced.includes(name);
    return [
      ...keys
        .filter(({ negated, slots }) => stays(negated, columns[slots[0]]))
        .map((key) => this.keyTest(key, values)),
      ...conditions.filter(({ negated, column }) => stays(negated, column)).map((each) => this.among(each)),
    ];
  }

  private keyTest({ slots, negated }: Key, values: readonly Sql[]): Sql {
    const equal = slots.map((slot) => this.equals(this.question.columns[slot], values[slot]));
    return negated ? sql`(${join(equal, ' AND ')}) IS NOT TRUE` : join(equal, ' AND ');
  }

  private among({ column, negated, values }: BoundCondition): Sql {
    const stored = this.stored(column);
    const list = values.filter((value) => value !== null).map((value) => this.operand(column, value));
    const hasNull = list.length < values.length;
    if (list.length === 0) {
      return hasNull ? sql`${stored} IS ${raw(negated ? 'NOT ' : '')}NULL` : raw(`1 = ${Number(negated)}`);
    }
    const tests =
      column.equals || list.length === 1
        ? list.map((value) => this.equals(column, value))
        : [sql`${stored} IN (${join(list)})`];
    if (hasNull) tests.push(sql`${stored} IS NULL`);
    const among = tests.length === 1 && !negated ? tests[0] : sql`(${join(tests, ' OR ')})`;
    return negated ? sql`${among} IS NOT TRUE` : among;
  }

  private operand(column: Column, value: Values[number]): Sql {
    const bound = this.question.table.dialect.bind(value);
    return column.takesBare?.(value) ? bound : column.typed(bound);
  }

  private equals(column: Column, value: Sql): Sql {
    const stored = this.stored(column);
    return column.equals?.(stored, value) ?? sql`${stored} = ${value}`;
  }

  private stored({ name, compared }: Column): Sql {
    const column = sql`t.${this.question.table.dialect.quote(name)}`;
    return compared?.(column) ?? column;
  }
}

function comparingParts({ parts }: UniqueIndex): Comparing[] {
  return parts.filter((part): part is Comparing => part.compares !== undefined);
}

/** The entries that a write would make in these parts of indexes. `entryOf` names one of them. */
function computed(parts: readonly Comparing[]): Sql[] {
  return parts.map(({ compares }, at) => raw(`${compares.written} AS rb_x${at}`));
}

function entryOf(part: Comparing, all: readonly Comparing[]): string {
  return `v.rb_x${all.indexOf(part)}`;
}

/** A NULL clashes with nothing. Said first, this spares a scan where no index serves the comparison. */
function present(index: UniqueIndex, all: readonly Comparing[]): Sql {
  const tests = comparingParts(index).map((part) => `${entryOf(part, all)} IS NOT NULL`);
  return raw(tests.join(' AND '));
}
