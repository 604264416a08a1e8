import { Body, Controller, Headers, Post, Scope } from '@nestjs/common';
import { DataSource, EntitySchema } from 'typeorm';
import { describe, expect, it, onTestFinished } from 'vitest';
import { type RequestContext, Rule, RuleBaseModule, RulesPipe, ValidateRequest } from '../../lib/index.js';
import { serve } from './apps.js';
import { engines, Sandbox } from './engines.js';

const User = new EntitySchema({
  name: 'User',
  tableName: 'users',
  columns: { badge: { type: 'varchar', primary: true }, email: { type: 'varchar', unique: true } },
});

describe.each(engines)('a database per tenant on %s', (engine) => {
  const tenants: Record<string, Sandbox> = { a: new Sandbox(engine, [User]), b: new Sandbox(engine, [User]) };
  const rules = { email: Rule.unique(User, 'email').ignore({ badge: 'me' }) };

  /** A rival stores the same address between the check and the write. */
  async function loseRace(tenant: string, email: string) {
    for (const badge of ['1', '2'])
      await tenants[tenant].dataSource.manager.insert(User, { badge: email + badge, email });
  }

  @Controller()
  class Users {
    @Post('look')
    @ValidateRequest(rules)
    look() {}

    @Post('decorated')
    @ValidateRequest(rules)
    decorated(@Headers('x-tenant') tenant: string, @Body() { email }: { email: string }) {
      return loseRace(tenant, email);
    }

    @Post('piped')
    piped(@Headers('x-tenant') tenant: string, @Body(new RulesPipe(rules)) { email }: { email: string }) {
      return loseRace(tenant, email);
    }
  }

  async function start() {
    const database = async ({ headers }: RequestContext) => tenants[String(headers['x-tenant'])]?.database;
    const { app, post } = await serve({
      imports: [RuleBaseModule.forRoot({ database })],
      controllers: [Users],
    });
    onTestFinished(() => app.close());
    return async (path: string, tenant: string, email: string) => {
      const { status, body } = await post(path, { email }, { 'x-tenant': tenant });
      return [status, ...Object.keys(body?.errors ?? {})].join(' ');
    };
  }

  it("asks the request's own, with its models", async () => {
    await tenants.a.dataSource.manager.insert(User, [
      { badge: 'me', email: 'mine' },
      { badge: 'k', email: 'kim' },
    ]);
    const post = await start();
    const asked = [
      ['a', 'kim'],
      ['b', 'kim'],
      ['a', 'mine'],
      ['none', 'kim'],
    ];
    expect(await Promise.all(asked.map(([tenant, email]) => post('/look', tenant, email)))).toEqual([
      '422 email',
      '201',
      '201',
      '500',
    ]);
  });

  it.each(['/decorated', '/piped'])('makes a 422 of a race that %s lost there', async (path) => {
    const post = await start();
    expect([await post(path, 'a', path), await post(path, 'b', path)]).toEqual(['422 email', '422 email']);
  });

  it('does not boot with a DataSource that is made for each request', async () => {
    const shared = {
      module: class Shared {},
      providers: [{ provide: DataSource, useValue: tenants.a.dataSource }],
    };
    const providers = [{ provide: DataSource, scope: Scope.REQUEST, useFactory: () => tenants.b.dataSource }];
    const boot = serve({ imports: [shared, RuleBaseModule.forRoot()], controllers: [Users], providers });
    await expect(boot).rejects.toThrow(/Users.*"database" option to a function/s);
  });
});
