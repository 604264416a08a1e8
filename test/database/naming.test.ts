import {
  ChildEntity,
  Column,
  DataSource,
  Entity,
  EntitySchema,
  JoinColumn,
  ManyToOne,
  PrimaryColumn,
  TableInheritance,
  ViewColumn,
  ViewEntity,
} from 'typeorm';
import { beforeAll, describe, expect, it } from 'vitest';
import { compile, Rule, RuleDefinitionError, type RuleSet } from '../../lib/core.js';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { engines, Sandbox } from './engines.js';

class Contact {
  @Column('varchar', { transformer: { to: (text: string) => text.toLowerCase(), from: (text) => text } })
  email!: string;
}

@Entity('teams')
class Team {
  @PrimaryColumn('int', { name: 'team_no' }) number!: number;
}

@Entity('members')
@TableInheritance({ column: { type: 'varchar', name: 'kind' } })
class Member {
  @PrimaryColumn('int') id!: number;
  @Column('varchar', { name: 'nick_name' }) nickName!: string;
  @Column(() => Contact) contact!: Contact;
  @ManyToOne(() => Team) @JoinColumn({ name: 'team_id' }) team!: Team;
}

@ChildEntity()
class Coach extends Member {}

@ViewEntity('roster', { expression: 'SELECT id FROM members' })
class Roster {
  @ViewColumn() id!: number;
}

const Tag = new EntitySchema({
  name: 'Tag',
  tableName: 'tags',
  columns: { id: { type: 'int', primary: true } },
});

@Entity('invoices')
class Invoice {
  @PrimaryColumn('int') id!: number;
}

