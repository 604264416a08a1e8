import { Controller, Get, Logger, Next, Post, Redirect, Render, Res } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { Query, Resolver } from '@nestjs/graphql';
import { IsInt } from 'class-validator';
import { expect, it, vi } from 'vitest';
import { Responds, Rule, Rules, ValidateRequest } from '../../../lib/index.js';
import { ADAPTERS, start } from '../app.js';

const user = { id: 'required|integer' };

class Legacy {
  @IsInt() id!: number;
  @Rules('string') name!: string;
}

function controller(decorators: MethodDecorator[], parameter?: ParameterDecorator) {
  @Controller()
  class Api {
    show() {
      return { id: 1, secret: 'secret' };
    }
  }
  parameter?.(Api.prototype, 'show', 0);
  Reflect.decorate(decorators, Api.prototype, 'show', Object.getOwnPropertyDescriptor(Api.prototype, 'show'));
  return Api;
}

it.each([
  ['passthrough: true', [Get(), Responds(user)], Res()],
  ['passthrough: true', [Get(), Responds(user)], Next()],
  ['@Render()', [Get(), Render('page'), Responds(user)]],
  ['@Redirect()', [Get(), Responds(user), Redirect('/')]],
  ['it is no route', [Responds(user)]],
  ['only on HTTP routes', [MessagePattern('show'), Responds(user)]],
  ['twice for the status 201', [Post(), Responds(user), Responds(user, { status: 201 })]],
  ['from 200 to 599, not 99', [Get(), Responds(user, { status: 99 })]],
  ['a list of just one', [Get(), Responds([user, user])]],
  ['imported in a cycle', [Get(), Responds(undefined)]],
  ['has no @Rules()', [Get(), Responds(class Entity {})]],
  ['class-validator', [Get(), Responds(Legacy)]],
  ['Field "id": unknown rule "integr"', [Get(), Responds({ id: 'integr' })]],
  ['Field "mail": "exclude_if" cannot be used', [Get(), Responds({ mail: 'exclude_if:private,1' })]],
  ['Field "mail": a rule that is chosen', [Get(), Responds([{ mail: Rule.when(() => true, 'exclude') }])]],
])('stops the boot: %s', async (problem, decorators, parameter?) => {
  const { message } = await start('express', { controllers: [controller(decorators, parameter)] }).catch(
    (error) => error,
  );
  expect(message).toMatch(/^@Responds\(\) on Api\.show: /);
  expect(message).toContain(problem);
});

it('stops the boot at a resolver', async () => {
  @Resolver()
  class Users {
    @Query(() => String) @Responds(user) me() {}
  }
  await expect(start('express', { providers: [Users] })).rejects.toThrow('Users.me: it works only on HTTP');
});

it('cannot stand on a class or a static method', () => {
  class Api {}
  expect(() => Responds(user)(Api)).toThrow('@Responds() on Api would strip nothing');
  expect(() => Responds(user)(Api, 'show', { value() {} })).toThrow('on Api.show');
});

it.each(ADAPTERS)('stops the boot on %s where the module is missing', async (adapter) => {
  const controllers = [controller([Get(), Responds(user)])];
  await expect(start(adapter, { controllers, options: null })).rejects.toThrow('RuleBaseModule.forRoot()');
});

it.each(ADAPTERS)('strips on %s behind a wrapper that keeps no metadata', async (adapter) => {
  @Controller('bound')
  class Bound {
    constructor() {
      this.show = this.show.bind(this);
    }
    @Get() @Responds(user) show() {
      return { id: 1, secret: 'secret' };
    }
  }

  @Controller('traced')
  class Traced {
    constructor() {
      const inner = this.show;
      this.show = function show() {
        return inner();
      };
    }
    @Get() @Responds(user) show() {
      return { id: 1, secret: 'secret' };
    }
  }

  const { send } = await start(adapter, { controllers: [Bound, Traced] });
  expect([(await send('GET /bound')).body, (await send('GET /traced')).body]).toEqual([{ id: 1 }, { id: 1 }]);
});

async function warningsOf(type: object) {
  const warn = vi.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
  await start('express', { controllers: [type] });
  const warnings = warn.mock.calls.map(([text]) => text);
  warn.mockRestore();
  return warnings;
}

it("warns where the route's own status has no rules", async () => {
  expect(await warningsOf(controller([Post(), Responds(user, { status: 200 })]))).toEqual([
    expect.stringContaining('Api.show answers with the status 201'),
  ]);
  const own = controller([Post(), Responds(user, { status: 200 })], Res({ passthrough: true }));
  expect(await warningsOf(own)).toEqual([]);
});

it('warns where the rules of a request cannot be previewed, and nowhere else', async () => {
  const opaque = { rules: () => Promise.reject(new Error('No tenant.')) };
  expect(await warningsOf(controller([Post(), ValidateRequest(opaque)]))).toEqual([
    expect.stringMatching(/Api\.show.*cannot be previewed without a request \(No tenant\)/),
  ]);
  const limited = { rules: ({ user }) => ({ title: `string|max:${user.limit}` }) };
  expect(await warningsOf(controller([Post(), ValidateRequest(limited)]))).toEqual([]);
});
