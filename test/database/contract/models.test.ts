// What each ORM's models can say that the others' cannot.
import { BigIntType, EntitySchema as MikroSchema, Type } from '@mikro-orm/core';
import { customType, pgSchema, text } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/node-postgres';
import { DataTypes, Op } from 'sequelize';
import { EntitySchema } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import {
  compile,
  type CompileOptions,
  type Database,
  type FieldRules,
  Rule,
  RuleDefinitionError,
} from '../../../lib/core.js';
import { DrizzleDatabase } from '../../../lib/drizzle.js';
import { MikroOrmDatabase } from '../../../lib/mikro-orm.js';
import { warningsOf } from '../../../lib/plan/warnings.js';
import { PrismaDatabase } from '../../../lib/prisma.js';
import { SequelizeDatabase } from '../../../lib/sequelize.js';
import { SqlDatabase } from '../../../lib/sql.js';
import type { CompiledSchema } from '../../../lib/validator/schema.js';
import { engines, isLocal, Sandbox } from '../engines.js';
import { connectMikroOrm } from './orms/mikro-orm.js';
import { connectPrisma } from './orms/prisma.js';
import { connectSequelize } from './orms/sequelize.js';
import { isTested, Site } from './site.js';

const asking = (database: Database) => async (rule: FieldRules, values: unknown[]) => {
  const { errors } = await compile({ '*': rule }, { database }).validate(values);
  return values.filter((_, at) => !errors?.has(String(at)));
};

/** What the boot would say of a rule. */
const warning = (database: Database, rule: FieldRules, scope?: CompileOptions['scope']) =>
  warningsOf((compile({ id: rule }, { database, scope }) as unknown as CompiledSchema).plan).join();

class Code {
  constructor(readonly text: string) {
    if (!/^[a-z]+$/.test(text)) throw new Error('Not a code.');
  }
}

