import { ConflictException, InternalServerErrorException } from '@nestjs/common';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { compile, Rule, type RuleSet } from '../../lib/core.js';
import { type Constraints, explainViolation } from '../../lib/database/constraint-errors.js';
import { canBeViolated as mayViolate } from '../../lib/request/rules/database.js';
import type { CompiledSchema } from '../../lib/validator/schema.js';
import { engines, isLocal, Sandbox } from './engines.js';

const compiled = (...args: Parameters<typeof compile>) => compile(...args) as unknown as CompiledSchema;

const to = (field: string) => ({ field, message: 'No.' });

describe.each(engines)('a failed write on %s', (engine) => {
  const box = new Sandbox(engine);

  beforeAll(() =>
    box.run(
      `CREATE TABLE people (id int PRIMARY KEY, email varchar(50) UNIQUE, phone varchar(50), team int, seat int,
         CONSTRAINT one_phone UNIQUE (phone), CONSTRAINT one_seat UNIQUE (team, seat))`,
      'CREATE TABLE guests (id int PRIMARY KEY, email varchar(50) UNIQUE)',
      `CREATE TABLE visits (id int PRIMARY KEY, note varchar(50), host int, guest int, hours int,
         CONSTRAINT visit_hours CHECK (hours > 0),
         CONSTRAINT visit_host FOREIGN KEY (host) REFERENCES people (id),
         CONSTRAINT visit_guest FOREIGN KEY (guest) REFERENCES guests (id))`,
    ),
  );

  beforeEach(() =>
    box.run(
      ...['visits', 'people', 'guests'].map((table) => `DELETE FROM ${table}`),
      `INSERT INTO people VALUES (1, 'one', '555', 1, 1)`,
      `INSERT INTO guests VALUES (1, 'one')`,
      `INSERT INTO visits VALUES (1, '', 1, 1, 1)`,
    ),
  );

  async function explain(
    write: string | Promise<unknown>,
    rules: RuleSet,
    input: unknown,
    constraints?: Constraints,
  ) {
    const error = await (typeof write === 'string' ? box.run(write) : write).then(
      () => expect.fail('The write succeeded.'),
      (error: unknown) => error,
    );
    const schema = compiled(rules, { database: box.database });
    const errors = await explainViolation(error, { schema, input, constraints });
    return errors?.issues.map(({ path, rule }) => `${path}:${rule}`);
  }

  const both = { email: 'unique:people', phone: 'unique:people' };

  it('blames the field whose index broke', async () => {
    const write = `INSERT INTO people (id, email, phone) VALUES (2, 'two', '555')`;
    expect(await explain(write, both, { email: 'two', phone: '555' })).toEqual(['phone:unique']);
  });

  it('blames the field of a composite index, on an update', async () => {
    await box.run('INSERT INTO people (id, team, seat) VALUES (2, 1, 2)');
    const rules = { seat: Rule.unique('people').whereField('team', 'team').ignore(2) };
    const write = 'UPDATE people SET seat = 1 WHERE id = 2';
    expect(await explain(write, rules, { team: 1, seat: 1 })).toEqual(['seat:unique']);
  });

  it('blames the row that lost', async () => {
    const write = `INSERT INTO people (id, email) VALUES (2, 'two'), (3, 'one')`;
    expect(await explain(write, { '*': 'unique:people,email' }, ['two', 'one'])).toEqual(['1:unique']);
  });

  it('blames the rows of a request that clash with each other', async () => {
    const write = `INSERT INTO people (id, email) VALUES (2, 'x'), (3, 'y'), (4, 'x')`;
    expect(await explain(write, { '*': 'unique:people,email' }, ['x', 'y', 'x'])).toEqual([
      '0:unique',
      '2:unique',
    ]);
  });

  it('is not misled by a value that looks like part of the error', async () => {
    const email = "' for key 'one_phone)=(";
    const insert = (id: number) =>
      `INSERT INTO people (id, email) VALUES (${id}, '${email.replaceAll("'", "''")}')`;
    await box.run(insert(2));
    expect(await explain(insert(3), both, { email, phone: '555' }, { one_phone: to('x') })).toEqual([
      'email:unique',
    ]);
  });

  it.runIf(engine !== 'mariadb')('blames the field behind an index on an expression', async () => {
    await box.run('CREATE TABLE logins (name text)', 'CREATE UNIQUE INDEX caseless ON logins (lower(name))');
    await box.run(`INSERT INTO logins VALUES ('ROOT')`);
    const write = `INSERT INTO logins VALUES ('Root')`;
    expect(await explain(write, { name: 'unique:logins' }, { name: 'Root' })).toEqual(['name:unique']);
  });

  it('blames the field that the handler folded before it wrote', async () => {
    const write = `INSERT INTO people (id, email) VALUES (2, 'one')`;
    expect(await explain(write, both, { email: ' ONE' })).toEqual(['email:unique']);
  });

  it('blames a value that is too long for the error to quote', async () => {
    const insert = `INSERT INTO links VALUES ('${'é🍵-'.repeat(50)}')`;
    await box.run('CREATE TABLE links (url varchar(200) UNIQUE)', insert);
    expect(await explain(insert, { url: 'unique:links' }, { url: 'é🍵-'.repeat(50) })).toEqual([
      'url:unique',
    ]);
  });

  it("does not blame a free value for the handler's own duplicate", async () => {
    const write = `INSERT INTO people (id, email) VALUES (2, 'free'), (3, 'one')`;
    expect(await explain(write, both, { email: 'free' })).toBeUndefined();
    await box.run('UPDATE people SET seat = 5');
    const seat = Rule.unique('people').where('team', 1);
    expect(
      await explain('INSERT INTO people (id, team, seat) VALUES (2, 1, 5)', { seat }, { seat: 1 }),
    ).toBeUndefined();
  });

  it.runIf(engine !== 'sqlite')('does not blame a value that the handler did store', async () => {
    await box.run(`INSERT INTO people (id, email) VALUES (2, 'stored')`);
    const write = `INSERT INTO people (id, email) VALUES (3, 'one')`;
    expect(await explain(write, both, { email: 'stored' })).toBeUndefined();
  });

  it("looks inside a wrapped error, unless that is the app's own answer", async () => {
    const wrapped = (wrap: (cause: unknown) => Error) => {
      const write = box.run(`INSERT INTO people (id, email) VALUES (2, 'one')`);
      return explain(
        write.catch((cause) => Promise.reject(wrap(cause))),
        both,
        { email: 'one' },
      );
    };
    const twice = (cause: unknown) =>
      new InternalServerErrorException('No.', { cause: new Error('No.', { cause }) });
    expect(await wrapped(twice)).toEqual(['email:unique']);
    expect(await wrapped((cause) => new ConflictException('Taken.', { cause }))).toBeUndefined();
  });

  it.each([
    ['an index that no rule names', `INSERT INTO people (id, email) VALUES (1, 'two')`],
    ['the same column of another table', `INSERT INTO guests VALUES (2, 'one')`],
    ['an unmapped check', 'UPDATE visits SET hours = 0'],
    ['an unmapped foreign key', 'UPDATE visits SET guest = 9'],
    ['any other error', 'INSERT INTO nowhere VALUES (1)'],
  ])('lets %s through', async (_, write) => {
    expect(await explain(write, both, { email: 'one' }, { visit_host: to('host') })).toBeUndefined();
  });

  it.each([
    ['visit_hours', 'UPDATE visits SET hours = 0'],
    ['visit_host', `INSERT INTO visits (id, note, host, guest) VALUES (2, 'a, (b', 9, 1)`],
    ['visit_guest', 'INSERT INTO visits (id, host, guest) VALUES (2, 1, 1), (3, NULL, 9)'],
    ['visit_guest', `UPDATE visits SET note = 'WHERE', guest = 9 WHERE id = 1`],
    ['visit_host', 'DELETE FROM people WHERE id = 1'],
    ['one_seat', 'INSERT INTO people (id, team, seat) VALUES (2, 1, 1)'],
  ])('maps %s for %s', async (name, write) => {
    const names = ['visit_hours', 'visit_host', 'visit_guest', 'one_seat', 'one_phone'];
    const constraints = Object.fromEntries(names.map((each) => [each, to(each)]));
    expect(await explain(write, {}, {}, constraints)).toEqual([`${name}:constraint`]);
  });

  it('tells foreign keys apart by their bound values', async () => {
    const sql = `INSERT INTO visits (id, note, host, guest) VALUES (2, '?', ${engine === 'postgres' ? '$1, $2' : '?, ?'})`;
    const constraints = { visit_host: to('host'), visit_guest: to('guest') };
    expect(await explain(box.dataSource.query(sql, [1, 9]), {}, {}, constraints)).toEqual([
      'guest:constraint',
    ]);
    expect(await explain(box.dataSource.query(sql, [9, 1]), {}, {}, constraints)).toEqual([
      'host:constraint',
    ]);
  });

  it.runIf(engine !== 'sqlite')('takes a deadlock over a unique value for the race that it is', async () => {
    const runners = [box.dataSource.createQueryRunner(), box.dataSource.createQueryRunner()];
    const emails = ['left', 'right'];
    const insert = (side: number, id: number, email: string) =>
      runners[side].query(`INSERT INTO people (id, email) VALUES (${id}, '${email}')`);
    for (const side of [0, 1]) {
      await runners[side].startTransaction();
      await insert(side, 10 + side, emails[side]);
    }
    const outcomes = await Promise.allSettled(
      runners.map(async (runner, side) => {
        const deadlock = await insert(side, 20 + side, emails[1 - side]).then(
          () => undefined,
          (error: Error) => error,
        );
        await (deadlock ? runner.rollbackTransaction() : runner.commitTransaction());
        await runner.release();
        if (deadlock) throw deadlock;
      }),
    );
    const [lost] = outcomes.filter((outcome) => outcome.status === 'rejected');
    expect(lost.reason.message).toMatch(/deadlock/i);
    expect(await explain(Promise.reject(lost.reason), both, { email: 'left' })).toEqual(['email:unique']);
    expect(await explain(Promise.reject(lost.reason), both, { email: 'free' })).toBeUndefined();
  });
});

it.runIf(isLocal)('knows which schemas a write can violate', () => {
  expect(mayViolate(compiled({ 'rows.*.sku': 'unique:items,sku' }))).toBe(true);
  expect(mayViolate(compiled({ '*': Rule.forEach(() => 'unique:items,sku') }))).toBe(true);
  expect(mayViolate(compiled({ 'rows.*.sku': 'exists:items,sku' }))).toBe(false);
});
