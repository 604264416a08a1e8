// What each ORM's models can say that the others' cannot.
import { BigIntType, EntitySchema as MikroSchema, Type } from '@mikro-orm/core';
import { customType, pgSchema, text } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/node-postgres';
import { DataTypes } from 'sequelize';
import { EntitySchema } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { compile, type Database, type FieldRules, Rule, RuleDefinitionError } from '../../../lib/core.js';
import { DrizzleDatabase } from '../../../lib/drizzle.js';
import { MikroOrmDatabase } from '../../../lib/mikro-orm.js';
import { PrismaDatabase } from '../../../lib/prisma.js';
import { SequelizeDatabase } from '../../../lib/sequelize.js';
import { SqlDatabase } from '../../../lib/sql.js';
import { engines, Sandbox } from '../engines.js';
import { connectMikroOrm } from './orms/mikro-orm.js';
import { connectPrisma } from './orms/prisma.js';
import { connectSequelize } from './orms/sequelize.js';
import { Site } from './site.js';

const asking = (database: Database) => async (rule: FieldRules, values: unknown[]) => {
  const { errors } = await compile({ '*': rule }, { database }).validate(values);
  return values.filter((_, at) => !errors?.has(String(at)));
};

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

  it('of Sequelize have setters, scopes and soft deletes', async () => {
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
    class Pet {}
    class Cat extends Pet {}
    const schema = (options: object) => new MikroSchema(options as never);
    const properties = {
      id: { type: new BigIntType(), primary: true },
      code: { type: new CodeType() },
      org: { kind: 'm:1', entity: 'Org' },
      home: { kind: 'embedded', entity: 'Home' },
    };
    const orm = await connectMikroOrm(site, [
      schema({ name: 'Org', tableName: 'orgs', properties: { id: { type: 'integer', primary: true } } }),
      schema({ name: 'Home', embeddable: true, properties: { city: { type: 'string' } } }),
      schema({
        class: Pet,
        tableName: 'pets',
        discriminatorColumn: 'kind',
        discriminatorValue: 'dog',
        properties,
      }),
      schema({ class: Cat, extends: 'Pet', discriminatorValue: 'cat' }),
    ]);
    onTestFinished(() => orm.close());
    const passing = asking(new MikroOrmDatabase(orm));
    expect(await passing(Rule.exists(Pet), [1, '2', '1x', true])).toEqual([1, '2']);
    expect(await passing(Rule.exists(Cat), [1, 2])).toEqual([1]);
    expect(await passing(Rule.exists(Pet, 'code'), ['tom', 'eel', '!'])).toEqual(['tom']);
    expect(await passing(Rule.exists(Pet, 'home.city'), ['Faro', 'Sines'])).toEqual(['Faro']);
    const org = orm.em.fork().getReference('Org', 8 as never);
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

  describe('of TypeORM', () => {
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

it.each([PrismaDatabase, DrizzleDatabase, MikroOrmDatabase, SequelizeDatabase, SqlDatabase])(
  '%o refuses what is not its own',
  (Adapter) => {
    for (const given of [undefined, {}, { dialect: 'oracle', query() {} }]) {
      expect(() => new Adapter(given as never)).toThrow(RuleDefinitionError);
    }
  },
);

it.each([{ rows: [] }, [[], []], undefined])('SqlDatabase does not take %j for rows', async (result) => {
  const database = new SqlDatabase({ dialect: 'mysql', query: async () => result });
  await expect(asking(database)('unique:users,email', ['a'])).rejects.toThrow(/must give the rows/);
});
