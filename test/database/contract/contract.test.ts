import { Body, Controller, Post } from '@nestjs/common';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { explainViolation } from '../../../lib/database/constraint-errors.js';
import { routerOf } from '../../../lib/database/sql/core.js';
import {
  compile,
  type Database,
  type FieldRules,
  Rule,
  RuleBaseModule,
  RuleDefinitionError,
  type RuleSet,
  ValidateRequest,
} from '../../../lib/index.js';
import { serve } from '../apps.js';
import { aMinuteLater, engines } from '../engines.js';
import { knex, kysely } from './orms/builders.js';
import { drizzle } from './orms/drizzle.js';
import { mikroOrm } from './orms/mikro-orm.js';
import { prisma } from './orms/prisma.js';
import { sequelize } from './orms/sequelize.js';
import { typeorm } from './orms/typeorm.js';
import { COLUMNS, isTested, type Member, type Orm, Site } from './site.js';

const ORMS = Object.entries({ typeorm, prisma, drizzle, mikroOrm, sequelize, kysely, knex }).filter(
  ([name]) => isTested(name),
);

const JOINED = new Date('2026-03-01T22:30:00.000Z');
const KIM = {
  number: 1,
  emailAddress: 'kim@example.com',
  nick: 'Kim',
  org: 7,
  joinedAt: JOINED,
  prefs: { dark: true },
  active: true,
};
const ANN = { number: 2, emailAddress: 'ann@example.com', org: 8, active: false };

