import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Inject, Post } from '@nestjs/common';
import { getConnectionToken, MongooseModule } from '@nestjs/mongoose';
import { type Connection, Schema } from 'mongoose';
import { describe, expect, it, onTestFinished } from 'vitest';
import { explainViolation } from '../../lib/database/constraint-errors.js';
import { Rule, RuleBaseModule, rules, Validated, ValidateRequest } from '../../lib/index.js';
import { MongooseDatabase } from '../../lib/mongoose.js';
import { Engine } from '../../lib/validator/engine.js';
import { ADAPTERS, failed, start } from '../e2e/app.js';
import { CASELESS, newName, open, URL } from './server.js';

const RACERS = 50;

const userSchema = () =>
  new Schema({
    email: { type: String, unique: true },
    handle: String,
    slug: { type: String, unique: true, sparse: true },
  }).index({ handle: 1 }, { unique: true, collation: CASELESS, name: 'one handle', sparse: true });

class SignUp {
  rules() {
    return rules({ email: 'required|email|unique:users', handle: 'string|unique:User', title: 'string' });
  }

  constraints() {
    return { slug_1: { field: 'title', message: 'That title is in use.' } };
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  /** No handler writes until `racers` of them have passed their rules. */
  async function serve(racers: number, inTransaction = false) {
    let arrived = 0;
    let release: () => void;
    const gate = new Promise<void>((resolve) => (release = resolve));

    @Controller()
    class Users {
      constructor(@Inject(getConnectionToken()) private readonly connection: Connection) {}

      @Post('users')
      @ValidateRequest(SignUp)
      async create(@Validated() { title, ...user }) {
        if (++arrived === racers) release();
        await gate;
        const write = (session?) =>
          this.connection.models.User.create([{ ...user, slug: title }], { session });
        await (inTransaction ? this.connection.transaction(write) : write());
      }
    }

    const client = await start(adapter, {
      options: null,
      controllers: [Users],
      imports: [
        MongooseModule.forRoot(URL, { dbName: newName() }),
        MongooseModule.forFeature([{ name: 'User', schema: userSchema() }]),
        RuleBaseModule.forRootAsync({
          inject: [getConnectionToken()],
          useFactory: (connection: Connection) => ({ database: new MongooseDatabase(connection) }),
        }),
      ],
    });
    const connection = client.app.get<Connection>(getConnectionToken());
    await connection.models.User.init();
    onTestFinished(async () => void (await connection.dropDatabase()));
    return client;
  }

  it.each([
    ['email', false, () => ({ email: 'kim@example.com' })],
    ['email', true, () => ({ email: 'kim@example.com' })],
    ['handle', false, (n: number) => ({ email: `kim${n}@example.com`, handle: n % 2 ? 'Kim' : 'kim' })],
  ])('one of 50 racers gets the %s (in a transaction: %s)', async (field, inTransaction, body) => {
    const { send } = await serve(RACERS, inTransaction);
    const answers = await Promise.all(Array.from({ length: RACERS }, (_, n) => send('POST /users', body(n))));
    expect(answers.filter(({ status }) => status !== 201).map(failed)).toEqual(
      Array(RACERS - 1).fill([field]),
    );
  });

  it('maps an index by constraints()', async () => {
    const { send } = await serve(1);
    await send('POST /users', { email: 'kim@example.com', title: 'tea' });
    const { status, body } = await send('POST /users', { email: 'noor@example.com', title: 'tea' });
    expect([status, body.errors]).toEqual([422, { title: ['That title is in use.'] }]);
  });
});

