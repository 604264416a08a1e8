import { type Column, entityKind, getTableColumns, is, SQL, sql, Table } from 'drizzle-orm';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { dialectNamed, type Field, type Model, perObject } from '../sql/connection.js';
import { SqlCore } from '../sql/core.js';
import { truthOf } from '../sql/types/column-types.js';
import { utcText } from '../sql/types/date-types.js';

/** What the `db` of each dialect and driver has, and its transactions too. */
interface Db {
  readonly _: { readonly schema: unknown };
  readonly $with: unknown;
}

/** Drizzle's types hide these. A transaction has the dialect of its `db`. */
interface Internals {
  readonly _: { readonly fullSchema?: object };
  readonly dialect?: Dialect;
  execute(query: SQL): PromiseLike<unknown>;
  all(query: SQL): PromiseLike<unknown[]> | unknown[];
}

interface Dialect {
  readonly casing?: { getColumnCasing(column: Column): string };
}

/** By dialect, because the `casing` option decides the names of columns. */
const readerOf = perObject((dialect: Dialect) =>
  perObject((table: Table): Model => {
    const columns = Object.entries(getTableColumns(table));
    const name = Reflect.get(table, Symbol.for('drizzle:OriginalName')) as string;
    return {
      names: [name],
      schema: Reflect.get(table, Symbol.for('drizzle:Schema')) as string | undefined,
      table: name,
      fields: columns.map(([key, column]) => ({
        name: key,
        column: dialect.casing?.getColumnCasing(column) ?? column.name,
        ...conversionOf(column),
      })),
    };
  }),
);

function conversionOf(column: Column): Pick<Field, 'write' | 'read' | 'structured'> {
  const write = (value: unknown): unknown => column.mapToDriverValue(value);
  const { dataType } = column;
  if (dataType === 'custom') return { write, read: (value) => column.mapFromDriverValue(value) };
  if (dataType === 'json' || dataType === 'date') return { write, structured: dataType === 'json' };
  // Drizzle itself would take any text for true.
  return dataType === 'boolean'
    ? { write: (value) => (truthOf(value) === undefined ? value : write(truthOf(value))) }
    : {};
}

const modelsOf = perObject((dialect: Dialect, schema: object = {}): Model[] =>
  Object.entries(schema).flatMap(([key, table]) => {
    const model = is(table, Table) ? readerOf(dialect)(table) : undefined;
    return model ? [{ ...model, names: [key] }] : [];
  }),
);

/**
 * Answers `exists` and `unique` through a Drizzle `db`, or a transaction.
 *
 * @example
 * compile({ email: Rule.unique(users, 'email') }, { database: new DrizzleDatabase(db) });
 */
export class DrizzleDatabase extends SqlCore {
  constructor(db: Db) {
    const own = Object(db) as Internals;
    const owner = own.dialect;
    const kind: unknown = owner && Reflect.get(owner.constructor, entityKind);
    if (!owner || typeof kind !== 'string')
      throw new RuleDefinitionError('DrizzleDatabase needs a Drizzle db, or a transaction.');
    const dialect = dialectNamed('DrizzleDatabase', kind.replace(/^Pg/, 'postgres'));
    super({
      dialect,
      owner,
      moment: dialect === 'postgres' ? (instant) => instant.toISOString() : utcText,
      async query(statement) {
        const [texts, values] = statement.split();
        const query = new SQL(
          texts.flatMap((text, at) =>
            at === 0 ? [sql.raw(text)] : [sql.param(values[at - 1]), sql.raw(text)],
          ),
        );
        if (dialect === 'sqlite') return own.all(query);
        // pg gives `{ rows }`, mysql2 `[rows, fields]`, and postgres.js the rows.
        const result = await own.execute(query);
        if (!Array.isArray(result)) return (result as { rows: unknown[] }).rows;
        return (Array.isArray(result[0]) ? result[0] : result) as unknown[];
      },
      models: () => modelsOf(owner, own._.fullSchema),
      modelOf: (table) => (is(table, Table) ? readerOf(owner)(table) : undefined),
    });
  }
}
