import type { Scalar } from '../../../definition/database.js';
import type { Run } from '../connection.js';
import { sql, type Sql } from '../statement.js';
import type { ColumnType } from '../types/column-types.js';

export interface TableName {
  /** Left out, the server chooses, anew for each statement. */
  readonly schema: string | undefined;
  readonly name: string;
}

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  /** A value made ready to compare with the column. This never raises an error for one that `type` holds. */
  typed(value: Sql): Sql;
  /** The column as it is compared, where that is not as it is stored. */
  readonly compared?: (stored: Sql) => Sql;
  /** Compares in place of `=`. */
  readonly equals?: (stored: Sql, value: Sql) => Sql;
  /** A condition that changes no answer for a batch of these values, but leads to a better plan. */
  readonly hint?: (stored: Sql, values: Values) => Sql | undefined;
}

/** One column or expression of a unique index. */
export interface IndexPart {
  /** The column whose value is indexed, which may be a generated one. */
  readonly column?: string;
  /** The columns that a write gives, and that the part depends on. */
  readonly reads: readonly string[];
  /** Where `=` on the column is not what the index compares: SQL over a record's columns, and over a write's. */
  readonly compares?: { readonly stored: string; readonly written: string; readonly collation?: string };
  /** Whether it may do more to a value than fold its case, accents and spaces. */
  readonly scrambles?: boolean;
}

export interface UniqueIndex {
  readonly name: string;
  /** For the index of a partition, that partition. */
  readonly schema: string;
  readonly table: string;
  readonly primary: boolean;
  readonly parts: readonly IndexPart[];
  readonly predicate?: string;
}

export interface Indexes {
  readonly list: readonly UniqueIndex[];
  /** Whether the table's unique indexes are still these. */
  readonly unchanged: Sql;
}

/** A table, as the catalogue describes it. */
export interface Description {
  readonly schema: string;
  readonly columns: readonly Column[];
  /** Whether the table's columns are still these. It raises no error if the table is gone. */
  readonly unchanged: Sql;
  readIndexes(run: Run): Promise<Indexes>;
}

export type Values = readonly (Scalar | null)[];

/** A query for the positions of the rows that match, from 1, and what it takes for granted. */
export interface Statement {
  readonly positions: Sql;
  readonly unchanged: Sql;
  readonly table: TableName;
  readonly columns: readonly string[];
}

/** What differs between databases. */
export interface Dialect {
  /** How many values one query may carry. */
  readonly capacity: number;
  placeholder(position: number): string;
  quote(name: string): Sql;
  describe(run: Run, table: TableName): Promise<Description | undefined>;
  /** Whether there is no such table. */
  absent(table: TableName): Sql;
  /** A table with each row's position in `rb_n`, from 1, and its values in `rb_0`, `rb_1` and so on. */
  candidates(lists: readonly Values[]): Sql;
  /** Ends a derived table that must not be merged into its query. */
  readonly fence?: string;
  /** The positions, or nothing if the table has changed. One query tells both. */
  ask(run: Run, statement: Statement): Promise<readonly number[] | undefined>;
}

export function pathOf({ quote }: Pick<Dialect, 'quote'>, { schema, name }: TableName): Sql {
  return schema === undefined ? quote(name) : sql`${quote(schema)}.${quote(name)}`;
}

/** Reads rows of positions, among which a 0 says that the table has changed. */
export function positionsOf(rows: readonly { n: unknown }[]): number[] | undefined {
  const positions = rows.map(({ n }) => Number(n));
  if (!positions.some(Number.isNaN)) return positions.includes(0) ? undefined : positions;
  throw new TypeError('The database gave rows that are not objects by column name.');
}
