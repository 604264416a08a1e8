import {
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
  type MikroORM,
  type Platform,
  Utils,
} from '@mikro-orm/core';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { isPlain } from '../../rules/database/query.js';
import {
  dialectNamed,
  type ModelField,
  type OrmModel,
  perObject,
  unknownVersion,
} from '../sql/connection.js';
import { SqlCore } from '../sql/core.js';
import { asInstant, isZoneless } from '../sql/types/date-types.js';
import { defaultFilters } from './filters.js';

/** Only the entity managers of the SQL drivers have `execute`. */
type SqlManager = EntityManager & { execute(sql: string, parameters: unknown[]): Promise<unknown[]> };

const modelOf = perObject((meta: EntityMetadata, platform: Platform): OrmModel => {
  const { root } = meta;
  // MikroORM 6 names an entity here, and 7 has its class.
  const find = (entity: unknown): EntityMetadata | undefined =>
    entity
      ? platform
          .getConfig()
          .getDriver()
          .getMetadata()
          .find(entity as never)
      : undefined;
  const isKind = ([, entity]: [string, unknown]): boolean => {
    let each = find(entity);
    while (each && each !== meta) each = find(each.extends);
    return each !== undefined;
  };
  const isChild = root !== meta && root.discriminatorColumn !== undefined;
  const kinds = isChild ? Object.entries(root.discriminatorMap ?? {}).filter(isKind) : [];
  // A child's table has the columns of all its kin, the discriminator among them.
  const properties = Object.values({ ...root.properties, ...meta.properties }) as EntityProperty[];
  return {
    names: [meta.className],
    schema: root.schema === '*' ? undefined : root.schema,
    table: root.tableName,
    fields: properties.flatMap((property) => fieldOf(property, platform) ?? []),
    primaryKey: meta.primaryKeys,
    share: isChild
      ? { column: root.discriminatorColumn, negated: false, values: kinds.map(([kind]) => kind) }
      : undefined,
    filters: defaultFilters(meta, platform),
  };
});

function fieldOf(property: EntityProperty, platform: Platform): ModelField | undefined {
  const { embedded, embeddedPath, fieldNames, formula, kind, owner, runtimeType, targetMeta } = property;
  const isStored = kind === 'scalar' || kind === 'm:1' || (kind === '1:1' && owner);
  if (!isStored || formula || (embedded && property.object) || fieldNames?.length !== 1) return undefined;
  const field = {
    name: (embeddedPath ?? embedded)?.join('.') ?? property.name,
    column: fieldNames[0],
    references: kind === 'scalar' ? undefined : targetMeta?.primaryKeys[0],
  };
  const type = property.customType ?? property.customTypes?.[0];
  if (runtimeType === 'Date' && !type) {
    const zone = platform.getTimezone()?.replace('local', '') ?? '';
    const write = (value: unknown): unknown =>
      asInstant(isZoneless(value) && value.includes(':') ? value + zone : value);
    return { ...field, write };
  }
  // MikroORM's own types of numbers make do with any value.
  if (!type || /^(?:BigInt|Decimal|Double)Type$/.test(type.constructor.name)) return field;
  return {
    ...field,
    structured: /^(?:Json|Array|EnumArray)Type$/.test(type.constructor.name),
    write: (value) => type.convertToDatabaseValue(value, platform, { mode: 'query-data' }) as unknown,
    read: (value) => type.convertToJSValue(value, platform) as unknown,
  };
}

/**
 * Answers `exists` and `unique` through MikroORM, or one of its entity managers. A check sees the transaction and
 * the schema of the entity manager that is in context.
 *
 * @example
 * compile({ email: Rule.unique(User, 'email') }, { database: new MikroOrmDatabase(orm) });
 */
export class MikroOrmDatabase extends SqlCore {
  constructor(
    source: Pick<MikroORM, 'getMetadata' | 'isConnected'> | Pick<EntityManager, 'getMetadata' | 'flush'>,
  ) {
    const em = ((source as { em?: unknown } | undefined)?.em ?? source) as SqlManager | undefined;
    if (typeof em?.execute !== 'function' || typeof em.getPlatform !== 'function') {
      throw new RuleDefinitionError(
        'MikroOrmDatabase needs a MikroORM with an SQL driver, or its entity manager.',
      );
    }
    const platform = em.getPlatform();
    const dialect = dialectNamed(
      'MikroOrmDatabase',
      platform.constructor.name.replace(/^Postgre/, 'postgres'),
    );
    const entities = (): EntityMetadata[] => {
      // It is a record in MikroORM 6, and a map in 7.
      const all: object = em.getMetadata().getAll();
      const listed = (all instanceof Map ? [...all.values()] : Object.values(all)) as EntityMetadata[];
      if (!(all instanceof Map || isPlain(all)) || listed.some((meta) => !meta?.className))
        throw unknownVersion('MikroOrmDatabase', 'MikroORM', Utils.getORMVersion(), 'the list of entities');
      return listed.filter((meta) => meta.tableName && !meta.embeddable && !meta.virtual);
    };
    super({
      dialect,
      owner: em.config,
      session: () => em.getTransactionContext<object>() ?? em.config,
      get schema() {
        return dialect === 'sqlite' ? undefined : (em.getContext(false).schema ?? em.config.get('schema'));
      },
      // MikroORM writes the values into the text, a list as `1, 2`, and reads a `?` wherever it stands.
      query: (statement) =>
        em.execute(
          ...statement.render(
            (_, value) => (Array.isArray(value) ? 'ARRAY[?]' : '?'),
            (text) => text.replaceAll('?', '\\?'),
          ),
        ),
      models: () => entities().map((meta) => modelOf(meta, platform)),
      modelOf(entity) {
        // MikroORM works on a copy of an EntitySchema, so that is known by its name.
        const name = (entity as Partial<{ meta: EntityMetadata }>).meta?.className;
        const meta = entities().find((each) => each.class === entity || each.className === name);
        return meta && modelOf(meta, platform);
      },
    });
  }
}