describe.each(engines)('tables and columns on %s', (engine) => {
  const box = new Sandbox(engine, [Team, Member, Coach, Roster, Tag]);
  const other = new Sandbox(engine, [Invoice]);

  beforeAll(async () => {
    await box.run(
      'INSERT INTO teams VALUES (7)',
      'INSERT INTO tags VALUES (7)',
      `INSERT INTO members (id, nick_name, "contactEmail", team_id, kind)
       VALUES (1, 'ace', 'one@example.com', 7, 'Member'), (2, 'boss', 'two@example.com', 7, 'Coach')`,
      'CREATE TABLE legacy (code int)',
      'INSERT INTO legacy VALUES (7)',
    );
    await other.run('INSERT INTO invoices VALUES (8)');
  });

  it.each([
    ['a class and a property', Rule.exists(Member, 'nickName'), 'ace'],
    ['a class and a column', Rule.exists(Member, 'nick_name'), 'ace'],
    ['a table and a property', 'exists:members,nickName', 'ace'],
    ["an entity's name", 'exists:Member,nick_name', 'ace'],
    ['padded names', 'exists: members , nick_name ', 'ace'],
    [
      'an embedded property, through its transformer',
      Rule.exists(Member, 'contact.email'),
      'ONE@example.com',
    ],
    ['a relation', Rule.exists(Member, 'team'), 7],
    ['an entity schema', Rule.exists(Tag, 'id'), 7],
    ['a view', Rule.exists(Roster, 'id'), 2],
    ['a child entity', Rule.exists(Coach, 'id'), 2],
    ['a table with no entity', Rule.exists('legacy', 'code'), 7],
    ['the primary key, for the items of a list', Rule.exists(Team), 7],
  ])('takes %s', async (_, rule, value) => {
    expect(await box.passing(rule, [value, 9, '2x'])).toEqual([value]);
  });

  it('keeps exists to the records of a child entity, but not unique', async () => {
    expect(await box.passing(Rule.exists(Coach, 'id'), [1, 2])).toEqual([2]);
    expect(await box.passing(Rule.unique(Coach, 'id'), [1, 2, 3])).toEqual([3]);
  });

  it("guesses the column from the field's name", async () => {
    const rules = { nickName: 'unique:members', 'rows.*.code': 'exists:legacy,NULL' };
    expect(await box.failures(rules, { nickName: 'ace', rows: [{ code: 7 }, { code: 8 }] })).toEqual([
      'nickName:unique',
      'rows.1.code:exists',
    ]);
  });

  it('takes a schema', async () => {
    const { schema } = other;
    if (engine === 'sqlite') {
      await box.run(`ATTACH ':memory:' AS ${schema}`, `CREATE TABLE ${schema}.invoices AS SELECT 8 AS id`);
    }
    expect(await box.passing(`exists:${schema}.invoices,id`, [7, 8])).toEqual([8]);
    const database = new TypeOrmDatabase({ shop: box.dataSource });
    expect(await box.passing(`exists:shop.${schema}.invoices,id`, [7, 8], { database })).toEqual([8]);
  });

  it.runIf(engine === 'postgres')("looks first in the data source's own schema", async () => {
    const dataSource = await new DataSource({ ...box.options, schema: other.schema } as never).initialize();
    const found = await box.passing('exists:invoices,id', [7, 8], {
      database: new TypeOrmDatabase(dataSource),
    });
    await dataSource.destroy();
    expect(found).toEqual([8]);
  });

  it('takes a named data source, and finds that of an entity', async () => {
    const database = new TypeOrmDatabase({ default: box.dataSource, billing: other.dataSource });
    expect(await box.passing('exists:billing.invoices,id', [7, 8], { database })).toEqual([8]);
    expect(await box.passing(Rule.exists(Invoice, 'id'), [7, 8], { database })).toEqual([8]);
    expect(await box.passing('exists:tags,id', [7, 8], { database })).toEqual([7]);
  });

  it.each<[RuleSet, RegExp]>([
    [{ a: 'exists:members,nickname_' }, /"a".*Member has no column "nickname_".*nickName/],
    [{ a: Rule.exists(Member, 'id').where('tema', 1) }, /no column "tema"/],
    [{ a: 'unique:members,id,1,uid' }, /no column "uid"/],
    [{ a: Rule.exists(Member, 'id').withoutTrashed() }, /no column "deleted_at"/],
    [{ a: Rule.exists(Invoice, 'id') }, /no data source has the entity Invoice/],
    [{ a: Rule.exists(undefined as never) }, /needs a table/],
  ])('refuses a wrong name when it compiles: %#', (rules, message) => {
    expect(() => compile(rules, { database: box.database })).toThrow(message);
  });

  it('refuses a wrong name with no entity when it is first used, until a migration makes it right', async () => {
    const check = () => box.passing('exists:later,b', [1, 2]);
    await expect(check()).rejects.toThrow(RuleDefinitionError);
    await box.run('CREATE TABLE later (a int)');
    await expect(check()).rejects.toThrow(/no column "b"/);
    await box.run('ALTER TABLE later ADD b int', 'INSERT INTO later VALUES (1, 2)');
    expect(await check()).toEqual([2]);
  });

  it('quotes identifiers and binds values', async () => {
    const [table, column] = ['odd "table" `x`; --', "it's $1 :a ?"];
    const { driver } = box.dataSource;
    const quoted = engine === 'mariadb' ? '`odd "table" ``x``; --`' : '"odd ""table"" `x`; --"';
    const value = "'); DROP TABLE tags; -- \\";
    await box.dataSource.query(`CREATE TABLE ${quoted} (${driver.escape(column)} varchar(99))`);
    await box.dataSource.query(`INSERT INTO ${quoted} VALUES (${driver.createParameter('', 0)})`, [value]);
    const rule = Rule.exists(table, column).whereNot(column, "' OR 'DROP' = 'DROP");
    const queries = await box.queriesOf(async () => {
      expect(await box.passing(rule, [value, "' OR '1' = '1", '"', '{}', 'NULL', '?'])).toEqual([value]);
    });
    expect(queries.map(({ sql }) => sql).join()).not.toContain('DROP');
    await expect(box.passing(Rule.exists('tags; DROP TABLE tags', 'id'), [7])).rejects.toThrow(/no table/);
    expect(await box.passing('exists:tags,id', [7])).toEqual([7]);
  });
});
