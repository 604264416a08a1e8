import {
  Controller,
  Inject,
  Injectable,
  Module,
  Post,
  Scope,
  type Provider,
  type Type,
} from '@nestjs/common';
import { ContextIdFactory, REQUEST, type ContextId } from '@nestjs/core';
import { WsAdapter } from '@nestjs/platform-ws';
import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { Test, type TestingModuleBuilder } from '@nestjs/testing';
import { expect, it, onTestFinished } from 'vitest';
import {
  RuleBaseModule,
  ValidateRequest,
  ValidatorService,
  type RulesSource,
  type RuleSet,
} from '../../lib/index.js';
import { clientOf, failed, start } from './app.js';

function moduleAt(path: string, rules: RulesSource, providers: Provider[] = []): Type {
  @Controller(path)
  class Routes {
    @Post()
    @ValidateRequest(rules as RuleSet)
    save() {}
  }
  @Module({ controllers: [Routes], providers })
  class Feature {}
  return Feature;
}

class Stock {
  constructor(readonly items: string[] = []) {}
}

const stockOf = (...items: string[]) => [{ provide: Stock, useValue: new Stock(items) }];

@Injectable()
class InStock {
  name = 'in_stock';
  message = 'We have none.';

  constructor(private readonly stock: Stock) {}

  passes(value: unknown) {
    return this.stock.items.includes(value as string);
  }
}

it.each([[[InStock]], ['in_stock']])(
  'gives a rule class what the module of each route has (%j)',
  async (item) => {
    const { send } = await start('express', {
      options: { rules: [InStock] },
      imports: [
        moduleAt('bakery', { item }, stockOf('bread')),
        moduleAt('dairy', { item }, stockOf('milk')),
        moduleAt('other', { item: 'string' }),
      ],
    });
    expect((await send('POST /bakery', { item: 'bread' })).status).toBe(201);
    expect((await send('POST /dairy', { item: 'milk' })).status).toBe(201);
    expect(failed(await send('POST /dairy', { item: 'bread' }))).toEqual(['item']);
  },
);

it('does not guess between two modules that could build a rule class', async () => {
  const shops = [moduleAt('bakery', {}, stockOf('bread')), moduleAt('dairy', {}, stockOf('milk'))];
  const booted = start('express', { imports: [...shops, moduleAt('other', { item: [InStock] })] });
  await expect(booted).rejects.toThrow(/Routes.save.*could both build InStock/);
  const { app } = await start('express', { imports: shops });
  await expect(app.get(ValidatorService).validate({}, { item: [InStock] })).rejects.toThrow(
    /could both build/,
  );
});

it('builds a durable request class once for each tenant, and gives any other the request', async () => {
  const tenants = new Map<string, ContextId>();
  ContextIdFactory.apply({
    attach(own, { headers }: { headers: Record<string, string> }) {
      const tenant = headers['x-tenant'];
      if (!tenants.has(tenant)) tenants.set(tenant, ContextIdFactory.create());
      return {
        resolve: ({ isTreeDurable }) => (isTreeDurable ? tenants.get(tenant)! : own),
        payload: { tenant },
      };
    },
  });
  onTestFinished(() => ContextIdFactory.apply(undefined as never));

  const built: unknown[] = [];
  @Injectable({ scope: Scope.REQUEST, durable: true })
  class Tenant {
    constructor(@Inject(REQUEST) readonly request: { tenant: string }) {}
  }
  @Injectable()
  class Durable {
    constructor(private readonly tenant: Tenant) {
      built.push(tenant.request.tenant);
    }
    rules() {
      return { tenant: `in:${this.tenant.request.tenant}` };
    }
  }
  @Injectable()
  class NotBanned {
    constructor(@Inject(REQUEST) private readonly request: { headers?: Record<string, string> }) {}
    authorize() {
      return this.request.headers?.['x-user'] !== 'banned';
    }
  }
  @Controller('durable')
  class Routes {
    constructor(readonly tenant: Tenant) {}

    @Post()
    @ValidateRequest(NotBanned)
    save() {}
  }
  const { send } = await start('express', {
    imports: [moduleAt('each', Durable, [Tenant])],
    controllers: [Routes],
    providers: [Tenant],
  });
  built.length = 0;
  for (const tenant of ['a', 'b', 'a', 'b']) {
    expect((await send('POST /each', { tenant }, { 'x-tenant': tenant })).status).toBe(201);
    expect(failed(await send('POST /each', { tenant: 'c' }, { 'x-tenant': tenant }))).toEqual(['tenant']);
  }
  expect(built).toEqual(['a', 'b']);
  expect((await send('POST /durable', {}, { 'x-tenant': 'a' })).status).toBe(201);
  expect((await send('POST /durable', {}, { 'x-tenant': 'a', 'x-user': 'banned' })).status).toBe(403);
});

