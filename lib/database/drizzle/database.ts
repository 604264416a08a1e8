import { type Column, entityKind, getTableColumns, is, SQL, sql, Table } from 'drizzle-orm';
import { npmVersion } from 'drizzle-orm/version';
import { RuleDefinitionError } from '../../base/definition-error.js';
import {
  dialectNamed,
  type ModelField,
  type OrmModel,
  perObject,
  unknownVersion,
} from '../sql/connection.js';
import { SqlCore } from '../sql/core.js';
import { truthOf } from '../sql/types/column-types.js';
import { utcText } from '../sql/types/date-types.js';

/** What the `db` of each dialect and driver has, and its transactions too. */
interface Db {
  readonly _: object;
  readonly $with: unknown;
}

/** Drizzle's types hide these. A transaction has the dialect of its `db`. */
interface Internals {
  /** Drizzle 0 has the tables in `fullSchema`, and Drizzle 1 in `relations`. */
  readonly _?: { readonly fullSchema?: object; readonly relations?: Record<string, { table?: unknown }> };
  readonly session?: object;
  readonly dialect?: Dialect;
  execute(query: SQL): PromiseLike<unknown>;
  all(query: SQL): PromiseLike<unknown[]> | unknown[];
}

interface Dialect {
  /** Drizzle 1 has the column's own name on the column. */
  readonly casing?: { getColumnCasing(column: Column): string };
}

const SCHEMA = Symbol.for('drizzle:Schema');

const unknown = (missing: string): RuleDefinitionError =>
  unknownVersion('DrizzleDatabase', 'Drizzle', npmVersion, missing);

/** By dialect, because the `casing` option decides the names of columns. */
const readerOf = perObject((dialect: Dialect) =>
  perObject((table: Table): OrmModel => {
    const columns = Object.entries(getTableColumns(table));
    const name: unknown = Reflect.get(table, Symbol.for('drizzle:OriginalName'));
    if (typeof name !== 'string' || !(SCHEMA in table)) throw unknown("a table's name and schema");
    return {
      names: [name],
      schema: table[SCHEMA] as string | undefined,
      table: name,
      fields: columns.map(([key, column]) => ({
        name: key,
        column: dialect.casing?.getColumnCasing(column) ?? column.name,
        ...conversionOf(column),
      })),
    };
  }),
);

function conversionOf(column: Column): Pick<ModelField, 'write' | 'read' | 'structured'> {
  const write = (value: unknown): unknown => column.mapToDriverValue(value);
  // A list has the type of its items in Drizzle 1.
  if (Reflect.get(column, 'dimensions')) return {};
  // Drizzle 1 has two words, as in `object json`, and leaves the writing of JSON to its driver's codec.
  const dataType = String(column.dataType).replace(/^object /, '');
  if (dataType === 'custom') return { write, read: (value) => column.mapFromDriverValue(value) };
  if (dataType === 'date') return { write };
  if (dataType === 'json') {
    const isLeftToCodec = 'isNoop' in column.mapToDriverValue;
    return { write: isLeftToCodec ? (value) => JSON.stringify(value) : write, structured: true };
  }
  // Drizzle itself would take any text for true.
  return dataType === 'boolean'
    ? { write: (value) => (truthOf(value) === undefined ? value : write(truthOf(value))) }
    : {};
}

const modelsOf = perObject(
  (dialect: Dialect, { fullSchema, relations = {} }: NonNullable<Internals['_']>): OrmModel[] =>
    [
      ...Object.entries(fullSchema ?? {}),
      ...Object.entries(relations).map(([key, { table }]) => [key, table] as const),
    ].flatMap(([key, table]) => {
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
    if (!own._ || !('fullSchema' in own._ || 'relations' in own._)) throw unknown('the list of tables');
    const models = modelsOf(owner, own._);
    super({
      dialect,
      owner,
      session: () => own.session ?? own,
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
      models: () => models,
      modelOf: (table) => (is(table, Table) ? readerOf(owner)(table) : undefined),
    });
  }
}
