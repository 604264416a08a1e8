import { ApolloDriver } from '@nestjs/apollo';
import * as nest from '@nestjs/common';
import {
  Body,
  Get,
  Param,
  ParseIntPipe,
  Post,
  Query,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { Args, GraphQLModule, Mutation, Query as GqlQuery, ResolveField, Resolver } from '@nestjs/graphql';
import { FileInterceptor } from '@nestjs/platform-express';
import { Transform } from 'class-transformer';
import { IsIn, IsInt, IsOptional, IsString } from 'class-validator';
import { of } from 'rxjs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  Rules,
  RulesPipe,
  Validated,
  ValidateRequest,
  ValidationException,
  type RequestContext,
} from '../../lib/index.js';
import { printRoutes } from '../../lib/testing.js';
import { ADAPTERS, failed, start, type Adapter, type Setup } from './app.js';
import { addHandler, newController, type TypedParameter } from './handlers.js';

class Paint {
  @Rules('in:teal,ochre') shade?: string;
}

class Label {
  @IsOptional() @IsIn(['hello']) text?: string;
}

let asked = 0;

class Wages {
  @Rules('integer') year?: number;

  authorize({ headers }: RequestContext) {
    asked++;
    return headers['x-user'] === 'clerk';
  }
}

const idle: nest.NestInterceptor = { intercept: (_context, next) => next.handle() };

const wholeQuery = nest.createParamDecorator((_, context: nest.ExecutionContext) => ({
  ...context.switchToHttp().getRequest().query,
}));

const CLERK = { 'x-user': 'clerk' };

const piped = (...pipes: nest.PipeTransform[]): Setup => ({ before: (app) => app.useGlobalPipes(...pipes) });

function serve(adapter: Adapter, decorators: unknown[], parameters: TypedParameter[], setup: Setup = {}) {
  return start(adapter, {
    controllers: [addHandler(newController(), 'act', decorators, parameters)],
    ...setup,
  });
}

function warnings() {
  const warn = vi.spyOn(nest.Logger.prototype, 'warn').mockImplementation(() => {});
  return () => warn.mock.calls.map(([text]) => text);
}

afterEach(() => void vi.restoreAllMocks());

it('prints the plan of a route', async () => {
  const { app } = await serve(
    'express',
    [Post(':id'), UseInterceptors(idle), ValidateRequest({ term: 'string' }, { source: 'query' })],
    [
      [Query('term'), String],
      [Query('page', ParseIntPipe), Number],
      [Body('wages'), Wages],
    ],
    piped(new ValidationPipe()),
  );
  expect(printRoutes(app).split('\n')).toEqual([
    'Api.act',
    '  checks query by rules for term',
    '  authorizes body.wages by Wages',
    "  parameter 0 (query.term) gets the output, through the app's ValidationPipe, which are not told its type",
    "  parameter 1 (query.page) gets what was sent, through the app's ValidationPipe, the parameter's ParseIntPipe",
    "  parameter 2 (body.wages) gets what was sent, through the app's ValidationPipe, checked as Wages if no pipe has done so",
  ]);
});