describe.each(engines)('models on %s', (engine) => {
  const site = new Site(engine);
  beforeAll(async () => {
    await site.open();
    await site.run(
      'CREATE TABLE pets (id bigint PRIMARY KEY, kind varchar(9), code varchar(9), org_id int, home_city varchar(9), gone_at date)',
      `INSERT INTO pets VALUES (1, 'cat', 'tom', 7, 'Faro', NULL), (2, 'dog', 'rex', 8, 'Beja', '2026-01-01')`,
    );
  });
  afterAll(() => site.close());

  it('of Prisma map the members of an enum, through an extended client too', async () => {
    const models =
      'enum Kind {\n CAT @map("cat")\n dog\n}\nmodel Pet {\n id BigInt @id\n kind Kind\n @@map("pets")\n}';
    const { client, close } = connectPrisma(site, models);
    onTestFinished(close);
    const extended = client.$extends({});
    const passing = asking(new PrismaDatabase(extended));
    expect(await passing(Rule.exists(extended.pet, 'kind'), ['CAT', 'dog', 'EEL'])).toEqual(['CAT', 'dog']);
    expect(await passing(Rule.unique(client.pet, 'kind').ignore({ id: 1n }), ['CAT', 'dog'])).toEqual([
      'CAT',
    ]);
  });

  it.runIf(engine === 'postgres')('of Prisma are in their @@schema', async () => {
    const crew = `${site.schema}_crew`;
    await site.run(`CREATE SCHEMA ${crew}`, `CREATE TABLE ${crew}.pets AS SELECT 5 AS id`);
    onTestFinished(async () => void (await site.run(`DROP SCHEMA ${crew} CASCADE`)));
    const models = `
      model Mascot {
        id Int @id // @@schema("${site.schema}") }
        note String @default("} // @@schema(\\"no\\")")
        @@map("pets")
        @@schema("${crew}")
      }
      model Pet {
        id BigInt @id
        @@map("pets")
        @@schema("${site.schema}")
      }`;
    const { client, close } = connectPrisma(site, models, [site.schema, crew]);
    onTestFinished(close);
    const passing = asking(new PrismaDatabase(client));
    expect(await passing('unique:Mascot,id', [1, 5])).toEqual([1]);
    expect(await passing('unique:pets,id', [1, 5])).toEqual([5]);
  });

  it.runIf(isTested('sequelize'))(
    'of Sequelize warn of a default scope, and apply or refuse a named one',
    async () => {
      const orm = connectSequelize(site);
      onTestFinished(() => orm.close());
      const Pet = orm.define(
        'Pet',
        { org: { type: DataTypes.INTEGER, field: 'org_id' }, kind: DataTypes.STRING },
        {
          tableName: 'pets',
          timestamps: false,
          defaultScope: { where: { org: 7 } },
          scopes: {
            dogs: { where: { kind: ['dog', 'wolf'] } },
            brief: { attributes: ['id'] },
            big: { where: { org: { [Op.gt]: 7 } } },
            either: { where: { [Op.or]: [{ org: 7 }, { kind: 'cat' }] } },
          },
        },
      );
      const database = new SequelizeDatabase(orm);
      const passing = asking(database);
      expect(await passing(Rule.exists(Pet), [1, 2])).toEqual([1, 2]);
      expect(await passing(Rule.exists(Pet.scope('dogs')), [1, 2])).toEqual([2]);
      expect(await passing(Rule.unique(Pet.scope('defaultScope'), 'id'), [1, 2])).toEqual([2]);
      expect(await passing(Rule.exists(Pet.scope('brief')), [1, 2])).toEqual([1, 2]);
      for (const name of ['big', 'either'])
        expect(() => compile({ id: Rule.exists(Pet.scope(name)) }, { database })).toThrow(/cannot apply/);
      await expect(passing(Rule.exists(Pet.schema('elsewhere')), [1])).rejects.toThrow(/no table/);

      expect(warning(database, 'exists:Pet')).toMatch(/"id".*default scope of Pet.*"scope"/);
      expect(warning(database, Rule.exists(Pet).where('kind', 'cat'))).not.toBe('');
      expect(warning(database, 'exists:Pet', { orgId: () => 7 })).toBe('');
      for (const rule of [
        'exists:pets,id,org_id,7',
        Rule.exists(Pet).unscoped(),
        Rule.exists(Pet.unscoped()),
      ])
        expect(warning(database, rule)).toBe('');
    },
  );

  it('of MikroORM warn of a default filter', async () => {
    const properties = {
      id: { type: 'integer', primary: true },
      orgId: { type: 'integer' },
      goneAt: { type: 'date' },
    };
    const entity = (name: string, filters: object = {}) =>
      new MikroSchema({ name, properties, filters } as never);
    const orm = await connectMikroOrm(
      site,
      [
        entity('Fixed', {
          live: { cond: { $and: [{ goneAt: null }] }, default: true },
          off: { cond: { id: 1 } },
        }),
        entity('Computed', { own: { cond: ({ org }: { org: number }) => ({ orgId: org }), default: true } }),
        entity('Configured'),
        entity('Plain'),
      ],
      { filters: { tenant: { cond: { orgId: 7 }, entity: ['Configured'] } } },
    );
    onTestFinished(() => orm.close());
    const database = new MikroOrmDatabase(orm);
    const warned = (scope?: CompileOptions['scope']) =>
      ['Fixed', 'Computed', 'Configured', 'Plain'].map(
        (name) => /filter "(\w+)"/.exec(warning(database, `exists:${name}`, scope))?.[1],
      );
    expect(warned()).toEqual(['live', 'own', 'tenant', undefined]);
    expect(warned({ org_id: () => 7 })).toEqual(['live', undefined, undefined, undefined]);
    expect(warning(database, Rule.exists('Fixed').whereNull('goneAt'))).toBe('');
  });

  it.runIf(isTested('sequelize'))('of Sequelize have setters, scopes and soft deletes', async () => {
    const orm = connectSequelize(site);
    onTestFinished(() => orm.close());
    const code = {
      type: DataTypes.STRING,
      set(this: { setDataValue(name: string, value: string): void }, value: string) {
        this.setDataValue('code', value.trim());
      },
    };
    const options = {
      tableName: 'pets',
      paranoid: true,
      createdAt: false,
      updatedAt: false,
      deletedAt: 'goneAt',
      underscored: true,
    };
    const Pet = orm.define('Pet', { code }, options);
    const passing = asking(new SequelizeDatabase(orm));
    expect(await passing(Rule.exists(Pet, 'code'), [' tom', 'rex', 5])).toEqual([' tom']);
    expect(await passing(Rule.exists(Pet.unscoped(), 'code').withTrashed(), ['tom', 'rex'])).toEqual([
      'tom',
      'rex',
    ]);
    Pet.belongsTo(orm.define('Org', {}));
    expect(await passing('exists:Pet,OrgId', [7, 9])).toEqual([7]);
  });

  it('of MikroORM have relations, embeddables, types and children', async () => {
    class CodeType extends Type<Code, string> {
      override convertToDatabaseValue = (code: Code) => code.text;
      override convertToJSValue = (text: string) => new Code(text);
    }
    class Org {}
    class Home {}
    class Pet {}
    class Cat extends Pet {}
    const schema = (options: object) => new MikroSchema(options as never);
    const properties = {
      id: { type: new BigIntType(), primary: true },
      code: { type: new CodeType() },
      org: { kind: 'm:1', entity: () => Org },
      home: { kind: 'embedded', entity: () => Home },
    };
    const orm = await connectMikroOrm(site, [
      schema({ class: Org, tableName: 'orgs', properties: { id: { type: 'integer', primary: true } } }),
      schema({ class: Home, embeddable: true, properties: { city: { type: 'string' } } }),
      schema({
        class: Pet,
        tableName: 'pets',
        discriminatorColumn: 'kind',
        discriminatorValue: 'dog',
        properties,
      }),
      schema({ class: Cat, extends: Pet, discriminatorValue: 'cat' }),
    ]);
    onTestFinished(() => orm.close());
    const passing = asking(new MikroOrmDatabase(orm));
    expect(await passing(Rule.exists(Pet), [1, '2', '1x', true])).toEqual([1, '2']);
    expect(await passing(Rule.exists(Cat), [1, 2])).toEqual([1]);
    expect(await passing(Rule.exists(Pet, 'code'), ['tom', 'eel', '!'])).toEqual(['tom']);
    expect(await passing(Rule.exists(Pet, 'home.city'), ['Faro', 'Sines'])).toEqual(['Faro']);
    const org = orm.em.fork().getReference(Org, 8 as never);
    expect(await passing(Rule.exists(Pet).where({ org, code: new Code('rex') }), [1, 2])).toEqual([2]);
  });

  it.runIf(engine === 'postgres')(
    'of Drizzle have schemas and custom types, with no `schema` option',
    async () => {
      const code = customType<{ data: Code; driverData: string }>({
        dataType: () => 'text',
        toDriver: ({ text }) => text,
        fromDriver: (text) => new Code(text),
      });
      const pets = pgSchema(site.schema).table('pets', { code: code(), name: text('kind') });
      const db = drizzle({ connection: { ...site.postgres, options: undefined } });
      onTestFinished(() => db.$client.end());
      const passing = asking(new DrizzleDatabase(db));
      expect(await passing(Rule.exists(pets, 'code').where('name', 'cat'), ['tom', 'rex', '!'])).toEqual([
        'tom',
      ]);
    },
  );

  describe.runIf(isTested('typeorm'))('of TypeORM', () => {
    const id = { type: 'int', primary: true } as const;
    let isLocked = false;
    const seal = (text: string) => {
      if (isLocked) throw new Error('The key is gone.');
      return `#${text}`;
    };
    const Org = new EntitySchema({ name: 'orgs', columns: { id } });
    const Seat = new EntitySchema<Record<string, unknown>>({
      name: 'seats',
      columns: {
        row: id,
        place: id,
        code: {
          type: 'varchar',
          transformer: { to: (code?: Code) => code?.text, from: (text) => new Code(text) },
        },
        secret: { type: 'varchar', transformer: { to: seal, from: String } },
        tags: { type: 'simple-json' },
      },
      relations: { org: { type: 'many-to-one', target: 'orgs' } } as never,
    });
    const box = new Sandbox(engine, [Org, Seat]);
    const seats = ['a', 'b'].map((text, at) => ({
      row: 1,
      place: at,
      code: new Code(text),
      secret: text,
      tags: [text],
      org: { id: 7 + at },
    }));

    beforeAll(async () => {
      await box.run('INSERT INTO orgs VALUES (7), (8)');
      await box.dataSource.manager.insert(Seat, seats as never);
    });

    it('have relations, value objects, JSON and composite keys', async () => {
      const code = Rule.unique(Seat, 'code');
      expect(await box.passing(code, ['a', 'b', '!', { text: 'a' }])).toEqual(['!', { text: 'a' }]);
      expect(await box.passing(code.where({ org: { id: 7 } }), ['a', 'b'])).toEqual(['b']);
      expect(await box.passing(code.ignore(seats[0]), ['a', 'b'])).toEqual(['a']);
      expect(await box.passing(Rule.exists(Seat, 'place').where('code', new Code('b')), [0, 1])).toEqual([1]);
      expect(await box.passing(Rule.exists(Seat, 'tags'), [['a'], 'a'])).toEqual([['a']]);
    });

    it('give no verdict where a transformer fails', async () => {
      expect(await box.passing(Rule.unique(Seat, 'secret'), ['a', 'c', ['a']])).toEqual(['c', ['a']]);
      isLocked = true;
      await expect(box.passing(Rule.unique(Seat, 'secret'), ['a'])).rejects.toThrow('The key is gone.');
    });
  });
});

