import { RuleDefinitionError } from '../../base/definition-error.js';
import type { LookupCondition, TableRef } from '../../definition/database.js';
import { tableName } from '../../rules/database/table-name.js';
import type { Sql } from './statement.js';

export type DialectName = 'postgres' | 'mysql' | 'sqlite';

export interface ModelField {
  readonly name: string;
  readonly column: string;
  /** The value as the ORM hands it to its driver. */
  write?(value: unknown): unknown;
  /** The reverse, which makes a plain value into the object that `write` may expect. */
  read?(value: unknown): unknown;
  /** Whether `write` is meant for plain objects and lists, as that of a JSON column is. */
  readonly structured?: boolean;
  /** For a relation, the field of the related record that the column holds. */
  readonly references?: string;
}

/** What an ORM knows of a table. Types and indexes are not asked of it, since the database may have others. */
export interface OrmModel {
  /** The first is the one for messages. */
  readonly names: readonly string[];
  readonly schema?: string;
  readonly table: string;
  readonly fields: readonly ModelField[];
  /** Names of fields. Left out, the table's own key serves. */
  readonly primaryKey?: readonly string[];
  /** The field that marks a soft-deleted record. */
  readonly deletedAt?: string;
  /** The records that are this model's, where it shares the table of its parent. */
  readonly share?: LookupCondition;
  /** Conditions that the rule chose with the model, as by a named scope of Sequelize. */
  readonly conditions?: readonly LookupCondition[];
  /** The ORM's own default filters, which a look-up does not apply. */
  readonly filters?: readonly OwnFilter[];
}

export interface OwnFilter {
  /** For a message, as in `the filter "tenant"`. */
  readonly title: string;
  /** The fields that it reads, where they can be told. */
  readonly fields: readonly string[] | undefined;
}

/** All that an adapter supplies. */
export interface Connection {
  readonly dialect: DialectName;
  /** The same for a pool and its transactions, so that they share what was read of the catalogue. */
  readonly owner: object;
  /** The pool or the transaction that a query would go through now. Those who wait on one share a query. */
  session(): object;
  /** Where the ORM puts a model that names no schema, and so where a bare table is sought first. */
  readonly schema?: string;
  /** The schema that the server would choose, if the ORM knows it. */
  readonly home?: string;
  /** An instant as the ORM writes it, where that is not as the driver would. */
  moment?(instant: Date): string;
  query(statement: Sql): Promise<readonly unknown[]>;
  /** Whether the ORM has read its models yet. */
  isReady?(): boolean;
  models(): readonly OrmModel[];
  /** The model behind one of the ORM's own objects. */
  modelOf(object: object): OrmModel | undefined;
}

/** The connections of a database. */
export interface Router {
  all(): readonly Connection[];
  /** The one that a rule means, and its table there. */
  locate(ref: TableRef): [Connection, TableRef];
}

export type RunSql = <Row>(statement: Sql) => Promise<Row[]>;

export function runOn(connection: Connection): RunSql {
  return (statement) => connection.query(statement) as Promise<never[]>;
}

/** The dialect for an ORM's name of a database. */
export function dialectNamed(adapter: string, name: unknown): DialectName {
  if (/^postgres/i.test(String(name))) return 'postgres';
  if (/^(?:mysql|mariadb)/i.test(String(name))) return 'mysql';
  if (/^(?:better-?)?sqlite|^sqljs|^libsql/i.test(String(name))) return 'sqlite';
  throw new RuleDefinitionError(
    `${adapter} works with PostgreSQL, MySQL, MariaDB and SQLite, and not with "${String(name)}". ` +
      'Give the "database" option a Database of your own.',
  );
}

/** For an ORM whose private parts are not as an adapter expects. To go on would be to guess at a table. */
export function unknownVersion(
  adapter: string,
  orm: string,
  version: unknown,
  missing: string,
): RuleDefinitionError {
  return new RuleDefinitionError(
    `${adapter} cannot read ${missing} in ${orm} ${typeof version === 'string' ? version : '(version unknown)'}. ` +
      `Use a version of ${orm} that nestjs-rulebase lists as tested, or SqlDatabase, which needs no models.`,
  );
}

/** Remembers what is derived from each of an ORM's objects, for as long as that object lives. */
export function perObject<Key extends object, Rest extends unknown[], Value>(
  derive: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const known = new WeakMap<Key, Value>();
  return (key, ...rest) => {
    if (!known.has(key)) known.set(key, derive(key, ...rest));
    return known.get(key) as Value;
  };
}

/** The model that a rule means by the ORM's own object, a table's name or a model's. */
export function findModel(connection: Connection, ref: TableRef): OrmModel | undefined {
  if (typeof ref !== 'string') return connection.modelOf(ref);
  const models = connection.models();
  const home = connection.schema ?? connection.home;
  for (const model of models) {
    if (model.share) continue;
    const schema = model.schema ?? home;
    if (ref === model.table && schema === home) return model;
    if (schema !== undefined && ref === `${schema}.${model.table}`) return { ...model, schema };
  }
  return models.find(({ names, table }) => names.includes(ref) && (ref !== table || ref === names[0]));
}

export function unknownModel(ref: TableRef): RuleDefinitionError {
  return new RuleDefinitionError(
    `no data source has the entity ${tableName(ref)}. Register it with the ORM.`,
  );
}

export function sameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

/** A field's name wins over another field's column of the same name. */
export function fieldOf(fields: readonly ModelField[], wanted: string, owner: string): ModelField {
  const field =
    fields.find(({ name }) => name === wanted) ??
    fields.find(({ column }) => column === wanted) ??
    fields.find(({ column }) => sameName(column, wanted));
  if (field) return field;
  const names = fields.map(({ name }) => name).join(', ');
  throw new RuleDefinitionError(`${owner} has no column "${wanted}". Name one of: ${names}.`);
}