describe.each(engines.flatMap((engine) => ORMS.map(([name, open]) => [name, engine, open] as const)))(
  '%s on %s',
  (name, engine, open) => {
    const site = new Site(engine);
    const hasModels = name !== 'kysely' && name !== 'knex';
    const field = (key: keyof Member): string => (hasModels ? key : COLUMNS[key]);
    let orm: Orm;
    let members: object | string;

    beforeAll(async () => {
      // An app's zone is often not its server's.
      vi.stubEnv('TZ', 'Asia/Tokyo');
      await site.open();
      orm = await open(site);
      members = orm.model?.[0] ?? 'people';
    });
    afterAll(async () => {
      vi.unstubAllEnvs();
      await orm?.close();
      await site.close();
    });
    beforeEach(async () => {
      await site.run('DELETE FROM people');
      for (const member of [KIM, ANN]) await orm.insert(member);
    });

    async function passing(rule: FieldRules, values: unknown[], database = orm.database) {
      const { errors } = await compile({ '*': rule }, { database }).validate(values);
      const failed = new Set(errors?.issues.map(({ path }) => path));
      return values.filter((_, at) => !failed.has(String(at)));
    }

    async function queriesOf(work: () => Promise<unknown>, database: Database = orm.database) {
      const spy = vi.spyOn(routerOf(database)!.all()[0], 'query');
      await work();
      const { length } = spy.mock.calls;
      spy.mockRestore();
      return length;
    }

    describe('names', () => {
      it('takes a model, its name or its table, and a field or its column', async () => {
        const values = [KIM.emailAddress, 'new@example.com'];
        for (const table of ['people', ...(orm.model ?? [])]) {
          for (const column of ['mail', field('emailAddress')]) {
            expect(await passing(Rule.exists(table, column), values)).toEqual([values[0]]);
            expect(await passing(Rule.unique(table, column), values)).toEqual([values[1]]);
          }
        }
      });

      it('takes a table with no model, and finds a primary key of any name', async () => {
        expect(await passing('exists:orgs,id', [7, 9])).toEqual([7]);
        expect(await passing(Rule.exists(members), [1, 9])).toEqual([1]);
      });

      it('refuses a wrong name, at once where there is a model', async () => {
        const rule = Rule.exists(members, 'mial');
        if (hasModels)
          expect(() => compile({ a: rule }, { database: orm.database })).toThrow(/no column "mial"/);
        await expect(passing(rule, [1])).rejects.toThrow(RuleDefinitionError);
        await expect(passing('exists:nowhere,id', [1])).rejects.toThrow(/no table/);
        await expect(passing(Rule.exists(class Stray {}), [1])).rejects.toThrow(/Stray/);
      });

      it('ignores a record by its key, or as the ORM loaded it', async () => {
        const values = [KIM.emailAddress, ANN.emailAddress];
        for (const ignored of [1, '1', (await orm.load?.(1)) ?? { person_no: 1 }]) {
          expect(await passing(Rule.unique(members, 'mail').ignore(ignored), values)).toEqual([values[0]]);
        }
      });
    });

    describe('answers', () => {
      it("compares by the column's collation", async () => {
        expect(await passing(Rule.exists(members, 'nick'), ['kim', 'KIM', 'ki_', 'kin'])).toEqual([
          'kim',
          'KIM',
        ]);
      });

      it.each<[keyof Member, unknown[], unknown[]]>([
        ['number', [1, '2'], [3, '1zz', 1.5, 2 ** 40, '9'.repeat(30), true, [1], { number: 1 }]],
        ['emailAddress', [KIM.emailAddress], [0, 'x'.repeat(999), 'a\0', '\ud800', '🍵', [KIM.emailAddress]]],
        ['joinedAt', [JOINED, '2026-03-02T00:30:00+02:00'], [new Date(0), 'now', '2026-02-30', true]],
        ['prefs', [{ dark: true }], [{ dark: false }, 'dark', [], { '\0': 1 }, 1]],
        ['active', [true, false], ['maybe', 2, {}]],
      ])(
        'finds %s as it was written, and nothing that its column cannot hold',
        async (key, stored, others) => {
          const values = [...others, ...stored];
          expect(await passing(Rule.exists(members, field(key)), values)).toEqual(stored);
          expect(await passing(Rule.unique(members, field(key)), values)).toEqual(others);
          for (const value of values) {
            expect(await passing(Rule.exists(members, field(key)), [value])).toHaveLength(
              Number(stored.includes(value)),
            );
          }
        },
      );

      it('finds text in a JSON column as it was written', async () => {
        await orm.insert({ number: 3, emailAddress: 'c', prefs: 'dark' });
        const text = (word: string) => (hasModels ? word : JSON.stringify(word));
        expect(await passing(Rule.unique(members, 'prefs'), [text('dark'), text('light')])).toEqual([
          text('light'),
        ]);
      });

      // Prisma and Drizzle take no such text.
      it.skipIf(name === 'prisma' || name === 'drizzle')(
        'finds a time with no offset as it was written',
        async () => {
          const joinedAt = '2030-03-01 10:00:00';
          await orm.insert({ number: 3, emailAddress: 'c', joinedAt: joinedAt as never });
          expect(
            await passing(Rule.exists(members, 'joined_at'), [
              joinedAt,
              '2030-03-01 01:00:00',
              '2030-03-01 19:00:00',
            ]),
          ).toEqual([joinedAt]);
        },
      );

      it('keeps text as text', async () => {
        const texts = [
          "it's ?",
          '$1 $a $$',
          '\\?',
          '%1$L %s',
          '"{a,b}"',
          'NULL',
          '<found>1</found>',
          ':a ??',
          'end\\',
        ];
        for (const [at, nick] of texts.entries())
          await orm.insert({ number: 10 + at, emailAddress: nick, nick });
        const rule = Rule.exists(members, 'mail');
        expect(await passing(rule, [...texts, "' OR '1' = '1", '?'])).toEqual(texts);
        for (const text of texts) expect(await passing(rule.where('nick', text), texts)).toEqual([text]);
      });

      it('narrows by conditions', async () => {
        const rule = Rule.exists(members, field('number'));
        expect(await passing(rule.where({ [field('org')]: 7, active: true }), [1, 2])).toEqual([1]);
        expect(await passing(rule.whereNull('nick').whereIn(field('org'), [7, 8]), [1, 2])).toEqual([2]);
        expect(await passing(rule.where(field('joinedAt'), JOINED), [1, 2])).toEqual([1]);
      });

      it('gives no verdict on a condition that cannot be expressed', async () => {
        const { exists, unique } = Rule;
        for (const rule of [
          unique(members, 'mail').where('age', 'abc'),
          exists(members, 'mail').where('age', { gt: 1 }),
        ]) {
          await expect(passing(rule, [KIM.emailAddress])).rejects.toThrow(RuleDefinitionError);
        }
      });
    });

    describe('scope', () => {
      const options = () => ({ database: orm.database, scope: { ORGNO: () => 7 } });
      const issues = async (rules: RuleSet, input: object) =>
        (await compile(rules, options()).validate(input)).errors?.issues.map(({ path }) => path);

      it('narrows the tables that have its column, and no others', async () => {
        const ids = Rule.exists(members, 'person_no');
        const rules = { own: ids, other: ids, any: ids.unscoped(), org: 'exists:orgs,id' };
        expect(await issues(rules, { own: 1, other: 2, any: 2, org: 8 })).toEqual(['other']);
      });

      it("blames the field whose value another tenant's record holds", async () => {
        const rules = { mail: Rule.unique(members, 'mail') };
        const input = { mail: ANN.emailAddress };
        expect(await issues(rules, input)).toBeUndefined();
        const error = await orm
          .insert({ number: 3, emailAddress: input.mail, org: 7 })
          .then(undefined, (error) => error);
        const errors = await explainViolation(error, { schema: compile(rules, options()) as never, input });
        expect(errors?.has('mail')).toBe(true);
      });
    });

    describe('cost', () => {
      it('asks once for 1,000 rows', async () => {
        const ids = Array.from({ length: 1000 }, (_, at) => at);
        for (const [rule, count] of [
          [Rule.exists(members, 'person_no'), 2],
          [Rule.unique(members, 'person_no'), 998],
        ] as const) {
          await passing(rule, [1]);
          expect(await queriesOf(async () => expect(await passing(rule, ids)).toHaveLength(count))).toBe(1);
        }
      });

      it('asks once for 10,000 values that the column cannot hold', async () => {
        const values = Array.from({ length: 10_000 }, (_, at) => `${at}x`);
        const { database } = orm;
        const schema = compile({ ids: ['array', Rule.unique(members, 'person_no')] }, { database });
        await schema.validate({ ids: [1] });
        expect(
          await queriesOf(async () => expect((await schema.validate({ ids: values })).valid).toBe(true)),
        ).toBe(1);
      });

      it('reads the catalogue once for 50 that wait, and once more for values that do not fit', async () => {
        const fifty = (value: unknown) =>
          Promise.all(Array.from({ length: 50 }, () => passing(Rule.unique(members, 'person_no'), [value])));
        aMinuteLater();
        expect(await queriesOf(() => fifty(1))).toBe(51);
        expect(await queriesOf(() => fifty('x'))).toBe(1);
      });

      it('splits a batch that is too big for the driver', async () => {
        const ids = Array.from({ length: 70_000 }, (_, at) => 70_000 - at);
        const keys = [{ column: 'person_no', negated: false }];
        const found = await orm.database.find({
          rule: 'exists',
          table: members,
          keys,
          rows: ids.map((id) => [id]),
          where: [],
        });
        expect(ids.filter((_, at) => found[at])).toEqual([2, 1]);
      });
    });

    describe('transactions and migrations', () => {
      it('sees what its transaction wrote, and leaves all of it to be committed', async () => {
        const rule = Rule.exists(members, 'person_no');
        await passing(rule, [1]);
        await orm.transaction(async ({ database, insert }) => {
          await insert({ number: 3, emailAddress: 'c' });
          const [found] = await Promise.all([
            passing(rule, [3, 'abc', 2 ** 40], database),
            insert({ number: 4, emailAddress: 'd' }),
          ]);
          expect(found).toEqual([3]);
          expect(await queriesOf(() => passing(rule, [3], database), database)).toBe(1);
          if (engine !== 'sqlite' && name !== 'mikroOrm') expect(await passing(rule, [3])).toEqual([]);
          await expect(passing('exists:nowhere,id', [1], database)).rejects.toThrow(RuleDefinitionError);
          await insert({ number: 5, emailAddress: 'e' });
        });
        expect(await site.run('SELECT mail FROM people')).toHaveLength(5);
      });

      it('follows a migration at once, where it makes a value fit or the query fail', async () => {
        const check = (...values: unknown[]) =>
          passing('exists:codes,code', values).catch((error: Error) => error.name);
        await site.run('CREATE TABLE codes (code int)', 'INSERT INTO codes VALUES (1)');
        expect(await check(1, 'a')).toEqual([1]);
        await site.run(
          'DROP TABLE codes',
          'CREATE TABLE codes (code varchar(9))',
          "INSERT INTO codes VALUES ('a')",
        );
        await orm.transaction(async ({ database, insert }) => {
          expect(await passing('exists:codes,code', [1, 'a'], database)).toEqual(['a']);
          await insert({ number: 3, emailAddress: 'c' });
        });
        await site.run('ALTER TABLE codes RENAME COLUMN code TO other');
        expect(await check('a')).toBe('RuleDefinitionError');
        await site.run('ALTER TABLE codes RENAME COLUMN other TO code');
        expect(await check('a')).toEqual(['a']);
        await site.run('DROP TABLE codes', 'CREATE TABLE codes (code int)', 'INSERT INTO codes VALUES (1)');
        expect(await check(1, 2)).toEqual([1]);
        await site.run('DROP TABLE codes');
        expect(await check(1)).toBe('RuleDefinitionError');
      });

      it('obeys an index on lower(), within a minute of its making', async () => {
        const type = engine === 'mariadb' ? 'varchar(20) COLLATE utf8mb4_bin' : 'text';
        await site.run(`CREATE TABLE logins (name ${type})`, "INSERT INTO logins VALUES ('Root')");
        const check = () => passing('unique:logins,name', ['Root', 'ROOT', 'other']);
        expect(await check()).toEqual(['ROOT', 'other']);
        await site.run(
          engine === 'mariadb'
            ? `ALTER TABLE logins ADD folded ${type} AS (lower(name)) STORED UNIQUE`
            : 'CREATE UNIQUE INDEX folded ON logins (lower(name))',
        );
        aMinuteLater();
        expect(await check()).toEqual(['other']);
        for (const name of ['ROOT', 'other'])
          expect(await passing('unique:logins,name', [name])).toHaveLength(Number(name === 'other'));
      });
    });

    describe('failed writes', () => {
      async function start(handler: (member: Member) => PromiseLike<unknown>) {
        class SignUp {
          rules() {
            return {
              number: 'integer',
              org: 'integer',
              age: 'integer',
              emailAddress: ['required', Rule.unique(members, 'mail')],
            };
          }

          constraints() {
            return {
              fk_org: { field: 'org', message: 'No such org.' },
              ck_age: { field: 'age', message: 'Too young.' },
            };
          }
        }
        @Controller()
        class SignUps {
          @Post()
          @ValidateRequest(SignUp)
          async store(@Body() member: Member) {
            await handler(member);
          }
        }
        const { app, post } = await serve({
          imports: [RuleBaseModule.forRoot({ database: orm.database })],
          controllers: [SignUps],
        });
        onTestFinished(() => app.close());
        return async (changes: Partial<Member> = {}) => {
          const { status, body } = await post('/', {
            number: 3,
            emailAddress: 'new@example.com',
            ...changes,
          });
          return [status, ...Object.keys(body?.errors ?? {})].join(' ');
        };
      }

      it('gives 50 racing sign-ups one 201 and forty-nine 422s', async () => {
        let [passed, release] = [0, () => {}];
        const allPassed = new Promise<void>((resolve) => (release = resolve));
        const post = await start(async (member) => {
          if (++passed === 50) release();
          await allPassed;
          await orm.insert(member);
        });
        const outcomes = await Promise.all(Array.from({ length: 50 }, (_, at) => post({ number: 10 + at })));
        expect(outcomes.sort()).toEqual(['201', ...Array(49).fill('422 emailAddress')]);
      });

      it('knows a race that was lost in a transaction, and wrapped by the app', async () => {
        const post = await start(async (member) => {
          await orm.insert({ ...member, number: 9 });
          try {
            await orm.transaction(async ({ insert }) => void (await insert(member)));
          } catch (cause) {
            throw new Error('Not saved.', { cause });
          }
        });
        expect(await post()).toBe('422 emailAddress');
      });

      it('blames no field for a duplicate that the request did not cause', async () => {
        expect(
          await (
            await start((member) => orm.insert({ ...member, emailAddress: KIM.emailAddress }))
          )(),
        ).toBe('500');
        expect(await (await start(orm.insert))({ number: 1 })).toBe('500');
      });

      it('maps constraints by name', async () => {
        const post = await start(orm.insert);
        expect(await post({ age: -1 })).toBe('422 age');
        expect(await post({ org: 9 })).toBe('422 org');
        expect(await post({ org: 7, age: 1 })).toBe('201');
      });
    });
  },
);
