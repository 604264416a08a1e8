import { Body, Controller, type ExecutionContext, Post } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { DataSource, EntitySchema } from 'typeorm';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  compile,
  type Lookup,
  Rule,
  RuleBaseModule,
  type RuleBaseOptions,
  type RuleContext,
  RuleDefinitionError,
  Rules,
  RulesPipe,
  ValidateRequest,
  ValidatorService,
} from '../../lib/index.js';
import { serve } from './apps.js';
import { engines, isLocal, Sandbox } from './engines.js';

const id = { type: 'int', primary: true } as const;
const Customer = new EntitySchema({
  name: 'Customer',
  tableName: 'customers',
  columns: { id, tenantId: { type: 'int', name: 'org' }, email: { type: 'varchar', unique: true } },
});
const Note = new EntitySchema({ name: 'Note', tableName: 'notes', synchronize: false, columns: { id } });

const scope: RuleBaseOptions['scope'] = { tenantId: ({ user }) => user.tenantId };
const first = { scope: { tenantId: () => 1 } };

describe.each(engines)('the scope option on %s', (engine) => {
  const box = new Sandbox(engine, [Customer, Note]);

  beforeAll(() =>
    box.run(
      `INSERT INTO customers (id, org, email) VALUES (1, 1, 'kim'), (2, 2, 'ann')`,
      'CREATE TABLE notes (id int PRIMARY KEY, tenant_id int)',
      'CREATE TABLE skus ("TenantID" int, code varchar(9), UNIQUE ("TenantID", code))',
      'CREATE TABLE countries (code varchar(2))',
      'INSERT INTO notes VALUES (1, 1), (2, 2), (3, NULL)',
      `INSERT INTO skus VALUES (1, 'a'), (2, 'b')`,
      `INSERT INTO countries VALUES ('PT')`,
    ),
  );

  it("matches a model's field, a column that the model leaves out, and a bare table's in any spelling", async () => {
    expect(await box.passing('exists:customers,id', [1, 2], first)).toEqual([1]);
    expect(await box.passing(Rule.exists(Note), [1, 2, 3], first)).toEqual([1]);
    expect(await box.passing('unique:skus,code', ['a', 'b'], first)).toEqual(['b']);
    expect(await box.passing('exists:customers,id', [1, 2], { scope: { ORG: () => 2 } })).toEqual([2]);
  });

  it('is not called for a table without the column', async () => {
    const tenantId = vi.fn();
    expect(await box.passing('exists:countries,code', ['PT', 'XX'], { scope: { tenantId } })).toEqual(['PT']);
    expect(tenantId).not.toHaveBeenCalled();
  });

  it("adds to the rule's conditions, and is lifted only by unscoped()", async () => {
    const rule = Rule.exists(Customer, 'id');
    expect(await box.passing(rule.where('tenantId', 2), [1, 2], first)).toEqual([]);
    expect(await box.passing(rule.withTrashed(), [1, 2], first)).toEqual([1]);
    expect(await box.passing(rule.unscoped().where('email', 'ann'), [1, 2], first)).toEqual([2]);
    const schema = compile({ id: rule }, { database: box.database, ...first });
    expect((await schema.validate({ id: 2 }, { scope: {} })).valid).toBe(false);
  });

  it('asks once for rows of several tenants', async () => {
    const options = { scope: { tenantId: (context: RuleContext) => context.get('*.tenant') } };
    const rows = [1, 2, 1].map((tenant, at) => ({ tenant, id: Math.min(at + 1, 2) }));
    const check = () => box.failures({ '*.id': 'exists:customers,id' }, rows, options);
    expect(await check()).toEqual(['2.id:exists']);
    expect(await box.queriesOf(check)).toHaveLength(1);
  });

  it.each([undefined, null, NaN, [1, 2], { gt: 0 }, Promise.resolve(1)])(
    'gives no verdict for %o',
    async (value) => {
      for (const rule of ['exists:customers,id', 'unique:customers,id']) {
        await expect(box.passing(rule, [2], { scope: { tenantId: () => value } })).rejects.toThrow(
          RuleDefinitionError,
        );
      }
    },
  );

  it('passes nothing for a tenant that the column cannot hold', async () => {
    const options = { scope: { tenantId: () => '1x' } };
    expect(await box.passing('exists:customers,id', [1], options)).toEqual([]);
    await expect(box.passing('unique:customers,id', [1], options)).rejects.toThrow(RuleDefinitionError);
  });

  it("does not blame a value of another tenant's that an index for each tenant allows", async () => {
    const write = box.run(`INSERT INTO skus VALUES (1, 'a')`);
    expect(await box.blamed(write, { code: 'unique:skus' }, { code: 'b' }, first)).toBeUndefined();
  });

  it("blames a value that the rule's own condition hid", async () => {
    const write = box.run(`INSERT INTO customers (id, org, email) VALUES (9, 1, 'ann')`);
    const rules = { email: Rule.unique(Customer).where('tenantId', 1) };
    expect(await box.blamed(write, rules, { email: 'ann' })).toEqual(['email']);
  });

  describe('in an app', () => {
    const rules = { id: 'exists:customers,id', email: 'unique:customers' };
    class Dto {
      @Rules('exists:customers,id') id!: number;
    }

    @Controller()
    class Api {
      @Post('set')
      @ValidateRequest(rules)
      async set(@Body() { email }: { email?: string }) {
        if (email) await box.dataSource.manager.insert(Customer, { id: 9, tenantId: 1, email } as never);
      }

      @Post('dto')
      @ValidateRequest(Dto)
      dto() {}

      @Post('pipe')
      pipe(@Body(new RulesPipe(rules)) _body: object) {}

      @Post('compiled')
      @ValidateRequest(compile(rules, { scope: {} }))
      compiled() {}
    }

    const guard = {
      canActivate(context: ExecutionContext) {
        const request = context.switchToHttp().getRequest();
        if (request.headers['x-tenant']) request.user = { tenantId: request.headers['x-tenant'] };
        return true;
      },
    };
    const providers = [
      { provide: APP_GUARD, useValue: guard },
      { provide: DataSource, useValue: box.dataSource },
    ];

    it.each([
      ['Express, with the database that it finds', ExpressAdapter, undefined],
      ['Fastify, with a database for each request', FastifyAdapter, () => box.database],
    ])('holds on %s', async (_, Adapter, database) => {
      const imports = [RuleBaseModule.forRoot({ scope, database })];
      const { app, post } = await serve({ imports, controllers: [Api], providers }, new Adapter());
      onTestFinished(() => app.close());
      const status = async (path: string, body: object, tenant = '1') =>
        (await post(path, body, { 'x-tenant': tenant })).status;
      for (const path of ['/set', '/dto', '/pipe', '/compiled']) {
        const statuses = [
          await status(path, { id: 1 }),
          await status(path, { id: 2 }),
          await status(path, { id: 2 }, ''),
        ];
        expect([path, ...statuses]).toEqual([path, 201, 422, 500]);
      }
      expect(await status('/set', { email: 'ann' })).toBe(422);
      const validator = app.get(ValidatorService);
      expect((await validator.validate({ id: 2 }, rules, { user: { tenantId: 2 } })).valid).toBe(true);
      await expect(validator.validate({ id: 2 }, rules)).rejects.toThrow();
    });

    it('stops the boot for a key that no model has, though no rule is compiled', async () => {
      const boot = serve({ imports: [RuleBaseModule.forRoot({ scope: { tennantId: () => 1 } })], providers });
      await expect(boot).rejects.toThrow(/"scope".*"tennantId".*no model/);
    });
  });

  it('refuses such a key at first use, where the database comes later', async () => {
    const schema = compile({ id: 'exists:customers,id' }, { scope: { tennantId: () => 1 } });
    await expect(schema.validate({ id: 2 }, { database: box.database })).rejects.toThrow(/"tennantId"/);
  });
});

describe.runIf(isLocal)('the scope option', () => {
  it('reaches a hand-written database for every table', async () => {
    const find = vi.fn(async ({ rows }: Lookup) => rows.map(() => true));
    await compile({ code: 'exists:countries' }, { database: { find }, ...first }).validate({ code: 'PT' });
    expect(find.mock.calls[0][0].where).toStrictEqual([{ column: 'tenantId', negated: false, values: [1] }]);
  });

  it.each([{ tenantId: 1 }, () => ({}), ['tenantId'], null])('is refused as %o', (given) => {
    expect(() => compile({ id: 'exists:t' }, { scope: given as never })).toThrow(/takes a function for each/);
  });
});
