import { RuleDefinitionError } from '../base/definition-error.js';
import type { Database } from '../definition/database.js';
import { isTypeOrm } from './typeorm/connection.js';

const has = (value: object, ...methods: string[]): boolean =>
  methods.every((name) => typeof Reflect.get(value, name) === 'function');

const SQL = 'new SqlDatabase({ dialect, query })';

/** Told by their methods, so that no ORM is loaded. */
const CLIENTS: readonly [what: string, is: (value: object) => boolean, adapter: string, entry: string][] = [
  [
    'a Mongoose connection or model',
    (value) => has(value, 'startSession', 'model') || has(value, 'startSession', 'hydrate'),
    'new MongooseDatabase(connection)',
    'mongoose',
  ],
  [
    'a TypeORM DataSource',
    (value) => isTypeOrm(value, 'DataSource'),
    'new TypeOrmDatabase(dataSource)',
    'typeorm',
  ],
  [
    'a TypeORM EntityManager or repository',
    (value) => has(value, 'findOneBy', 'createQueryBuilder'),
    'new TypeOrmDatabase(manager)',
    'typeorm',
  ],
  ['a Prisma client', (value) => has(value, '$queryRaw'), 'new PrismaDatabase(prisma)', 'prisma'],
  ['a Drizzle db', (value) => has(value, '$with', 'select'), 'new DrizzleDatabase(db)', 'drizzle'],
  [
    'a MikroORM instance, entity manager or repository',
    (value) => has(value, 'getMetadata', 'isConnected') || has(value, 'findOneOrFail', 'nativeUpdate'),
    'new MikroOrmDatabase(orm)',
    'mikro-orm',
  ],
  [
    'a Sequelize instance',
    (value) => has(value, 'getDialect'),
    'new SequelizeDatabase(sequelize)',
    'sequelize',
  ],
  ['a Kysely instance', (value) => has(value, 'selectFrom'), SQL, 'sql'],
  ['a Knex instance', (value) => has(value, 'raw', 'queryBuilder'), SQL, 'sql'],
  [
    'a connection',
    (value) => !has(value, 'find') && (has(value, 'query') || has(value, 'prepare')),
    SQL,
    'sql',
  ],
];

/**
 * Refuses what is no `Database`, and names the adapter for it. A `find` is not proof enough: the entity
 * managers of TypeORM and MikroORM have one.
 */
export function assertDatabase(value: unknown): asserts value is Database {
  const given = Object(value) as object;
  const client = CLIENTS.find(([, is]) => is(given));
  if (client) {
    const [what, , adapter, entry] = client;
    throw new RuleDefinitionError(
      `The "database" option is ${what}. Pass ${adapter}, from "nestjs-rulebase/${entry}".`,
    );
  }
  if (has(given, 'find') && !Array.isArray(given)) return;
  throw new RuleDefinitionError(
    'The "database" option has no find(lookup) method. Pass a TypeOrmDatabase, PrismaDatabase, ' +
      'DrizzleDatabase, MikroOrmDatabase, SequelizeDatabase, MongooseDatabase or SqlDatabase, or a Database of your own.',
  );
}