describe.each(ADAPTERS)('on %s', (adapter) => {
  it('leaves a field to its own pipe, and keeps it out of the output', async () => {
    const { send } = await serve(
      adapter,
      [Get(), ValidateRequest({ term: 'string' }, { unknown: 'reject' })],
      [
        [Query()],
        [Validated()],
        [Query('page', new nest.DefaultValuePipe(1), ParseIntPipe)],
        [Query('tags', new RulesPipe('array'))],
      ],
    );
    const output = { term: 'a' };
    expect((await send('GET /?term=a&page=3&tags[]=x')).body.got).toEqual([output, output, 3, ['x']]);
    expect((await send('GET /?term=a')).body.got).toEqual([output, output, 1, null]);
    expect((await send('GET /?page=x')).status).toBe(400);
    expect(failed(await send('GET /?other=1'))).toEqual(['other']);
  });

  it('leaves a whole DTO to its pipe where the rules name none of its fields', async () => {
    const { send } = await serve(
      adapter,
      [Get(), ValidateRequest({ term: 'to_lower' })],
      [[Query('term')], [Query(), Label], [Query('text')]],
      piped(new ValidationPipe()),
    );
    expect((await send('GET /?term=A&text=hello&x=1')).body.got).toEqual([
      'a',
      { term: 'a', text: 'hello' },
      null,
    ]);
    expect((await send('GET /?text=raw')).status).toBe(400);
  });

  it('lets each request say whether its rules name a field, and warns of that', async () => {
    const told = warnings();
    const rules = ({ headers }: RequestContext) =>
      headers['x-user'] === 'clerk' ? { size: 'integer|max:5' } : {};
    const { send } = await serve(
      adapter,
      [Post(), ValidateRequest({ rules })],
      [[Body('size', ParseIntPipe)]],
    );
    expect(failed(await send('POST /', { size: 9 }, CLERK))).toEqual(['size']);
    expect((await send('POST /', { size: '9' })).body.got).toEqual([9]);
    expect(told()).toEqual([expect.stringMatching(/Api.act takes "size" through a pipe/)]);
  });

  it('converts a path parameter that a request class does not name', async () => {
    const { send } = await serve(
      adapter,
      [Get(':aisle/:bin'), ValidateRequest({ rules: () => ({ aisle: 'integer' }) }, { source: 'params' })],
      [
        [Param('aisle'), String],
        [Param('bin'), Number],
      ],
      piped(new ValidationPipe({ transform: true })),
    );
    expect((await send('GET /2/7')).body.got).toEqual([2, 7]);
  });

  it('keeps other path parameters out of a DTO that a pipe whitelists', async () => {
    const { send } = await serve(
      adapter,
      [Get(':shade/:bin'), ValidateRequest(Paint)],
      [[Param(), Paint], [Param('bin')]],
      piped(new ValidationPipe({ whitelist: true })),
    );
    expect((await send('GET /teal/7')).body.got).toEqual([{ shade: 'teal' }, '7']);
  });

  it('leaves all input as it was sent where a class only authorizes', async () => {
    const anyone = { authorize: () => true };
    const { send } = await serve(adapter, [Post(), ValidateRequest(anyone)], [[Body()], [Validated()]], {
      options: { unknown: 'reject' },
    });
    expect((await send('POST /', [{ a: 1 }])).body.got).toEqual([[{ a: 1 }], {}]);
  });

  it('checks a declared DTO under the key of each parameter that has it', async () => {
    const { send } = await serve(
      adapter,
      [Post(), ValidateRequest(Paint)],
      [[Body('walls'), Paint], [Body('doors'), Paint], [Body('note')], [Validated()]],
      { options: { precognition: true } },
    );
    const [walls, doors] = [{ shade: 'teal' }, { shade: 'ochre' }];
    const { body } = await send('POST /', { walls: { ...walls, x: 1 }, doors, note: 'hi' });
    expect(body.got).toEqual([walls, doors, 'hi', { walls, doors }]);
    const wrong = { walls: { shade: 'raw' }, doors: { shade: 'raw' } };
    expect(failed(await send('POST /', wrong)).sort()).toEqual(['doors.shade', 'walls.shade']);
    const only = { precognition: 'true', 'precognition-validate-only': 'doors.shade' };
    expect(failed(await send('POST /', wrong, only))).toEqual(['doors.shade']);
  });

  it("runs a DTO once, as strictly as the route's own ValidationPipe", async () => {
    class Tags {
      @Transform(({ value }) => value.split(',')) @IsString({ each: true }) tags!: string[];
    }
    const pipe = new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true });
    const { send } = await serve(adapter, [Post(), UsePipes(pipe), ValidateRequest(Tags)], [[Body(), Tags]]);
    expect((await send('POST /', { tags: 'a,b' })).body.got).toEqual([{ tags: ['a', 'b'] }]);
    expect(failed(await send('POST /', { tags: 'a', owner: 1 }))).toEqual(['owner']);
  });

  it('skips nothing for a pipe that the handler calls by itself', async () => {
    const pipe = new ValidationPipe();
    const run = () => pipe.transform({ shade: 'raw' }, { type: 'body', metatype: Paint });
    const decorators = [Post(), ValidateRequest({ rules: () => Paint })];
    const Api = addHandler(newController(), 'act', decorators, [[Body(), Paint]], run);
    const { send } = await start(adapter, { controllers: [Api], ...piped(pipe) });
    expect((await send('POST /', { shade: 'teal' })).status).toBe(400);
  });

  it.each([
    ['a global ValidationPipe', [Query(), Wages], new ValidationPipe()],
    ['a global RulesPipe', [Query(), Wages], new RulesPipe()],
    [
      'a pipe for custom parameters',
      [wholeQuery(), Wages],
      new ValidationPipe({ validateCustomDecorators: true, transform: true }),
    ],
    ['expectedType', [Query(new ValidationPipe({ expectedType: Wages }))]],
    ['its own RulesPipe', [Query(new RulesPipe(Wages))]],
  ] as [string, TypedParameter, nest.PipeTransform?][])(
    'asks the authorize() of a DTO under %s once, before any interceptor',
    async (_name, parameter, ...globals) => {
      const cache: nest.NestInterceptor = {
        intercept: (context, next) =>
          context.switchToHttp().getRequest().query.cached ? of('cached') : next.handle(),
      };
      const { send } = await serve(
        adapter,
        [Get(), UseInterceptors(cache)],
        [parameter],
        piped(...(globals as [])),
      );
      expect((await send('GET /?cached=1')).status).toBe(403);
      expect((await send('GET /?cached=1', undefined, CLERK)).body).toBe('cached');
      asked = 0;
      expect([(await send('GET /?year=2', undefined, CLERK)).body.got, asked]).toEqual([[{ year: 2 }], 1]);
    },
  );

  it("throws a BadRequestException with errorFormat 'nest'", async () => {
    @nest.Catch(nest.BadRequestException)
    class Filter {
      catch(error: unknown, host: nest.ArgumentsHost) {
        const paths = error instanceof ValidationException && Object.keys(error.errors.toJSON());
        host.switchToHttp().getResponse().status(400).send({ paths });
      }
    }
    const { send } = await serve(adapter, [Post(), ValidateRequest({ shade: 'required' })], [], {
      options: { errorFormat: 'nest' },
      before: (app) => app.useGlobalFilters(new Filter()),
    });
    expect((await send('POST /', {})).body).toEqual({ paths: ['shade'] });
  });
});

