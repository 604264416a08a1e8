import { ApolloDriver } from '@nestjs/apollo';
import * as nest from '@nestjs/common';
import {
  APP_INTERCEPTOR,
  APP_PIPE,
  ApplicationConfig,
  ContextIdFactory,
  ModulesContainer,
  NestFactory,
} from '@nestjs/core';
import { GraphQLModule, Mutation, ResolveField } from '@nestjs/graphql';
import { GrpcStreamCall, GrpcStreamMethod, MessagePattern, Payload } from '@nestjs/microservices';
import { Test } from '@nestjs/testing';
import { SubscribeMessage } from '@nestjs/websockets';
import { expect, it, vi } from 'vitest';
import * as injector from '../../lib/host/nest/injector.js';
import * as metadata from '../../lib/host/nest/metadata.js';
import * as moduleParts from '../../lib/host/nest/modules.js';
import { start } from './app.js';

// One test for each thing that lib/host/nest knows of Nest, against Nest itself.

const internals = { ...injector, ...metadata, ...moduleParts };

function decorated(decorator: MethodDecorator | ParameterDecorator, index?: number) {
  class Subject {
    method() {}
  }
  const descriptor = Object.getOwnPropertyDescriptor(Subject.prototype, 'method');
  decorator(Subject.prototype, 'method', (index ?? descriptor) as never);
  return Subject;
}

const enhancer = { canActivate: vi.fn(), intercept: vi.fn(), catch: vi.fn(), transform: vi.fn() };

it.each([
  [internals.GUARDS, nest.UseGuards(enhancer), [enhancer]],
  [internals.INTERCEPTORS, nest.UseInterceptors(enhancer), [enhancer]],
  [internals.FILTERS, nest.UseFilters(enhancer), [enhancer]],
  [internals.PIPES, nest.UsePipes(enhancer), [enhancer]],
  [internals.HTTP_PATH, nest.Put('here'), 'here'],
  [internals.HTTP_METHOD, nest.Put('here'), nest.RequestMethod.PUT],
  [internals.HTTP_CODE, nest.HttpCode(202), 202],
  [internals.HTTP_RENDER, nest.Render('page'), 'page'],
  [internals.HTTP_REDIRECT, nest.Redirect('/'), expect.objectContaining({ url: '/' })],
  [internals.RPC_PATTERN, MessagePattern('sum'), ['sum']],
  [internals.WS_MESSAGE, SubscribeMessage('sum'), true],
  [internals.GRAPHQL_TYPE, Mutation('save'), 'Mutation'],
  [internals.GRAPHQL_NAME, Mutation('save'), 'save'],
  [internals.GRAPHQL_FIELD, ResolveField('title'), true],
])('a handler keeps %s', (key, decorator, value) => {
  expect(Reflect.getMetadata(key, decorated(decorator).prototype.method)).toEqual(value);
});

it('a gRPC method tells how it takes a stream', () => {
  const kinds = [GrpcStreamMethod('A', 'B'), GrpcStreamCall('A', 'B'), MessagePattern('sum')].map(
    (decorator) => internals.streamOf(decorated(decorator).prototype.method),
  );
  expect(kinds).toEqual(['observable', 'call', undefined]);
});

const argsOf = (decorator: ParameterDecorator) =>
  Object.entries(Reflect.getMetadata(internals.ROUTE_ARGS, decorated(decorator, 2), 'method'));

it.each([
  ['request', nest.Req()],
  ['request', nest.UploadedFile()],
  ['request', nest.UploadedFiles()],
  ['request', nest.RawBody()],
  ['response', nest.Res()],
  ['response', nest.Next()],
  ['body', nest.Body()],
  ['body', Payload()],
  ['query', nest.Query()],
  ['params', nest.Param()],
  ['headers', nest.Headers()],
])('a parameter that takes the %s has its code', (kind, decorator) => {
  expect(argsOf(decorator).map(([id]) => internals.ARG_CODES[id.split(':')[0]])).toEqual([kind]);
});

it('a custom parameter is its factory, its data and its pipes', () => {
  const factory = () => 1;
  expect(argsOf(nest.createParamDecorator(factory)('field', enhancer))).toMatchObject([
    [
      expect.stringContaining(`${internals.CUSTOM_ARG}:2`),
      { index: 2, data: 'field', pipes: [enhancer], factory },
    ],
  ]);
});

it('a class tells its dependencies and its scope', () => {
  @nest.Injectable({ scope: nest.Scope.REQUEST })
  class Needy {
    @nest.Inject('property') property: unknown;
    constructor(_date: Date, @nest.Inject(nest.forwardRef(() => Map)) _map: unknown) {}
  }
  expect(internals.dependenciesOf(Needy)).toEqual([Date, Map, 'property']);
  expect([internals.isRequestScoped(Needy), internals.isRequestScoped(Map)]).toEqual([true, false]);
});

const value = (token: string) => ({ provide: token, useValue: { token } });

@nest.Module({ providers: [value('passed on'), value('private')], exports: ['passed on'] })
class Deep {}

@nest.Module({ providers: [value('kept')], exports: ['kept'] })
class Unexported {}

@nest.Module({
  imports: [Deep, Unexported],
  providers: [{ provide: 'made', useFactory: () => new Date(0) }],
  exports: [Deep],
})
class Near {}

const moduleNamed = (modules: ModulesContainer, name: string) =>
  [...modules.values()].find((each) => each.name === name)!;

