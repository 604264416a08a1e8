// Rows as each ORM reads them, with its own numbers, collections and references.
import { BigIntType, EntitySchema as MikroSchema } from '@mikro-orm/core';
import * as drizzleOrm from 'drizzle-orm';
import * as pg from 'drizzle-orm/pg-core';
import { drizzle as overPg } from 'drizzle-orm/node-postgres';
import { DataTypes } from 'sequelize';
import { DataSource, EntitySchema } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Rule, rules, serializer } from '../../../lib/core.js';
import { engines } from '../engines.js';
import { drizzle } from './orms/drizzle.js';
import { connectMikroOrm } from './orms/mikro-orm.js';
import { connectPrisma } from './orms/prisma.js';
import { connectSequelize } from './orms/sequelize.js';
import { Site } from './site.js';

const line = rules({
  id: 'required|integer',
  price: 'required|decimal:2',
  bill: Rule.shape({ id: 'required|integer' }),
});

const bill = rules({
  id: 'required|integer',
  serial: 'required|bigint',
  total: 'required|decimal:2',
  issuedAt: 'required|date',
  note: 'required|nullable|string',
  paid: 'required|boolean',
  lines: ['array', Rule.each({ id: line.id, price: line.price })],
});

const { relations } = drizzleOrm;

const issuedAt = new Date('2026-03-04T05:06:07.000Z');

