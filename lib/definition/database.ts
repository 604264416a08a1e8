/** A value that a column is compared with. */
export type Scalar = string | number | bigint | boolean | Date | Uint8Array;

/** A table's name as the rule has it (`users`, `archive.users`), or the ORM's own model. */
export type TableRef = string | object;

/**
 * A column to compare. `negated` asks for exactly the other records, those with a NULL included.
 *
 * @example
 * const notThisRecord: LookupKey = { column: undefined, negated: true };
 */
export interface LookupKey {
  /** `undefined` is the primary key. */
  readonly column: string | undefined;
  readonly negated: boolean;
}

/**
 * The column is one of `values`, where `null` stands for NULL.
 *
 * @example
 * const published: LookupCondition = { column: 'published_at', negated: true, values: [null] };
 */
export interface LookupCondition extends LookupKey {
  readonly values: readonly (Scalar | null)[];
}

/**
 * One batch of questions about one table. Names come from the rules; values may come from anyone.
 *
 * @example
 * const keys = [{ column: 'id', negated: false }];
 * const lookup: Lookup = { rule: 'exists', table: 'tags', keys, rows: [[1], [2]], where: [] };
 */
export interface Lookup {
  readonly rule: 'exists' | 'unique';
  readonly table: TableRef;
  /** The columns whose values differ from row to row. The first is the validated field's own. */
  readonly keys: readonly LookupKey[];
  /** One question each, with a value for every key. */
  readonly rows: readonly (readonly Scalar[])[];
  /** What a record must also meet, whatever the row. */
  readonly where: readonly LookupCondition[];
  /** Whether soft-deleted records count, if the rule says. */
  readonly withTrashed?: boolean;
  /** The `timezone` option, which says what day a `Date` falls on. */
  readonly timezone?: string;
}

/**
 * Why a database refused a write. Give what the error tells, and leave out the rest.
 *
 * @example
 * const violation: Violation = { kind: 'unique', table: 'users', columns: ['email'] };
 */
export interface Violation {
  /** A `conflict` is a deadlock or a serialization failure, which a race for a unique value can also end in. */
  readonly kind: 'unique' | 'conflict' | 'foreign key' | 'check';
  /** The name of the constraint or the index, as `constraints()` has it. */
  readonly constraint?: string;
  readonly schema?: string;
  readonly table?: string;
  /** Those of the unique index. */
  readonly columns?: readonly string[];
  /** The duplicate, as the database prints it. */
  readonly value?: string;
}

/**
 * What `exists` and `unique` ask.
 *
 * @example
 * const database: Database = { find: async ({ rows }) => rows.map(([id]) => ids.has(id)) };
 */
export interface Database {
  /** For each row, whether some record matches it. A rejection is passed on, and is never a verdict. */
  find(lookup: Lookup): Promise<readonly boolean[]>;
  /** Sees a rule's look-up, with no rows, when it is compiled. Throws a `RuleDefinitionError` for a wrong name. */
  verify?(lookup: Lookup): void;
  /** Reads an error that a handler threw, or one that it wraps, so that a refused write can become a 422. */
  violation?(error: unknown): Violation | undefined;
}
