import type { Scalar } from '../../definition/database.js';
import type { ColumnType } from './column-types.js';

export type Run = <Row>(sql: string, parameters?: unknown[]) => Promise<Row[]>;

export interface TableName {
  readonly schema: string | undefined;
  readonly name: string;
}

/** A column's type, as an entity or the catalogue describes it. */
export interface TypeInfo {
  readonly type: string;
  readonly unsigned?: boolean | number | string;
  readonly labels?: readonly unknown[] | null;
}

export interface CatalogColumn extends TypeInfo {
  readonly schema: string;
  readonly name: string;
}

/** One column or expression of a unique index. */
export interface IndexPart {
  readonly index: string;
  readonly schema: string;
  readonly table: string;
  readonly column: string | null;
  readonly expression?: string | null;
  readonly partial?: boolean | number;
}

/** The rows of a batch, to be made into a table. */
export interface Candidates {
  /** The quoted name of the table that they are compared with. */
  readonly table: string;
  readonly columns: readonly { readonly quoted: string; readonly type: ColumnType }[];
  readonly rows: readonly (readonly (Scalar | null)[])[];
}

/** Adds a parameter, and gives its placeholder. */
export type Bind = (value: unknown, type?: ColumnType) => string;

/** What differs between databases. */
export interface Dialect {
  /** How many values one query may carry. */
  readonly capacity: number;
  /** Whether a refused value ruins the transaction around it. */
  readonly abortsTransaction?: boolean;
  typeOf(info: TypeInfo): ColumnType;
  /** A table `v` with each row's position in `n`, from 1, and its values in `k0`, `k1` and so on. */
  candidates(batch: Candidates, bind: Bind): string;
  /** A condition on the first key's column that changes no answer, but leads to a better plan. */
  hint?(column: string, rows: number): string | undefined;
  /** A placeholder as it must be written for this value. */
  parameter?(placeholder: string, value: unknown, type: ColumnType): string;
  /** Compares in place of `=`. `value` names a column, so it can be repeated. */
  equals?(column: string, value: string, type: ColumnType): string;
  /** Whether a driver's error blames a value, and not the query or the server. */
  refusesValue?(error: { code?: unknown; errno?: unknown }): boolean;
  columns(run: Run, table: TableName): Promise<CatalogColumn[]>;
  uniqueIndexes(run: Run, table: TableName): Promise<IndexPart[]>;
}