describe('a refused write', async () => {
  const { connection, database, model } = await open();
  const User = await model('User', userSchema(), [{ email: 'kim', handle: 'Kim', slug: 'tea' }]);

  async function blamed(set, input, write: () => Promise<unknown>, options = {}) {
    const error = await write().then(
      () => expect.unreachable(),
      (thrown: unknown) => thrown,
    );
    const schema = new Engine({ database, ...options }).compile(set);
    return (await explainViolation(error, { schema, input }))?.issues.map(({ path }) => path);
  }

  it.each([
    [
      'create',
      async (rows) => {
        for (const row of rows) await User.create(row);
      },
    ],
    ['insertMany', (rows) => User.insertMany(rows)],
    ['bulkWrite', (rows) => User.bulkWrite(rows.map((document) => ({ insertOne: { document } })))],
  ])('is blamed on its own row under %s', async (name, write) => {
    const rows = [{ email: `${name}1` }, { email: 'kim' }, { email: `${name}2` }];
    expect(await blamed({ '*.email': 'unique:users,email' }, rows, () => write(rows))).toEqual(['1.email']);
  });

  it('is blamed under an update', async () => {
    const { _id } = await User.create({ email: 'noor' });
    const set = { email: Rule.unique(User, 'email').ignore(_id) };
    for (const write of [
      () => User.findOneAndUpdate({ _id }, { email: 'kim' }),
      () => User.bulkWrite([{ updateOne: { filter: { _id }, update: { email: 'kim' } } }]),
    ])
      expect(await blamed(set, { email: 'kim' }, write)).toEqual(['email']);
  });

  it('is found behind a message of the schema, and at an item of a list', async () => {
    const Post = await model(
      'Post',
      new Schema({
        slug: { type: String, unique: [true, 'Taken.'] },
        tags: { type: [String], unique: true },
      }),
      [{ slug: 'a', tags: ['x'] }],
    );
    const set = { slug: 'unique:posts', 'tags.*': 'unique:posts,tags' };
    for (const [input, path] of [
      [{ slug: 'a', tags: ['y'] }, 'slug'],
      [{ slug: 'b', tags: ['y', 'x'] }, 'tags.1'],
    ] as const)
      expect(await blamed(set, input, () => Post.create(input))).toEqual([path]);
  });

  it('is not blamed on a field that had no part in it', async () => {
    const Other = await model('Other', userSchema(), [{ email: 'jo' }]);
    const writes = [
      () => User.create({ email: 'jo', slug: 'tea' }),
      () => User.create({ email: 'kim' }),
      () => Other.create({ email: 'jo' }),
    ];
    for (const write of writes)
      expect(await blamed({ email: 'unique:users' }, { email: 'jo' }, write)).toBeUndefined();
  });

  it('is blamed where another tenant holds the value', async () => {
    const schema = new Schema({ name: String, tenantId: Number }).index(
      { name: 1 },
      { unique: true, collation: CASELESS },
    );
    const Site = await model('Site', schema, [{ name: 'Tea', tenantId: 1 }]);
    const write = () => Site.create({ name: 'tea', tenantId: 2 });
    expect(
      await blamed({ name: 'unique:sites' }, { name: 'tea' }, write, { scope: { tenantId: () => 2 } }),
    ).toEqual(['name']);
  });

  it('is looked for outside the transaction that it aborted', async () => {
    const session = await connection.startSession();
    session.startTransaction();
    const write = () => User.create([{ email: 'li', handle: 'KIM' }], { session });
    const options = { database: new MongooseDatabase(connection, { session }) };
    expect(await blamed({ handle: 'unique:users' }, { handle: 'KIM' }, write, options)).toEqual(['handle']);
    await session.endSession();
  });

  it('is blamed where an open transaction holds the value, once that commits', async () => {
    const [first, second] = [await connection.startSession(), await connection.startSession()];
    for (const session of [first, second]) session.startTransaction();
    await User.create([{ email: 'ana' }], { session: first });
    const write = () =>
      User.create([{ email: 'ana' }], { session: second }).finally(() => first.commitTransaction());
    expect(await blamed({ email: 'unique:users' }, { email: 'ana' }, write)).toEqual(['email']);
    await Promise.all([first.endSession(), second.endSession()]);
  });
});

it('boots with a scope whose model is registered later than the module', async () => {
  @Controller()
  class Orders {
    @Post('orders')
    @ValidateRequest({ code: 'required|exists:customers' })
    create() {}
  }

  const customer = async () => {
    await sleep(100);
    return new Schema({ code: String, tenantId: Number });
  };
  const { app, send } = await start('express', {
    options: null,
    controllers: [Orders],
    imports: [
      MongooseModule.forRoot(URL, { dbName: newName() }),
      MongooseModule.forFeature([{ name: 'User', schema: userSchema() }]),
      MongooseModule.forFeatureAsync([{ name: 'Customer', useFactory: customer }]),
      RuleBaseModule.forRootAsync({
        inject: [getConnectionToken()],
        useFactory: (connection: Connection) => ({
          database: new MongooseDatabase(connection),
          scope: { tenantId: () => 1 },
        }),
      }),
    ],
  });
  const connection = app.get<Connection>(getConnectionToken());
  onTestFinished(async () => void (await connection.dropDatabase()));
  await connection.models.Customer.create([
    { code: 'a', tenantId: 1 },
    { code: 'b', tenantId: 2 },
  ]);
  expect((await send('POST /orders', { code: 'a' })).status).toBe(201);
  expect(failed(await send('POST /orders', { code: 'b' }))).toEqual(['code']);
});
