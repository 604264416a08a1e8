import type {
  Model as SequelizeModel,
  ModelAttributeColumnOptions,
  ModelStatic,
  QueryTypes,
  Sequelize,
  Transaction,
} from 'sequelize';
import { RuleDefinitionError } from '../../base/definition-error.js';
import {
  dialectNamed,
  type ModelField,
  type OrmModel,
  perObject,
  unknownVersion,
} from '../sql/connection.js';
import { SqlCore } from '../sql/core.js';
import { asInstant, isZoneless } from '../sql/types/date-types.js';
import { conditionsOf, defaultScope, type SequelizeScope } from './scopes.js';

type Class = ModelStatic<SequelizeModel>;

interface WithCls {
  readonly _cls?: { get(key: string): object | undefined };
}

interface DataType {
  readonly key?: string;
  stringify(value: unknown, options: { timezone?: string }): string;
}

const timezoneOf = (sequelize: Sequelize | undefined): { timezone?: string } => ({
  timezone: (sequelize as { options?: { timezone?: string } } | undefined)?.options?.timezone,
});

/** Sequelize's types leave these out. */
interface Internals {
  readonly tableAttributes?: Readonly<Record<string, ModelAttributeColumnOptions>>;
  readonly _timestampAttributes?: { readonly deletedAt?: string };
  readonly _scope?: SequelizeScope;
  /** Whether it came from `scope()` or `unscoped()`. */
  readonly scoped?: boolean;
}

/** By its attributes too, which Sequelize makes anew when an association adds one. A scope's subclass shares them. */
const readerOf = perObject((_attributes: object) => perObject(read));

function modelOf(type: Class & Internals): OrmModel {
  return readerOf(type.tableAttributes ?? type)(type);
}

function read(type: Class & Internals): OrmModel {
  const { tableAttributes, _timestampAttributes: stamps, _scope: scope, scoped } = type;
  if (!tableAttributes || !stamps || !scope) {
    const { version } = type.sequelize?.constructor as { version?: string };
    throw unknownVersion('SequelizeDatabase', 'Sequelize', version, `the model ${type.name}`);
  }
  const path = type.getTableName();
  const isNested = typeof path !== 'string' && type.sequelize?.getDialect() === 'postgres';
  return {
    names: [type.name],
    schema: isNested ? path.schema : undefined,
    // Elsewhere a schema is only a prefix of the table's name.
    table:
      typeof path === 'string'
        ? path
        : isNested
          ? path.tableName
          : path.schema + path.delimiter + path.tableName,
    fields: Object.entries(tableAttributes).flatMap(([name, each]) => fieldOf(name, each, type) ?? []),
    primaryKey: type.primaryKeyAttributes,
    deletedAt: type.options.paranoid ? stamps.deletedAt : undefined,
    conditions: scoped ? conditionsOf(scope, type.name) : undefined,
    filters: scoped ? undefined : defaultScope(scope),
  };
}

function fieldOf(name: string, attribute: ModelAttributeColumnOptions, owner: Class): ModelField | undefined {
  const type = attribute.type as unknown as DataType;
  if (type.key === 'VIRTUAL') return undefined;
  const structured = type.key === 'JSON' || type.key === 'JSONB';
  const write = (given: unknown): unknown => {
    const value: unknown = attribute.set ? owner.build().set(name, given).getDataValue(name) : given;
    if (structured) return JSON.stringify(value);
    if (type.key !== 'DATE') return value;
    const moment = isZoneless(value) ? value : asInstant(value);
    return moment instanceof Date || isZoneless(moment)
      ? type.stringify(moment, timezoneOf(owner.sequelize))
      : value;
  };
  return { name, column: attribute.field ?? name, structured, write };
}

/**
 * Answers `exists` and `unique` through Sequelize 6. Give it a transaction for a check to see that one.
 *
 * @example
 * compile({ email: Rule.unique(User, 'email') }, { database: new SequelizeDatabase(sequelize) });
 * new SequelizeDatabase(sequelize, { transaction });
 */
export class SequelizeDatabase extends SqlCore {
  constructor(sequelize: Sequelize, { transaction }: { readonly transaction?: Transaction } = {}) {
    if (typeof sequelize?.getDialect !== 'function')
      throw new RuleDefinitionError('SequelizeDatabase needs a Sequelize instance.');
    const dialect = dialectNamed('SequelizeDatabase', sequelize.getDialect());
    const { schema } = (sequelize as Sequelize & { options: { schema?: string } }).options;
    super({
      dialect,
      owner: sequelize,
      // `useCLS()` gives a query the transaction that is in context.
      session: () => transaction ?? (sequelize.constructor as WithCls)._cls?.get('transaction') ?? sequelize,
      schema: dialect === 'postgres' ? schema : undefined,
      moment(instant) {
        const text = sequelize.escape(instant).slice(1, -1);
        return text.includes('.') ? text : text + instant.toISOString().slice(-5, -1);
      },
      query(statement) {
        const options = {
          transaction,
          type: 'SELECT' as QueryTypes.SELECT,
          raw: true,
          nest: false,
          plain: false,
        };
        if (dialect === 'postgres') {
          // Sequelize reads `$name` wherever it stands, and `$$` as a dollar.
          const [text, bind] = statement.render(
            (position) => `$${position}`,
            (each) => each.replace(/\B\$/g, '$$$$'),
          );
          return sequelize.query(text, { ...options, bind });
        }
        // With `bind`, MySQL would keep a prepared statement for each length of list that a client sends.
        const [text, replacements] = statement.render(() => '?');
        return sequelize.query(text, { ...options, replacements });
      },
      models: () => Object.values(sequelize.models).map(modelOf),
      // A scope, or another schema, makes a subclass that is not among the models.
      modelOf: (type) =>
        (type as Class).sequelize === sequelize && typeof type === 'function'
          ? modelOf(type as Class)
          : undefined,
    });
  }
}
