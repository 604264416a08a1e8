import { DataSource } from 'typeorm';
import { describe, expect, it } from 'vitest';
import { compile, RuleDefinitionError } from '../../lib/core.js';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { databaseFrom, databaseOf } from '../../lib/database/typeorm/discover.js';
import { Sandbox } from './engines.js';

describe('data sources', () => {
  const [one, two] = [new Sandbox('sqlite'), new Sandbox('sqlite')];

  it('are found by their tokens', async () => {
    await one.run('CREATE TABLE t AS SELECT 1 AS id');
    await two.run('CREATE TABLE t AS SELECT 2 AS id');
    const ids = (table: string, ...providers: [unknown, unknown][]) =>
      one.passing(`exists:${table},id`, [1, 2], { database: databaseFrom(providers) });

    expect(await ids('t', ['oldDataSource', two.dataSource], [DataSource, one.dataSource])).toEqual([1]);
    expect(await ids('old.t', ['oldDataSource', two.dataSource], [DataSource, one.dataSource])).toEqual([2]);
    expect(await ids('t', ['DATA_SOURCE', two.dataSource], ['other', null])).toEqual([2]);
    expect(await ids('t', ['oldDataSource', two.dataSource])).toEqual([2]);
    await expect(ids('t', ['A', one.dataSource], ['B', two.dataSource])).rejects.toThrow(
      /no data source is the default/,
    );
    expect(databaseFrom([['manager', one.dataSource.manager]])).toBeUndefined();
  });

  it('keep their names beside a manager', async () => {
    await one.run('CREATE TABLE u AS SELECT 1 AS id');
    await two.run('CREATE TABLE u AS SELECT 2 AS id');
    const base = new TypeOrmDatabase({ default: one.dataSource, old: two.dataSource });
    const database = databaseOf(two.dataSource.manager, base);
    expect(await one.passing('exists:u,id', [1, 2], { database })).toEqual([1]);
    expect(await one.passing('exists:old.u,id', [1, 2], { database })).toEqual([2]);
  });

  it('are asked through the `find` of a subclass', async () => {
    class Agreeable extends TypeOrmDatabase {
      override find = async () => [true];
    }
    expect(await one.passing('exists:nowhere,id', [1], { database: new Agreeable(one.dataSource) })).toEqual([
      1,
    ]);
  });

  it('must be of a driver that is known', async () => {
    const database = new TypeOrmDatabase(new DataSource({ type: 'cockroachdb', timeTravelQueries: false }));
    await expect(one.passing('exists:t,id', [1], { database })).rejects.toThrow(/not with "cockroachdb"/);
  });
});

it.each([undefined, {}, { default: {} }])('refuses %j for a data source', (given) => {
  expect(() => new TypeOrmDatabase(given as never)).toThrow(RuleDefinitionError);
});

it('gives no verdict without a database, or with one that skips a row', async () => {
  const schema = compile({ id: 'unique:t,id' });
  await expect(schema.validate({ id: 1 })).rejects.toThrow(/"id".*needs a database/);
  await expect(schema.validate({ id: 1 }, { database: { find: async () => [] } })).rejects.toThrow(
    /each row/,
  );
});
