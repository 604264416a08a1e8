import { Inject, Injectable, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ClsPluginTransactional, Transactional, TransactionHost } from '@nestjs-cls/transactional';
import { TransactionalAdapterTypeOrm } from '@nestjs-cls/transactional-adapter-typeorm';
import { ClsModule } from 'nestjs-cls';
import { DataSource } from 'typeorm';
import { describe, expect, it, onTestFinished } from 'vitest';
import { RuleBaseModule, ValidatorService } from '../../lib/index.js';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { serve } from './apps.js';
import { engines, Sandbox } from './engines.js';

type Host = TransactionHost<TransactionalAdapterTypeOrm>;

const RULES = { team: 'exists:teams,id' };
const POOL = 10;

@Injectable()
class Teams {
  constructor(
    @Inject(TransactionHost) private readonly txHost: Host,
    @Inject(ValidatorService) private readonly validator: ValidatorService,
  ) {}

  @Transactional()
  async found(team: number, beforeCheck: () => Promise<void>) {
    await this.txHost.tx.query(`INSERT INTO teams VALUES (${team})`);
    await beforeCheck();
    return (await this.validator.validate({ team }, RULES)).valid;
  }
}

describe.each(engines)('with nestjs-cls on %s', (engine) => {
  const box = new Sandbox(engine);

  it("a check sees its transaction's writes, and does not wait for a pool that transactions have used up", async () => {
    await box.run('CREATE TABLE teams (id int PRIMARY KEY)');
    const adapter = new TransactionalAdapterTypeOrm({ dataSourceToken: DataSource });
    @Module({
      imports: [
        TypeOrmModule.forRoot({ ...box.options, poolSize: POOL } as never),
        ClsModule.forRoot({ plugins: [new ClsPluginTransactional({ imports: [TypeOrmModule], adapter })] }),
        RuleBaseModule.forRootAsync({
          inject: [TransactionHost],
          useFactory: (txHost: Host) => ({ database: () => new TypeOrmDatabase(txHost.tx) }),
        }),
      ],
      providers: [Teams],
    })
    class App {}
    const { app } = await serve({ imports: [App] });
    onTestFinished(() => app.close());
    // SQLite has one connection, and no table of the sandbox's.
    if (engine === 'sqlite') await app.get(DataSource).query('CREATE TABLE teams (id int PRIMARY KEY)');
    const count = engine === 'sqlite' ? 1 : POOL;

    let [open, release] = [0, () => {}];
    const allOpen = new Promise<void>((resolve) => (release = resolve));
    const checks = Array.from({ length: count }, (_, team) =>
      app.get(Teams).found(team, async () => {
        open++;
        await allOpen;
      }),
    );
    await expect.poll(() => open, { timeout: 30_000 }).toBe(count);
    // This one is the first to need the catalogue, and gets no connection until a transaction ends.
    const outside = app.get(ValidatorService).validate({ team: 99 }, RULES);
    await new Promise(setImmediate);
    release();
    expect(await Promise.all(checks)).toEqual(Array(count).fill(true));
    expect((await outside).valid).toBe(false);
  });
});
