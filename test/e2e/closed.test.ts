import { Body, Controller, Get, Module, Param, Post, Scope, UseGuards, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import { describe, expect, it, vi } from 'vitest';
import { RuleBaseModule, Rules, RulesPipe, ValidateRequest, type RequestContext } from '../../lib/index.js';
import { ADAPTERS, failed, start } from './app.js';

const ID = { id: 'required|integer' } as const;

class Base {
  @Post()
  @ValidateRequest(ID)
  save(@Body() body: unknown) {
    return body;
  }

  @Get()
  open() {
    return 'open';
  }
}

function bound(scope: Scope, wrap: (method: Base['save'], self: Base) => Base['save']): Type {
  @Controller({ scope })
  class Wrapping extends Base {
    constructor() {
      super();
      this.save = wrap(this.save, this);
      this.open = this.open.bind(this);
    }
  }
  return Wrapping;
}

function proxied(): Type {
  const Traced = <T extends object>(type: T): T => new Proxy(type, {});
  @Controller()
  @Traced
  class Proxied {
    @Post()
    @ValidateRequest(ID)
    save(@Body() body: unknown) {
      return body;
    }

    @Get()
    open() {
      return 'open';
    }
  }
  return Proxied;
}

@Controller()
class ProxiedInstance extends Base {
  constructor() {
    super();
    return new Proxy(this, {
      get(target, key) {
        const value = Reflect.get(target, key);
        return key === 'save' || key === 'open' ? value.bind(target) : value;
      },
    });
  }
}

@Controller()
class Overriding extends Base {
  @Post()
  override save(@Body() body: unknown) {
    return body;
  }
}

const ordinary: Record<string, Type> = {
  'a proxy of the class': proxied(),
  'a proxy of the instance': ProxiedInstance,
  'an override': Overriding,
  'nameless copies with the metadata': bound(Scope.REQUEST, (method) =>
    Object.setPrototypeOf((body: unknown) => method(body), method),
  ),
  'a bound method': bound(Scope.DEFAULT, (method, self) => method.bind(self)),
  'a bound method in request scope': bound(Scope.REQUEST, (method, self) => method.bind(self)),
  'a nameless wrapper in request scope': bound(Scope.REQUEST, (method) => (body) => method(body)),
};

describe.each(ADAPTERS)('on %s', (adapter) => {
  it.each(Object.keys(ordinary))(
    'checks a handler behind %s, and leaves its neighbour open',
    async (name) => {
      const { send } = await start(adapter, { controllers: [ordinary[name]] });
      expect(failed(await send('POST /', { id: 'raw' }))).toEqual(['id']);
      expect((await send('POST /', { id: '1', more: 1 })).body).toEqual({ id: 1 });
      expect((await send('GET /')).body).toBe('open');
    },
  );
});

it('checks a handler that a mixin copied', async () => {
  class Saving {
    @Post()
    @ValidateRequest(ID)
    save() {}
  }
  @Controller()
  class Mixed {}
  Object.defineProperty(Mixed.prototype, 'save', Object.getOwnPropertyDescriptor(Saving.prototype, 'save')!);
  const { send } = await start('express', { controllers: [Mixed] });
  expect(failed(await send('POST /', {}))).toEqual(['id']);
  expect((await send('POST /', { id: 1 })).status).toBe(201);
});

it("refuses a wrapper that kept the app's guards and lost ours", async () => {
  const guarded = bound(Scope.REQUEST, (method) => {
    const wrapper = (body: unknown) => method(body);
    UseGuards({ canActivate: () => true })(wrapper);
    return wrapper;
  });
  const { send } = await start('express', { controllers: [guarded] });
  expect((await send('POST /', { id: 1 })).status).toBe(500);
});

it('keeps the order of inherited routes when a map names one of them', async () => {
  class Reading {
    @Get('latest')
    latest() {
      return 'latest';
    }

    @Get(':id')
    show(@Param('id') id: unknown) {
      return { id };
    }
  }
  @Controller()
  @ValidateRequest({ show: ID }, { source: 'params' })
  class Posts extends Reading {}
  const { send } = await start('express', { controllers: [Posts] });
  expect([(await send('GET /latest')).body, (await send('GET /3')).body]).toEqual(['latest', { id: 3 }]);
});

describe('without the module', () => {
  @Controller()
  class Alone extends Base {}

  it('a unit test compiles the controller, and an app does not start', async () => {
    const module = await Test.createTestingModule({ controllers: [Alone] }).compile();
    expect(module.get(Alone).save('direct')).toBe('direct');
    await expect(module.createNestApplication().init()).rejects.toThrow(/Alone.*forRoot/);
  });

  it('a proxy of a class with a map opens nothing', async () => {
    class Saving {
      @Post()
      save() {}
    }
    @ValidateRequest({ save: ID })
    class Mapped extends Saving {}
    const proxy = new Proxy(Mapped, {});
    Controller()(proxy);
    await expect(start('express', { options: null, controllers: [proxy] })).rejects.toThrow(
      /Mapped.*forRoot/,
    );
  });

  it('a mock of it opens nothing', async () => {
    const builder = Test.createTestingModule({ controllers: [Alone] }).useMocker(() => ({}));
    await expect((await builder.compile()).createNestApplication().init()).rejects.toThrow(/Alone.*forRoot/);
  });

  it('a handler whose guard Nest has not built refuses every call', async () => {
    const ran = vi.fn();
    class Hidden {
      save() {
        ran();
      }
    }
    Post()(Hidden.prototype, 'save', Object.getOwnPropertyDescriptor(Hidden.prototype, 'save')!);
    Controller()(Hidden);
    const before = () => ValidateRequest({ save: ID })(Hidden);
    const { send } = await start('express', { options: null, controllers: [Hidden], before });
    expect([(await send('POST /', { id: 1 })).status, ran.mock.calls]).toEqual([500, []]);
  });

  it('a pipe does not ask authorize() about a request that it cannot see', async () => {
    class Note {
      @Rules('string') text?: string;
      authorize({ headers }: RequestContext) {
        return headers['x-user'] !== 'banned';
      }
    }
    @Controller()
    class Notes {
      @Post()
      save(@Body(new RulesPipe(Note)) _note: unknown) {}
    }
    const { send } = await start('express', { options: null, controllers: [Notes] });
    expect((await send('POST /', {}, { 'x-user': 'banned' })).status).toBe(500);
  });
});

describe('rules() at boot', () => {
  function bootWith(rules: (context: RequestContext) => unknown) {
    @Controller()
    class Routes {
      @Post()
      @ValidateRequest(
        class {
          rules = rules;
        },
      )
      save() {}
    }
    return start('express', { controllers: [Routes] });
  }

  it.each<[string, (context: RequestContext) => unknown]>([
    [
      'loops',
      ({ input }) => {
        while (input.id === undefined) continue;
        return ID;
      },
    ],
    [
      'follows a chain',
      ({ input }) => {
        for (let node = Object(input.id).length ? undefined : (input.next as { next: never }).next; node;)
          node = Object(node).next;
        return ID;
      },
    ],
    ['never answers', ({ input }) => (input.id === 'raw' ? ID : new Promise(() => {}))],
  ])('does not hang it when it %s', async (_, rules) => {
    const { send } = await bootWith(rules);
    expect(failed(await send('POST /', { id: 'raw' }))).toEqual(['id']);
  });

  it('decides nothing by what it returned then', async () => {
    let current: object = {};
    const { send } = await bootWith(() => current);
    current = ID;
    expect(failed(await send('POST /', {}))).toEqual(['id']);
  });
});

it('documents the rules in preview mode, where no provider is built', async () => {
  class Store {
    constructor(readonly policy: object) {}
    rules() {
      return { email: 'required|string|max:77|unique:users' };
    }
  }
  @Controller()
  class Users {
    @Post()
    @ValidateRequest(Store)
    save() {}
  }
  const settings = RuleBaseModule.forRootAsync({ useFactory: () => Promise.reject(new Error('Built.')) });
  @Module({ imports: [settings], controllers: [Users] })
  class App {}
  const app = await NestFactory.create(App, { preview: true, logger: false, abortOnError: false });
  expect(JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build()))).toContain(
    '"maxLength":77',
  );
});