@Injectable()
class Order {
  constructor(private readonly stock: Stock) {}

  rules({ input }: { input: { late?: unknown } }) {
    return { item: `in:${this.stock.items.join()}`, ...(input.late === 'milk' && { late: [InStock] }) };
  }
}

const mocked = new Stock(['bread']);

it.each<[string, Provider[], (builder: TestingModuleBuilder) => TestingModuleBuilder]>([
  ['useMocker', [], (builder) => builder.useMocker((token) => (token === Stock ? mocked : undefined))],
  ['overrideProvider', stockOf('milk'), (builder) => builder.overrideProvider(Stock).useValue(mocked)],
])('%s reaches request classes, and rule classes that only a request names', async (_, providers, change) => {
  const builder = Test.createTestingModule({
    imports: [RuleBaseModule.forRoot(), moduleAt('', Order, providers)],
  });
  const app = (await change(builder).compile()).createNestApplication();
  onTestFinished(() => app.close());
  await app.listen(0, '127.0.0.1');
  const { send } = clientOf(await app.getUrl());
  expect((await send('POST /', { item: 'bread' })).status).toBe(201);
  expect(failed(await send('POST /', { item: 'milk', late: 'milk' }))).toEqual(['item', 'late']);
});

it('boots where a request class needs a gateway that has rules itself', async () => {
  @WebSocketGateway()
  class Events {
    @SubscribeMessage('say')
    @ValidateRequest({ text: 'required' })
    say() {}
  }
  @Injectable()
  class Announce {
    constructor(@Inject('NEWS') readonly news: unknown) {}
    rules = () => ({ text: 'required' });
  }
  const news = { provide: 'NEWS', inject: [Events], useFactory: (events: Events) => ({ events }) };
  const { send } = await start('express', {
    imports: [moduleAt('', Announce, [news, Events])],
    before: (app) => app.useWebSocketAdapter(new WsAdapter(app)),
  });
  expect(failed(await send('POST /', {}))).toEqual(['text']);
});

it('keeps a controller request-scoped that is so only by a slow dependency', async () => {
  let built = 0;
  const visit = { provide: 'VISIT', inject: [REQUEST], useFactory: () => ++built };
  @Controller()
  class Routes {
    constructor(@Inject('VISIT') private readonly visit: number) {}

    @Post()
    @ValidateRequest({ constraints: () => ({}), rules: () => ({}) })
    save() {
      return { visit: this.visit };
    }
  }
  const slow = {
    provide: 'SLOW',
    scope: Scope.TRANSIENT,
    useFactory: () => new Promise((resolve) => setTimeout(resolve, 50)),
  };
  const waiting = { provide: 'WAITING', useClass: class Waiting {} };
  Inject('SLOW')(waiting.useClass, undefined, 0);
  const { send } = await start('express', { controllers: [Routes], providers: [visit, slow, waiting] });
  expect([(await send('POST /')).body, (await send('POST /')).body]).toEqual([{ visit: 1 }, { visit: 2 }]);
});
