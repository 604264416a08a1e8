import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { Mongoose, Schema } from 'mongoose';
import { expect, it } from 'vitest';
import { compile } from '../../lib/core.js';
import { MongooseDatabase } from '../../lib/mongoose.js';
import { open } from './server.js';

const rules = { a: 'exists:users,email', b: 'unique:users,email' };
const input = { a: 'kim', b: 'kim' };
const user = () => new Schema({ email: { type: String, unique: true } });

it('sees the writes of the transaction whose session it has', async () => {
  const { connection, model, failing } = await open();
  const User = await model('User', user());
  await connection.transaction(async (session) => {
    const database = new MongooseDatabase(connection, { session });
    expect(await failing(rules, input, { database })).toEqual(['a']);
    await User.create([{ email: 'kim' }], { session });
    expect(await failing(rules, input, { database })).toEqual(['b']);
    expect(await failing(rules, input)).toEqual(['a']);
    expect(await failing({ id: 'exists:users' }, { id: 'no id' }, { database })).toEqual(['id']);
  });
  expect(await User.countDocuments()).toBe(1);
});

it('follows transactionAsyncLocalStorage', async () => {
  const { connection, model, failing } = await open({ transactionAsyncLocalStorage: true });
  const User = await model('User', user());
  await connection.transaction(async () => {
    await User.create({ email: 'kim' });
    expect(await failing(rules, input)).toEqual(['b']);
  });
});

it('gives an error and no verdict when the server is down', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  const connection = new Mongoose().createConnection(`mongodb://127.0.0.1:${port}/none`, {
    serverSelectionTimeoutMS: 200,
    autoCreate: false,
    autoIndex: false,
  });
  connection.model('User', user());
  for (const value of Object.values(rules)) {
    const schema = compile({ value }, { database: new MongooseDatabase(connection) });
    await expect(schema.validate({ value: 'kim' })).rejects.toThrow(/ECONNREFUSED/);
  }
  await connection.close();
});
