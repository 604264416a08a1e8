import type { Column, IndexPart, Statement, UniqueIndex, Values } from '../dialects/dialect.js';
import type { Condition, Key, Question } from './question.js';
import { join, raw, sql, type Sql } from '../statement.js';

/** A value that a write would give a column, as far as the rule tells. */
interface Pin {
  readonly column: Column;
  readonly value: Sql;
}

type Comparing = IndexPart & Required<Pick<IndexPart, 'compares'>>;

/** A question as SQL. The database compares, and gives back only the positions of the rows that match. */
export class Select {
  private readonly pins = new Map<string, Pin>();
  /** The unique indexes that would refuse a value which `=` takes for another. */
  private readonly indexes: readonly UniqueIndex[];

  constructor(private readonly question: Question) {
    const { conditions, columns, keys, rule, table } = question;
    for (const { column, negated, values } of conditions) {
      if (!negated && values.length === 1) this.pins.set(column.name, { column, value: sql`${values[0]}` });
    }
    for (const { slots, negated } of keys.toReversed()) {
      const column = columns[slots[0]];
      if (!negated) this.pins.set(column.name, { column, value: raw(`c.rb_${slots[0]}`) });
    }
    this.indexes = rule === 'unique' ? (table.indexes?.list.filter((index) => this.obeys(index)) ?? []) : [];
  }

  /** How many rows fit in one query. */
  get capacity(): number {
    const { table, columns, rows } = this.question;
    const { capacity } = table.dialect;
    if (capacity === Infinity) return capacity;
    const { positions, unchanged } = this.statement(rows.slice(0, 1));
    const taken = sql`${positions}${unchanged}`.split()[1].length - columns.length;
    return Math.max(1, Math.floor((capacity - taken) / columns.length));
  }

  statement(rows: readonly Values[]): Statement {
    const { table, columns, conditions } = this.question;
    const names = [...columns, ...conditions.map(({ column }) => column)].map(({ name }) => name);
    const positions = this.positions(rows);
    return {
      positions,
      unchanged: table.unchanged(),
      table: table.reading.name,
      columns: [...new Set(names)],
    };
  }

  private positions(rows: readonly Values[]): Sql {
    const { table, columns } = this.question;
    const { dialect } = table;
    const lists = columns.map((_, at) => rows.map((row) => row[at]));
    const parts = this.indexes.flatMap(comparingParts);

    const values = columns.map((column, at) => sql`${column.typed(raw(`c.rb_${at}`))} AS ${raw(`rb_${at}`)}`);
    // An index's expression is worked out over these, which have the names and collations of the columns.
    const written = [...new Set(parts.flatMap(({ reads }) => reads))].map((name) => {
      const { column, value } = this.pins.get(name) as Pin;
      const typed = column.typed(value);
      const collated = column.type.family === 'text' ? sql`COALESCE(${typed}, ${this.none(column)})` : typed;
      return sql`${collated} AS ${dialect.quote(name)}`;
    });
    const isNumeric = parts.length === 0 && columns.every(({ type }) => type.family === 'number');
    const fence = raw(isNumeric ? '' : (dialect.fence ?? ''));
    let source = sql`SELECT c.rb_n, ${join([...values, ...written])} FROM ${dialect.candidates(lists)}${fence}`;
    if (parts.length > 0) {
      const computed = parts.map(({ compares }, at) => raw(`${compares.written} AS rb_x${at}`));
      source = sql`SELECT w.*, ${join(computed)} FROM (${source}) w${fence}`;
    }

    const matches = this.indexes.map((index) => this.clash(index, parts));
    if (this.needsEquality()) {
      const hint = columns[0].hint?.(this.stored(columns[0]), lists[0]);
      matches.unshift(this.exists([...this.tests([]), ...(hint ? [hint] : [])]));
    }
    return sql`SELECT v.rb_n AS n FROM (${source}) v WHERE ${join(matches, ' OR ')}`;
  }

  /** Whether the rule gives all that an index needs to compare the field's value in its own way. */
  private obeys(index: UniqueIndex): boolean {
    const { columns, table } = this.question;
    const isKnown = (name: string): boolean => this.pins.has(name) && !this.pins.get(name)?.column.compared;
    return (
      index.table === table.reading.name.name &&
      comparingParts(index).length > 0 &&
      index.parts.some(({ reads }) => reads.includes(columns[0].name)) &&
      index.parts.every(({ reads }) => reads.every(isKnown))
    );
  }