it.runIf(isLocal).each([PrismaDatabase, DrizzleDatabase, MikroOrmDatabase, SequelizeDatabase, SqlDatabase])(
  '%o refuses what is not its own',
  (Adapter) => {
    for (const given of [undefined, {}, { dialect: 'oracle', query() {} }]) {
      expect(() => new Adapter(given as never)).toThrow(RuleDefinitionError);
    }
  },
);

it.runIf(isLocal)('an adapter that does not find what it expects names the version', async () => {
  const models = { Pet: { fields: [], dbName: 'pets' } };
  const client = { $queryRawUnsafe: async () => [], _clientVersion: '9.9.9', _activeProvider: 'postgresql' };
  for (const rest of [
    {},
    { _runtimeDataModel: { models } },
    { _runtimeDataModel: { models }, _engineConfig: { inlineSchema: 'model Other {\n}' } },
  ]) {
    expect(() => new PrismaDatabase({ ...client, ...rest })).toThrow(/Prisma 9\.9\.9/);
  }
  expect(() => new DrizzleDatabase(Object.assign(drizzle.mock(), { _: {} }))).toThrow(/Drizzle \d+\.\d+/);

  const site = Object.assign(new Site('sqlite'), { file: ':memory:' });
  const sequelize = connectSequelize(site);
  const Pet = Object.assign(sequelize.define('Pet', {}), { _scope: undefined });
  const database = new SequelizeDatabase(sequelize);
  expect(() => compile({ id: Rule.exists(Pet) }, { database })).toThrow(/Sequelize 6\./);

  const properties = { id: { type: 'integer', primary: true } };
  const orm = await connectMikroOrm(site, [new MikroSchema({ name: 'Pet', properties } as never)]);
  onTestFinished(() => orm.close());
  orm.getMetadata().getAll = () => new Set() as never;
  expect(() => compile({ id: 'exists:Pet' }, { database: new MikroOrmDatabase(orm) })).toThrow(
    /MikroORM \d\./,
  );
});

it.runIf(isLocal).each([{ rows: [] }, [[], []], undefined])(
  'SqlDatabase does not take %j for rows',
  async (result) => {
    const database = new SqlDatabase({ dialect: 'mysql', query: async () => result });
    await expect(asking(database)('unique:users,email', ['a'])).rejects.toThrow(/must give the rows/);
  },
);