it('reads the options of a pipe that is a class with dependencies', async () => {
  @nest.Injectable()
  class Strict extends ValidationPipe {
    constructor(@nest.Inject('strict') strict: boolean) {
      super({ whitelist: strict });
    }
  }
  const { send } = await serve(
    'express',
    [Post(), ValidateRequest(Label, { unknown: 'keep' })],
    [[Body(Strict), Label]],
    {
      providers: [{ provide: 'strict', useFactory: async () => true }],
    },
  );
  expect((await send('POST /', { text: 'hello', owner: 1 })).body.got).toEqual([{ text: 'hello' }]);
});

it('asks authorize() again about input that a pipe has changed', async () => {
  class Rename {
    @Rules('string') name?: string;
    authorize = ({ input }: RequestContext) => input.name !== 'root';
  }
  const trim = { transform: (value: { name: string }) => Object.assign(value, { name: value.name.trim() }) };
  const { send } = await serve(
    'express',
    [Post(), UseInterceptors(idle)],
    [[Body(), Rename]],
    piped(trim, new ValidationPipe()),
  );
  expect((await send('POST /', { name: ' root ' })).status).toBe(403);
  expect((await send('POST /', { name: ' kim ' })).status).toBe(201);
});

it('leaves authorize() to the pipe where it reads a list that a pipe has yet to take apart', async () => {
  class Row {
    @Rules('string') owner?: string;
    authorize = ({ input }: RequestContext) => input.owner === 'me';
  }
  const rows = Body(new nest.ParseArrayPipe({ items: Row }));
  const { send } = await serve('express', [Post(), UseInterceptors(idle)], [[rows, Array]]);
  expect((await send('POST /', [{ owner: 'me' }])).status).toBe(201);
  expect((await send('POST /', [{ owner: 'me' }, { owner: 'you' }])).status).toBe(403);
});

