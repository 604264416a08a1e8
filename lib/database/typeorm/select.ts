import type { Lookup, LookupCondition, Scalar } from '../../definition/database.js';
import { fingerprint, isScalar } from '../../rules/database/query.js';
import { truthOf } from './column-types.js';
import type { Bind, Dialect } from './dialect.js';
import type { Source } from './source.js';
import type { Column, Table } from './table.js';

export type Row = readonly (Scalar | null)[];

interface Test {
  readonly column: Column;
  readonly negated: boolean;
}

/** A look-up as SQL. The database compares, and gives back only the positions of the rows that match. */
export class Select {
  /** The distinct rows that can match, as they are bound. */
  readonly rows: Row[] = [];
  /** For each row of the look-up, its place in `rows`, or -1. */
  readonly places: number[];
  private readonly dialect: Dialect;
  private readonly keys: readonly Test[];
  private readonly where: readonly (Test & { readonly values: Row })[];

  constructor(
    private readonly lookup: Lookup,
    scope: readonly LookupCondition[],
    private readonly table: Table,
    private readonly source: Source,
  ) {
    this.dialect = source.catalog.dialect;
    this.keys = lookup.keys.map(({ column, negated }) => ({ column: table.column(column), negated }));
    this.where = [...lookup.where, ...scope].map(({ column: name, negated, values }) => {
      const column = table.column(name);
      const held = values.map((value) => (value === null ? null : this.hold(value, column, true)));
      return { column, negated, values: held.filter((value) => value !== undefined) };
    });
    const seen = new Map<unknown, number>();
    this.places = lookup.rows.map((row) => this.place(row, seen));
  }

  /** Whether the database may refuse one of the values. */
  get uncertain(): boolean {
    const compared = this.where.filter(({ values }) => values.some((value) => value !== null));
    return [...this.keys, ...compared].some(({ column }) => column.type.uncertain);
  }

  /** How many rows fit in one query. */
  get capacity(): number {
    const taken = this.where.reduce((count, { values }) => count + values.length, 0);
    return Math.max(1, Math.floor((this.dialect.capacity - taken) / this.keys.length));
  }

  statement(rows: readonly Row[]): [sql: string, parameters: unknown[]] {
    const { dialect, source, table } = this;
    const parameters: unknown[] = [];
    const bind: Bind = (value, type) => {
      const placeholder = source.catalog.dataSource.driver.createParameter('', parameters.push(value) - 1);
      return (type && dialect.parameter?.(placeholder, value, type)) ?? placeholder;
    };
    const path = (table.schema ? [table.schema, table.name] : [table.name]).map(source.quote).join('.');
    const columns = this.keys.map(({ column }) => ({ quoted: source.quote(column.name), type: column.type }));
    const candidates = dialect.candidates({ table: path, columns, rows }, bind);

    const keys = columns.map(({ quoted, type }, at) => {
      const equals = dialect.equals?.(`t.${quoted}`, `v.k${at}`, type) ?? `t.${quoted} = v.k${at}`;
      return this.keys[at].negated ? `(${equals}) IS NOT TRUE` : equals;
    });
    const where = this.where.map(({ column, negated, values }) => {
      const name = `t.${source.quote(column.name)}`;
      const list = values.filter((value) => value !== null).map((value) => bind(value, column.type));
      const hasNull = list.length < values.length;
      if (list.length === 0)
        return hasNull ? `${name} IS ${negated ? 'NOT ' : ''}NULL` : `1 = ${Number(negated)}`;
      const among = `(${name} IN (${list.join()})${hasNull ? ` OR ${name} IS NULL` : ''})`;
      return negated ? `${among} IS NOT TRUE` : among;
    });
    const hint = dialect.hint?.(`t.${columns[0].quoted}`, rows.length) ?? [];
    const match = `SELECT 1 FROM ${path} t WHERE ${keys.concat(where, hint).join(' AND ')}`;
    return [`SELECT v.n AS n FROM ${candidates} WHERE EXISTS (${match})`, parameters];
  }

  private place(values: readonly Scalar[], seen: Map<unknown, number>): number {
    const row = values.map((value, at) => this.hold(value, this.keys[at].column, at > 0) ?? null);
    if (row.some((value, at) => value === null && !this.keys[at].negated)) return -1;
    const identity =
      row.length === 1 && typeof row[0] !== 'object' ? row[0] : JSON.stringify(row.map(fingerprint));
    let place = seen.get(identity);
    if (place === undefined) seen.set(identity, (place = this.rows.push(row) - 1));
    return place;
  }

  private hold(given: Scalar, { type, transformers }: Column, isCondition: boolean): Scalar | undefined {
    let value: unknown = given;
    try {
      for (const transformer of transformers) value = transformer.to(value);
    } catch {
      // A transformer is written for its property's type, and this value has another.
      return undefined;
    }
    if (!isScalar(value)) return undefined;
    const held = type.hold(value, this.lookup.timezone);
    if (held !== undefined || !isCondition || type.family !== 'number') return held;
    // `where('active', true)` suits a flag kept in an integer, though `true` is no one's id.
    const truth = truthOf(value);
    return truth === undefined ? undefined : Number(truth);
  }
}