  /** An index that only folds the value finds all that `=` does, and `=` may have no index to serve it. */
  private needsEquality(): boolean {
    const { table, columns } = this.question;
    const isPlain = ({ column, compares }: IndexPart): boolean => column === columns[0].name && !compares;
    const folds = ({ predicate, parts }: UniqueIndex): boolean =>
      predicate === undefined && parts.every(({ scrambles }) => !scrambles);
    const hasNull = this.question.conditions.some(({ negated, values }) => !negated && values.includes(null));
    const isServed = table.indexes?.list.some(({ parts }) => parts.some(isPlain));
    return hasNull || isServed || !this.indexes.some(folds);
  }

  /** A record has the same entry in the index as the write would. */
  private clash(index: UniqueIndex, all: readonly Comparing[]): Sql {
    const parts = comparingParts(index);
    const computed = parts.map((part) => `v.rb_x${all.indexOf(part)}`);
    const entries = parts.map(({ compares: { stored, collation } }, at) =>
      raw(`(${stored}) = ${computed[at]}${collation ? ` COLLATE ${collation}` : ''}`),
    );
    const plain = index.parts.flatMap(({ compares, reads }) => (compares ? [] : reads));
    const replaced = parts.flatMap(({ reads }) => reads).filter((name) => !plain.includes(name));
    const predicate = index.predicate === undefined ? [] : [raw(`(${index.predicate})`)];
    const present = raw(computed.map((name) => `${name} IS NOT NULL`).join(' AND '));
    return sql`(${present} AND ${this.exists([...entries, ...predicate, ...this.tests(replaced)])})`;
  }

  private exists(tests: readonly Sql[]): Sql {
    return sql`EXISTS (SELECT 1 FROM ${this.question.table.path} t WHERE ${join(tests, ' AND ')})`;
  }

  /** The rule's keys and conditions, but for those that say what the `replaced` columns equal. */
  private tests(replaced: readonly string[]): Sql[] {
    const { keys, columns, conditions } = this.question;
    const stays = (negated: boolean, { name }: Column): boolean => negated || !replaced.includes(name);
    return [
      ...keys
        .filter(({ negated, slots }) => stays(negated, columns[slots[0]]))
        .map((key) => this.keyTest(key)),
      ...conditions.filter(({ negated, column }) => stays(negated, column)).map((each) => this.among(each)),
    ];
  }

  private keyTest({ slots, negated }: Key): Sql {
    const equal = slots.map((slot) => {
      const column = this.question.columns[slot];
      const [stored, value] = [this.stored(column), raw(`v.rb_${slot}`)];
      return column.equals?.(stored, value) ?? sql`${stored} = ${value}`;
    });
    return negated ? sql`(${join(equal, ' AND ')}) IS NOT TRUE` : join(equal, ' AND ');
  }

  private among({ column, negated, values }: Condition): Sql {
    const stored = this.stored(column);
    const list = values.filter((value) => value !== null).map((value) => column.typed(sql`${value}`));
    const hasNull = list.length < values.length;
    if (list.length === 0) {
      return hasNull ? sql`${stored} IS ${raw(negated ? 'NOT ' : '')}NULL` : raw(`1 = ${Number(negated)}`);
    }
    const { equals } = column;
    const tests = equals ? list.map((value) => equals(stored, value)) : [sql`${stored} IN (${join(list)})`];
    const among = sql`(${join(hasNull ? [...tests, sql`${stored} IS NULL`] : tests, ' OR ')})`;
    return negated ? sql`${among} IS NOT TRUE` : among;
  }

  private stored({ name, compared }: Column): Sql {
    const column = sql`t.${this.question.table.dialect.quote(name)}`;
    return compared?.(column) ?? column;
  }

  /** A NULL with the column's collation. */
  private none({ name }: Column): Sql {
    const { dialect, path } = this.question.table;
    return sql`(SELECT t.${dialect.quote(name)} FROM ${path} t WHERE FALSE)`;
  }
}

function comparingParts({ parts }: UniqueIndex): Comparing[] {
  return parts.filter((part): part is Comparing => part.compares !== undefined);
}