it('asks nothing of a custom parameter that no pipe checks', async () => {
  const { send } = await serve(
    'express',
    [Get(), UseInterceptors(idle)],
    [[wholeQuery(), Wages]],
    piped(new ValidationPipe()),
  );
  expect((await send('GET /')).status).toBe(200);
});

it("refuses a stranger's upload for a piped DTO before it is parsed", async () => {
  const fileFilter = vi.fn((_request, _file, accept) => accept(null, true));
  const parser = UseInterceptors(FileInterceptor('file', { fileFilter }));
  const { send } = await serve('express', [Post(), parser], [[Body(), Wages]], piped(new ValidationPipe()));
  const form = new FormData();
  form.set('year', '2');
  form.set('file', new Blob(['x']), 'x.txt');
  expect([(await send('POST /', form)).status, fileFilter.mock.calls.length]).toEqual([403, 0]);
  expect((await send('POST /', form, CLERK)).body.got).toEqual([{ year: 2 }]);
});

it.each([
  [
    'a path parameter that the rules name for the query',
    ValidateRequest({ bin: 'integer' }),
    [Param('bin', ParseIntPipe)],
    /"bin".*through a pipe/,
  ],
  ['a DTO of headers, which no pipe sees', UsePipes(), [nest.Headers(), Paint], /takes Paint/],
  [
    'a DTO under a key that other rules check',
    ValidateRequest({ paint: 'object' }),
    [Query('paint', new RulesPipe('object')), Paint],
    /takes Paint/,
  ],
] as [string, unknown, TypedParameter, RegExp][])('warns of %s', async (name, decorator, parameter, text) => {
  const told = warnings();
  await serve(
    'express',
    [Get(':bin'), decorator],
    [parameter],
    name.includes('headers') ? piped(new ValidationPipe()) : {},
  );
  expect(told()).toEqual([expect.stringMatching(text)]);
});

it("warns of a DTO's field that the rules strip", async () => {
  class Note extends Label {
    @IsOptional() @IsString() role?: string;
  }
  const told = warnings();
  const { send } = await serve(
    'express',
    [Post(), ValidateRequest({ text: 'string' })],
    [[Body(), Note]],
    piped(new ValidationPipe()),
  );
  expect((await send('POST /', { text: 'hello', role: 'admin' })).body.got).toEqual([{ text: 'hello' }]);
  expect(told()).toEqual([expect.stringMatching(/^Api.act takes Note, but its rules do not name "role"/)]);
});

it('refuses a key that forbidNonWhitelisted would have refused, though the rules strip it first', async () => {
  const strict = piped(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true }));
  const route = (options?: object) => [Post(), ValidateRequest({ text: 'string' }, options)];
  const { send } = await serve('express', route(), [[Body(), Label]], strict);
  expect(failed(await send('POST /', { text: 'hello', owner: 1 }))).toEqual(['owner']);
  expect((await send('POST /', { text: 'hello' })).body.got).toEqual([{ text: 'hello' }]);
  const chosen = await serve('express', route({ unknown: 'strip' }), [[Body(), Label]], strict);
  expect((await chosen.send('POST /', { text: 'hello', owner: 1 })).status).toBe(201);
});

it('lets no interceptor answer a stranger who sends a list in place of a DTO, or else warns', async () => {
  class Row {
    @Rules('string') owner?: string;
    authorize = ({ input }: RequestContext) => input.owner === 'me';
  }
  const told = warnings();
  const route = [Post(), UseInterceptors({ intercept: () => of('cached') })];
  const { send } = await serve('express', route, [[Body(), Row]], piped(new ValidationPipe()));
  expect([(await send('POST /', [])).status, told()]).toEqual([403, []]);
  await serve('express', route, [[Body(new nest.ParseArrayPipe({ items: Row })), Array]]);
  expect(told()).toEqual([expect.stringMatching(/^Api.act has an interceptor.*parameter 0/)]);
});

