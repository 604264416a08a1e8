import type { Scalar } from '../../../definition/database.js';
import type { RunSql } from '../connection.js';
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
  /** As SQL, where `typed` does not give a value the column's collation by itself. */
  readonly collation?: string;
  /** A value made ready to compare with the column. This never raises an error for one that `type` holds. */
  typed(value: Sql): Sql;
  /** Whether `=` compares the column rightly with this value as it is bound, which is quicker than `typed`. */
  readonly takesBare?: (value: Scalar | null) => boolean;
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
  /** Whether a look-up cannot compare as this index does. A write that breaks it is still explained. */
  readonly isLeftToWrite?: boolean;
}

/** A table, as the catalogue describes it. */
export interface Description {
  readonly schema: string;
  readonly columns: readonly Column[];
  readonly indexes: readonly UniqueIndex[];
  /** Whether row-level security may keep records from a look-up. */
  readonly hidesRows?: boolean;
  /** The indexes of this name on the table's partitions. Those may be thousands, so they are read only on need. */
  readonly partitionIndexes?: (run: RunSql, name: string) => Promise<readonly UniqueIndex[]>;
}

export type Values = readonly (Scalar | null)[];

/** What differs between databases. */
export interface SqlDialect {
  /** How many values one query may carry. */
  readonly capacity: number;
  placeholder(position: number): string;
  quote(name: string): Sql;
  /** One value as a parameter. */
  bind(value: Scalar | null): Sql;
  /** Reads a table in one query. Its result has only lower-case names of one word, which no plug-in renames. */
  describe(run: RunSql, table: TableName): Promise<Description | undefined>;
  /** A table with each row's position in `rb_n`, from 1, and its values in `rb_0`, `rb_1` and so on. */
  candidates(lists: readonly Values[]): Sql;
  /** Ends a derived table that must not be merged into its query. */
  readonly fence?: string;
}

export function pathOf({ quote }: Pick<SqlDialect, 'quote'>, { schema, name }: TableName): Sql {
  return schema === undefined ? quote(name) : sql`${quote(schema)}.${quote(name)}`;
}

/** A list that the catalogue gave as JSON. A plug-in of the app's may have parsed it already. */
export function listIn<Item>(json: unknown): Item[] {
  return ((typeof json === 'string' ? JSON.parse(json) : json) ?? []) as Item[];
}