it('a module shows its members, and what it can inject', async () => {
  @nest.Controller()
  class Routes {}
  const { app } = await start('express', { options: null, imports: [Near], controllers: [Routes] });
  const modules = app.get(ModulesContainer);
  const root = moduleNamed(modules, 'AppModule');
  expect(['passed on', 'private', 'kept'].filter((token) => internals.providerIn(root, token))).toEqual([
    'passed on',
  ]);
  expect(internals.refOf(root).get(Routes)).toBe(app.get(Routes));
  expect(internals.factoriesIn(moduleNamed(modules, 'Near'))).toEqual(['made']);
  expect(internals.providersOf(modules)).toContainEqual(['made', new Date(0)]);
  const found = internals.componentsOf(modules).map(({ type, isController }) => [type, isController]);
  expect(found).toEqual(
    expect.arrayContaining([
      [Routes, true],
      [Date, false],
    ]),
  );
});

it('guards can be added at boot, to a handler and to the app, whose global enhancers can be read', async () => {
  const order: string[] = [];
  const guard = (name: string) => ({ canActivate: () => order.push(name) > 0 });
  class Late {}
  @nest.Controller()
  class Routes {
    @nest.Get()
    show() {}
  }
  const pipe = { transform: (same: unknown) => same };
  const { send } = await start('express', {
    options: null,
    controllers: [Routes],
    providers: [
      { provide: APP_PIPE, useValue: pipe },
      {
        provide: APP_INTERCEPTOR,
        useValue: { intercept: (_: unknown, next: nest.CallHandler) => next.handle() },
      },
    ],
    before(app) {
      const root = moduleNamed(app.get(ModulesContainer), 'AppModule');
      const config = internals.refOf(root).get(ApplicationConfig);
      expect(internals.globalsOf(config)).toEqual({ pipes: [pipe], hasInterceptors: true });
      app.useGlobalGuards(guard('global'));
      internals.putFirstGlobalGuard(config, guard('first'));
      internals.addEnhancer(root, Late, () => guard('late'));
      internals.putLast(internals.GUARDS, Routes.prototype.show, Late);
    },
  });
  await send('GET /');
  expect(order).toEqual(['first', 'global', 'late']);
});

it('a guard can be told the context of a request-scoped handler', async () => {
  const seen: unknown[] = [];
  class Late {}
  @nest.Controller({ scope: nest.Scope.REQUEST })
  class Routes {
    @nest.Get()
    show(@nest.Req() request: object) {
      return { isSame: seen.at(-1) === ContextIdFactory.getByRequest(request) };
    }
  }
  const { send } = await start('express', {
    options: null,
    controllers: [Routes],
    before(app) {
      const root = moduleNamed(app.get(ModulesContainer), 'AppModule');
      internals.addContextGuard(root, Late, (id) => ({ canActivate: () => seen.push(id) > 0 }));
      internals.putLast(internals.GUARDS, Routes.prototype.show, Late);
    },
  });
  expect((await send('GET /')).body).toEqual({ isSame: true });
});

it("the injector builds an unlisted class, in its scope and with a testing module's mocks", async () => {
  const useFactory = (modules: ModulesContainer) => ({ modules, build: internals.builderFor(modules) });
  const testing = await Test.createTestingModule({
    providers: [{ provide: 'builder', inject: [ModulesContainer], useFactory }],
  })
    .useMocker(() => ({ isMock: true }))
    .compile();
  const { modules, build } = testing.get<ReturnType<typeof useFactory>>('builder');
  @nest.Injectable()
  class Unlisted {
    constructor(@nest.Inject('missing') readonly missing: unknown) {}
  }
  const root = moduleNamed(modules, 'RootTestModule');
  expect(await build(root, { provide: Unlisted, useClass: Unlisted })).toEqual({
    instance: { missing: { isMock: true } },
  });
  const scoped = await build(root, { provide: Unlisted, useClass: Unlisted, scope: nest.Scope.REQUEST });
  const [one, other] = [ContextIdFactory.create(), ContextIdFactory.create()];
  const instances = [];
  for (const id of [one, one, other]) instances.push('resolve' in scoped && (await scoped.resolve(id)));
  expect([instances[0] instanceof Unlisted, new Set(instances).size]).toEqual([true, 2]);
});

it('a module can ask to be built in preview mode', async () => {
  const [asked, other] = [vi.fn(), vi.fn()];
  @nest.Module({ providers: [{ provide: 'asked', useFactory: asked }] })
  class Asking {}
  @nest.Module({ imports: [Asking], providers: [{ provide: 'other', useFactory: other }] })
  class App {}
  internals.buildInPreview(Asking);
  await NestFactory.create(App, { preview: true, logger: false });
  expect([asked.mock.calls.length, other.mock.calls.length]).toEqual([1, 0]);
});

it.each([true, false])("GraphQL's options and schema are among the providers (%s)", async (guards) => {
  const options = { driver: ApolloDriver, typeDefs: 'type Query { ping: Int }' };
  const imports = [GraphQLModule.forRoot({ ...options, fieldResolverEnhancers: guards ? ['guards'] : [] })];
  const modules = (await start('express', { options: null, imports })).app.get(ModulesContainer);
  expect(internals.runsOnFieldResolvers('guards', modules)).toBe(guards);
  expect(internals.graphqlSchemasOf(modules).map((schema) => Object(schema).getQueryType().name)).toEqual([
    'Query',
  ]);
});
