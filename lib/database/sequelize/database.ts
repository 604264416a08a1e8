import type {
  Model as SequelizeModel,
  ModelAttributeColumnOptions,
  ModelStatic,
  QueryTypes,
  Sequelize,
  Transaction,
} from 'sequelize';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { dialectNamed, type Field, type Model, perObject } from '../sql/connection.js';
import { SqlCore } from '../sql/core.js';
import { asInstant, isZoneless } from '../sql/types/date-types.js';

type Class = ModelStatic<SequelizeModel>;

interface DataType {
  readonly key?: string;
  stringify(value: unknown, options: { timezone?: string }): string;
}

const timezoneOf = (sequelize: Sequelize | undefined): { timezone?: string } => ({
  timezone: (sequelize as { options?: { timezone?: string } } | undefined)?.options?.timezone,
});

/** By its attributes, which Sequelize makes anew when an association adds one. */
const modelOf = perObject(
  (attributes: Readonly<Record<string, ModelAttributeColumnOptions>>, type: Class): Model => {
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
      fields: Object.entries(attributes).flatMap(([name, attribute]) => fieldOf(name, attribute, type) ?? []),
      primaryKey: type.primaryKeyAttributes,
      deletedAt: type.options.paranoid
        ? (type as { _timestampAttributes?: { deletedAt?: string } })._timestampAttributes?.deletedAt
        : undefined,
    };
  },
);

function fieldOf(name: string, attribute: ModelAttributeColumnOptions, owner: Class): Field | undefined {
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
    const read = (type: Class): Model =>
      modelOf(
        (type as Class & { tableAttributes: Record<string, ModelAttributeColumnOptions> }).tableAttributes,
        type,
      );
    const { schema } = (sequelize as Sequelize & { options: { schema?: string } }).options;
    super({
      dialect,
      owner: sequelize,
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
      models: () => Object.values(sequelize.models).map(read),
      // A scope, or another schema, makes a subclass that is not among the models.
      modelOf: (type) =>
        (type as Class).sequelize === sequelize && typeof type === 'function'
          ? read(type as Class)
          : undefined,
    });
  }
}
