import { randomUUID } from 'node:crypto';
import { Mongoose, type Schema } from 'mongoose';
import { afterAll } from 'vitest';
import { MongooseDatabase } from '../../lib/mongoose.js';
import { compile } from '../../lib/validator/compile.js';

const closers: (() => Promise<unknown>)[] = [];

afterAll(() => Promise.all(closers.splice(0).map((close) => close())));

export const URL = process.env.MONGODB_URL!;

export const CASELESS = { locale: 'en', strength: 2 };

export const newName = () => `rulebase_${randomUUID().slice(0, 8)}`;

/** A database of its own, with these global options of Mongoose. It is dropped when the test file ends. */
export async function open(settings = {}) {
  const mongoose = new Mongoose();
  mongoose.set(settings);
  const connection = await mongoose
    .createConnection(URL, { dbName: newName(), monitorCommands: true })
    .asPromise();
  closers.push(() => connection.dropDatabase().finally(() => connection.close()));
  const commands: string[] = [];
  connection.getClient().on('commandStarted', ({ commandName }) => commands.push(commandName));
  const database = new MongooseDatabase(connection);

  async function model(name: string, schema: Schema, documents: object[] = []) {
    const made = connection.model(name, schema);
    await made.init();
    await made.insertMany(documents);
    return made;
  }

  /** The paths that fail. */
  async function failing(rules, input, options = {}) {
    const { errors } = await compile(rules, { database, ...options }).validate(input);
    return errors?.issues.map(({ path }) => path) ?? [];
  }

  /** The values that pass. It asks for all in one batch and for each alone, and the two must agree. */
  async function passing(rule, values: unknown[], options = {}) {
    const failed = await failing({ 'all.*': rule }, { all: values }, options);
    const together = values.filter((_, at) => !failed.includes(`all.${at}`));
    for (const value of values) {
      const passes = (await failing({ value: rule }, { value }, options)).length === 0;
      if (passes !== together.includes(value))
        throw new Error(`A batch disagrees on ${JSON.stringify(value)}.`);
    }
    return together;
  }

  const count = (name: string) => commands.filter((each) => each === name).length;
  return { mongoose, connection, database, commands, count, model, failing, passing };
}