describe.each(engines)('rows as responses on %s', (engine) => {
  const site = new Site(engine);
  // SQLite's drivers round a larger integer before any ORM sees it.
  const serial = engine === 'sqlite' ? '4503599627370497' : '9007199254740993';
  const fields = { id: 1, serial, total: '1234.5', issuedAt, note: null, paid: true, secret: 'secret' };
  const item = { id: 5, price: '0.1', secret: 'secret' };
  const alone = { id: 1, serial, total: '1234.50', issuedAt: issuedAt.toISOString(), note: null, paid: true };
  const whole = { ...alone, lines: [{ id: 5, price: '0.10' }] };

  beforeAll(() => site.open());
  afterAll(() => site.close());

  /** Each ORM writes its own rows, since each has its own way to store a date. */
  async function newTables() {
    const moment = site.pick({ sqlite: 'datetime', postgres: 'timestamp(3)', mariadb: 'datetime(3)' });
    await site.run(
      'DROP TABLE IF EXISTS bill_lines',
      'DROP TABLE IF EXISTS bills',
      `CREATE TABLE bills (id int PRIMARY KEY, serial bigint, total decimal(12,2), issued_at ${moment},
         note varchar(20), paid boolean, secret varchar(20))`,
      'CREATE TABLE bill_lines (id int PRIMARY KEY, price decimal(12,2), secret varchar(20), bill_id int)',
    );
  }

  /** Twice, since the second row of a class may take generated code. */
  function expectSent(set: object, row: unknown, sent: object) {
    const send = serializer(set);
    expect([send(row), send(row)]).toStrictEqual([sent, sent]);
  }

  const lineWithBill = { id: 5, price: '0.10', bill: { id: 1 } };

  it('from TypeORM', async () => {
    await newTables();
    const [id, secret, money] = [
      { type: 'int', primary: true },
      { type: 'varchar' },
      { type: 'decimal' },
    ] as const;
    const bills = new EntitySchema({
      name: 'bills',
      columns: {
        ...{ id, secret, total: money, serial: { type: 'bigint' }, paid: { type: Boolean } },
        issuedAt: { type: Date, name: 'issued_at' },
        note: { type: 'varchar', nullable: true },
      },
      relations: { lines: { type: 'one-to-many', target: 'bill_lines', inverseSide: 'bill' } },
    });
    const lines = new EntitySchema({
      name: 'bill_lines',
      columns: { id, secret, price: money },
      relations: { bill: { type: 'many-to-one', target: 'bills', joinColumn: { name: 'bill_id' } } },
    });
    const options = site.pick<object>({
      sqlite: { type: 'better-sqlite3', driver: (await import('libsql')).default, database: site.file },
      postgres: { type: 'postgres', installExtensions: false, extra: site.postgres },
      mariadb: { type: 'mariadb', ...site.mariadb, username: site.mariadb.user },
    });
    const source = await new DataSource({ ...options, entities: [bills, lines] }).initialize();
    onTestFinished(() => source.destroy());
    await source.manager.insert(bills, { ...fields });
    await source.manager.insert(lines, { ...item, bill: { id: 1 } });
    expectSent(bill, (await source.manager.find(bills, { relations: { lines: true } }))[0], whole);
    expectSent(bill, (await source.manager.find(bills))[0], alone);
    expectSent(line, (await source.manager.find(lines, { relations: { bill: true } }))[0], lineWithBill);
  });

  it('from Prisma', async () => {
    await newTables();
    const { client, close } = connectPrisma(
      site,
      `model Bill {
        id Int @id
        serial BigInt
        total Decimal
        issuedAt DateTime @map("issued_at")
        note String?
        paid Boolean
        secret String
        lines Line[]
        @@map("bills")
      }
      model Line {
        id Int @id
        price Decimal
        secret String
        billId Int @map("bill_id")
        bill Bill @relation(fields: [billId], references: [id])
        @@map("bill_lines")
      }`,
    );
    onTestFinished(close);
    await client.bill.create({ data: { ...fields, serial: BigInt(serial), lines: { create: item } } });
    const row = await client.bill.findFirst({ include: { lines: true } });
    expect([typeof row.serial, typeof row.total]).toEqual(['bigint', 'object']);
    expectSent(bill, row, whole);
    expectSent({ total: 'numeric' }, row, { total: 1234.5 });
    // A computed field is the getter of a proxy.
    const label = { needs: { id: true }, compute: ({ id }) => `No. ${id}` };
    const extended = await client.$extends({ result: { bill: { label } } }).bill.findFirst();
    expectSent({ ...bill, label: 'required|string' }, extended, { ...alone, label: 'No. 1' });
  });

  // Drizzle 1 declares relations in another way.
  it.runIf(engine === 'postgres' && relations)('from Drizzle, with relations', async () => {
    await newTables();
    const bills = pg.pgTable('bills', {
      id: pg.integer(),
      serial: pg.bigint({ mode: 'bigint' }),
      total: pg.numeric(),
      issuedAt: pg.timestamp('issued_at'),
      note: pg.text(),
      paid: pg.boolean(),
      secret: pg.text(),
    });
    const lines = pg.pgTable('bill_lines', {
      id: pg.integer(),
      price: pg.numeric(),
      secret: pg.text(),
      billId: pg.integer('bill_id'),
    });
    const ofBills = relations(bills, ({ many }) => ({ lines: many(lines) }));
    const ofLines = relations(lines, ({ one }) => ({
      bill: one(bills, { fields: [lines.billId], references: [bills.id] }),
    }));
    const db = overPg({ connection: site.postgres, schema: { bills, lines, ofBills, ofLines } });
    onTestFinished(() => db.$client.end());
    await db.insert(bills).values({ ...fields, serial: BigInt(serial) });
    await db.insert(lines).values({ ...item, billId: 1 });
    expectSent(bill, await db.query.bills.findFirst({ with: { lines: true } }), whole);
    // PostgreSQL counts in a bigint, which its driver gives as text.
    expectSent({ count: 'integer' }, (await db.execute('SELECT count(*) FROM bills')).rows[0], { count: 1 });
  });

  it('from Drizzle', async () => {
    const orm = await drizzle(site);
    onTestFinished(async () => void (await orm.close()));
    await orm.insert({
      number: 1,
      emailAddress: 'secret',
      joinedAt: issuedAt,
      prefs: { dark: true, key: 'secret' },
      active: true,
    });
    const member = {
      number: 'integer',
      nick: 'string',
      joinedAt: 'date',
      'prefs.dark': 'boolean',
      active: 'boolean',
    };
    const row = await orm.load!(1);
    // MariaDB's JSON is text, which Drizzle leaves as it is.
    const prefs = typeof row.prefs === 'string' ? JSON.parse(row.prefs) : row.prefs;
    expectSent(
      member,
      { ...row, prefs },
      { number: 1, joinedAt: alone.issuedAt, prefs: { dark: true }, active: true },
    );
  });

  it('from MikroORM', async () => {
    await newTables();
    const [id, secret, money] = [
      { type: 'integer', primary: true, autoincrement: false },
      { type: 'string' },
      { type: 'decimal', scale: 2 },
    ];
    const bills = new MikroSchema({
      name: 'Bill',
      tableName: 'bills',
      properties: {
        ...{
          id,
          secret,
          total: money,
          serial: { type: new BigIntType('bigint') },
          paid: { type: 'boolean' },
        },
        issuedAt: { type: 'Date' },
        note: { type: 'string', nullable: true },
        lines: { kind: '1:m', entity: () => lines, mappedBy: 'bill' },
      },
    });
    const lines = new MikroSchema({
      name: 'Line',
      tableName: 'bill_lines',
      properties: { id, secret, price: money, bill: { kind: 'm:1', entity: () => bills, ref: true } },
    });
    const orm = await connectMikroOrm(site, [bills, lines]);
    onTestFinished(() => orm.close());
    await orm.em.fork().insert(bills, { ...fields, serial: BigInt(serial) });
    await orm.em.fork().insert(lines, { ...item, bill: 1 });
    const row = await orm.em.fork().findOne(bills, 1, { populate: ['lines'] });
    expect(Array.isArray(row.lines)).toBe(false);
    expectSent(bill, row, whole);
    expectSent(bill, await orm.em.fork().findOne(bills, 1), alone);
    expectSent(line, await orm.em.fork().findOne(lines, 5), lineWithBill);
    const populated = await orm.em.fork().findOne(lines, 5, { populate: ['bill'] });
    expectSent({ bill: Rule.shape(bill) }, populated, { bill: alone });
  });

  it('from Sequelize', async () => {
    await newTables();
    const orm = connectSequelize(site);
    onTestFinished(() => orm.close());
    const id = () => ({ type: DataTypes.INTEGER, primaryKey: true });
    const { STRING: secret, BIGINT, DATE, BOOLEAN, DECIMAL } = DataTypes;
    const options = { timestamps: false, underscored: true };
    const bills = orm.define(
      'bill',
      {
        id: id(),
        secret,
        serial: BIGINT,
        total: DECIMAL(12, 2),
        issuedAt: DATE(3),
        note: secret,
        paid: BOOLEAN,
      },
      { ...options, tableName: 'bills' },
    );
    const lines = orm.define(
      'line',
      { id: id(), secret, price: DECIMAL(12, 2) },
      { ...options, tableName: 'bill_lines' },
    );
    bills.hasMany(lines);
    await bills.create(fields);
    await lines.create({ ...item, billId: 1 });
    expectSent(bill, await bills.findByPk(1, { include: lines }), whole);
    // A computed attribute has no getter, and shows only in toJSON().
    const counted = await bills.findOne({ attributes: [[orm.fn('count', orm.col('id')), 'bills']] });
    expectSent({ bills: 'required|integer' }, counted, { bills: 1 });
  });
});