it('warns of a DTO on a custom decorator, unless a pipe checks it', async () => {
  const told = warnings();
  const { send } = await serve('express', [Get()], [[wholeQuery(new RulesPipe(Paint)), Paint]]);
  expect([failed(await send('GET /?shade=raw')), told()]).toEqual([['shade'], []]);
  await serve(
    'express',
    [Get(), ValidateRequest(Paint)],
    [
      [wholeQuery(), Paint],
      [Validated(), Paint],
    ],
    piped(new ValidationPipe()),
  );
  expect(told()).toEqual([expect.stringMatching(/^Api.act takes Paint from a custom decorator/)]);
});

it("warns that a nested class changes a DTO's policy, unless the app's ValidationPipe sets that policy", async () => {
  class Parcel {
    @Rules('object', () => Label) label?: Label;
  }
  const told = warnings();
  await serve('express', [Post()], [[Body(), Parcel]], piped(new ValidationPipe()));
  expect(told()).toEqual([]);
  await serve('express', [Post()], [[Body(), Parcel]], piped(new RulesPipe()));
  await serve('express', [Post(), ValidateRequest(Parcel)], [[Body(), Parcel]]);
  expect(told()).toEqual(Array(2).fill(expect.stringMatching(/^Api.act: Parcel has only @Rules\(\)/)));
});

describe('a resolver', () => {
  const typeDefs = `input Paint { shade: String } type Shelf { jars(count: Int): String }
    type Query { shelf: Shelf } type Mutation { mix(id: ID, paint: Paint): String }`;
  const stringify = (...got: unknown[]) => JSON.stringify(got);
  async function resolve(
    type: nest.Type,
    setup: Setup,
    fieldResolverEnhancers: ('guards' | 'interceptors')[] = [],
  ) {
    const imports = [GraphQLModule.forRoot({ driver: ApolloDriver, typeDefs, fieldResolverEnhancers })];
    const { send } = await start('express', { imports, providers: [type], ...setup });
    return async (query: string, headers?: Record<string, string>) => {
      const { data, errors } = (await send('POST /graphql', { query }, headers)).body;
      return errors ? 'refused' : JSON.parse(data.mix ?? data.shelf.jars);
    };
  }
  function shelves(type: unknown) {
    @Resolver('Shelf')
    class Shelves {}
    addHandler(Shelves, 'shelf', [GqlQuery('shelf')], [], () => ({}));
    return addHandler(Shelves, 'jars', [ResolveField('jars')], [[Args(), type]], stringify);
  }

  it.each([piped(new ValidationPipe({ transform: true })), {}])(
    'checks the DTO of an argument that its rules leave out',
    async (setup) => {
      @Resolver()
      class Mixer {}
      const parameters: TypedParameter[] = [
        [Args('id'), String],
        [Args('paint'), Paint],
      ];
      addHandler(Mixer, 'mix', [Mutation('mix'), ValidateRequest({ id: 'integer' })], parameters, stringify);
      const ask = await resolve(Mixer, setup);
      expect(await ask('mutation { mix(id: 1, paint: { shade: "teal" }) }')).toEqual([1, { shade: 'teal' }]);
      expect(await ask('mutation { mix(id: 1, paint: { shade: "raw" }) }')).toBe('refused');
    },
  );

  it("gives the pipe of a field resolver the module's rules", async () => {
    class Pairs {
      @IsInt() @Rules('even' as string) count!: number;
    }
    const even = {
      name: 'even',
      message: 'It must be even.',
      passes: (value: unknown) => Number(value) % 2 === 0,
    };
    const ask = await resolve(shelves(Pairs), { options: { rules: [even] }, ...piped(new ValidationPipe()) });
    expect([await ask('{ shelf { jars(count: 2) } }'), await ask('{ shelf { jars(count: 3) } }')]).toEqual([
      [{ count: 2 }],
      'refused',
    ]);
  });

  it('asks authorize() for a field resolver, and does not boot where it could not', async () => {
    const ask = await resolve(shelves(Wages), piped(new ValidationPipe()), ['guards', 'interceptors']);
    expect([await ask('{ shelf { jars } }', CLERK), await ask('{ shelf { jars } }')]).toEqual([
      [{}],
      'refused',
    ]);
    await expect(resolve(shelves(Wages), piped(new ValidationPipe()))).rejects.toThrow(
      /Shelves.jars.*fieldResolverEnhancers/,
    );
  });
});
