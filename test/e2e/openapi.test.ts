import {
  Body,
  Controller,
  Delete,
  Get,
  HttpCode,
  Param,
  Post,
  Put,
  Query,
  type INestApplication,
  type Type,
} from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiHeader,
  ApiOkResponse,
  ApiProperty,
  ApiQuery,
  ApiResponse,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import { IsInt } from 'class-validator';
import * as v from 'valibot';
import { beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import {
  Rule,
  Rules,
  Validated,
  ValidateRequest,
  ValidationResult,
  type RequestContext,
  type RuleBaseOptions,
} from '../../lib/index.js';
import { acceptor } from '../json-schema/ajv.js';
import { ADAPTERS, start, type Adapter } from './app.js';

/* eslint-disable @typescript-eslint/no-explicit-any */

const documentOf = (app: INestApplication): any =>
  JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())));

/** The document, which must be valid, and the same before the app starts as after. */
async function documented(controllers: Type[], options?: RuleBaseOptions, adapter: Adapter = 'express') {
  let early: unknown;
  const client = await start(adapter, { controllers, options, before: (app) => (early = documentOf(app)) });
  const document = documentOf(client.app);
  expect(early).toEqual(document);
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  return { ...client, ...document };
}

const bodyOf = (operation: any, type = 'application/json') => operation.requestBody.content[type].schema;
const placesOf = (operation: any) => operation.parameters.map((each: any) => `${each.in} ${each.name}`);

class UpdatePost {
  authorize({ headers }: RequestContext) {
    return headers.role === 'editor';
  }

  rules() {
    return { title: 'required|string|max:255', publishAt: 'nullable|date|after:tomorrow' };
  }
}

class Category {
  @ApiProperty({ description: 'Shown in the menu.', example: 'Tea' })
  @Rules('required|string|lowercase')
  name!: string;

  @Rules('array', () => Category) children?: Category[];
}

@Controller('shops/:shop/posts')
class Posts {
  @Get()
  @ValidateRequest({
    q: 'required|string',
    page: 'integer|min:1|default:1',
    'tags.*': 'integer',
    'price.max': 'numeric',
  })
  list(@Query('q') _q: string) {}

  @Put(':id')
  @ValidateRequest(UpdatePost)
  @ValidateRequest({ id: 'integer|min:1' }, { source: 'params' })
  @ValidateRequest({ 'x-request-id': 'required|uuid' }, { source: 'headers' })
  update(@Param('id') _id: number, @Validated() _post: unknown) {}

  @Post('photos')
  @HttpCode(202)
  @ValidateRequest({ 'photos.*': 'image|max:512', caption: 'string' })
  upload() {}

  @Post('categories')
  @ValidateRequest(Category)
  categorize(@Body() _category: Category) {}

  @Delete()
  @ValidateRequest({ before: 'date' })
  prune() {}

  @Post('form')
  @ValidateRequest({ name: 'required' }, { onFail: 'continue' })
  form(@Body() _body: unknown, @ValidationResult() _result: unknown) {}
}

describe.each(ADAPTERS)('the document on %s', (adapter) => {
  let document: any;
  const at = (path: string) => document.paths[`/shops/{shop}/posts${path}`];

  beforeAll(async () => void (document = await documented([Posts], {}, adapter)));

  it('has the parameters of a query', () => {
    expect(at('').get.parameters).toEqual([
      { name: 'shop', in: 'path', required: true, schema: { type: 'string' } },
      { name: 'q', in: 'query', required: true, schema: { type: 'string', minLength: 1 } },
      { name: 'page', in: 'query', required: false, schema: { type: 'integer', minimum: 1, default: 1 } },
      { name: 'tags', in: 'query', required: false, schema: { type: 'array', items: { type: 'integer' } } },
      expect.objectContaining({ name: 'price', style: 'deepObject', explode: true }),
    ]);
    expect(Object.keys(at('').get.responses)).toEqual(['200', '422']);
    expect(placesOf(at('').delete)).toEqual(['path shop', 'query before']);
  });

  it('has each source of stacked declarations', () => {
    const { put } = at('/{id}');
    expect(put.parameters.slice(1)).toMatchObject([
      { name: 'id', in: 'path', required: true, schema: { type: 'integer', minimum: 1 } },
      { name: 'x-request-id', in: 'header', required: true, schema: { format: 'uuid' } },
    ]);
    expect(put.requestBody.required).toBe(true);
    expect(bodyOf(put)).toEqual({ $ref: '#/components/schemas/UpdatePost' });
    expect(document.components.schemas.UpdatePost).toMatchObject({
      required: ['title'],
      properties: {
        title: { maxLength: 255 },
        publishAt: { nullable: true, description: 'Rules: `after:tomorrow`.' },
      },
    });
    expect(Object.keys(put.responses)).toEqual(['200', '403', '422']);
  });

  it('makes an upload multipart', () => {
    const { post } = at('/photos');
    expect(Object.keys(post.requestBody.content)).toEqual(['multipart/form-data']);
    expect(bodyOf(post, 'multipart/form-data').properties.photos.items).toMatchObject({
      type: 'string',
      format: 'binary',
    });
    expect(Object.keys(post.responses)).toEqual(['202', '422']);
  });

  it("has a DTO that holds itself, with its properties' own descriptions", () => {
    const { name, children } = document.components.schemas.Category.properties;
    expect(name).toMatchObject({ description: 'Shown in the menu. Rules: `lowercase`.', example: 'Tea' });
    expect(children.items).toEqual({ $ref: '#/components/schemas/Category' });
    expect(document.components.schemas.Category.required).toEqual(['name']);
  });

  it('promises no 422 where the handler answers a failure', () => {
    expect(at('/form').post.responses).toEqual({ 201: { description: '' } });
    expect(bodyOf(at('/form').post).required).toEqual(['name']);
  });
});

it.each([
  ['laravel', 422, 'application/json'],
  ['nest', 400, 'application/json'],
  ['problem', 422, 'application/problem+json'],
] as const)('documents the failures that the %s format really sends', async (errorFormat, status, type) => {
  const { paths, send } = await documented([Posts], { errorFormat });
  const { responses } = paths['/shops/{shop}/posts/{id}'].put;
  expect(Object.keys(responses).sort()).toEqual(['200', '403', String(status)].sort());
  const invalid = await send('PUT /shops/1/posts/1', {}, { role: 'editor' });
  const accepts = acceptor(responses[invalid.status].content[type].schema, 'openapi-3.0');
  expect([accepts(invalid.body), accepts({})]).toEqual([true, false]);
  const forbidden = await send('PUT /shops/1/posts/1', {});
  expect(acceptor(responses[403].content['application/json'].schema)(forbidden.body)).toBe(true);
});

it('says what it can of rules that need a request, and that there is more', async () => {
  type Context = RequestContext<{ limit: number; role: string }>;
  const byUser = { rules: ({ user }: Context) => ({ title: `required|string|max:${user.limit}` }) };
  const byRole = { rules: ({ user }: Context) => ({ role: `in:guest,${user.role}`, size: Rule.in([1, 2]) }) };
  const opaque = { rules: () => Promise.reject(new Error('No tenant.')) };

  @Controller()
  class Live {
    @Post('user') @ValidateRequest(byUser) user() {}
    @Post('role') @ValidateRequest(byRole) role() {}
    @Post('opaque') @ValidateRequest(opaque) write() {}
    @Get('opaque/:id') @ValidateRequest(opaque) read(@Param('id') _id: number) {}
  }

  const { paths } = await documented([Live]);
  const description = expect.stringContaining('depend on the request');
  expect(bodyOf(paths['/user'].post)).toEqual({
    type: 'object',
    description,
    properties: { title: { type: 'string', minLength: 1 } },
    required: ['title'],
  });
  expect(bodyOf(paths['/role'].post).properties).toEqual({
    role: { type: 'string' },
    size: { type: 'integer', enum: [1, 2] },
  });
  expect(bodyOf(paths['/opaque'].post)).toEqual({ type: 'object', additionalProperties: true, description });
  expect(placesOf(paths['/opaque/{id}'].get)).toEqual(['path id', 'query query']);
  expect(paths['/opaque/{id}'].get.responses[422]).toMatchObject({ description });
});

it("documents other libraries' schemas as far as they allow", async () => {
  const tree = z.object({
    at: z.coerce.date(),
    get kids() {
      return z.array(tree);
    },
  });

  class Legacy {
    @ApiProperty() @IsInt() count!: number;
  }

  @Controller()
  class Foreign {
    @Post('zod') @ValidateRequest(tree) zod() {}
    @Post('valibot') @ValidateRequest(v.object({ a: v.string() })) valibot() {}
    @Post('legacy') @ValidateRequest(Legacy) write(@Body() _dto: Legacy) {}
    @Get('legacy') @ValidateRequest(Legacy) read(@Query() _dto: Legacy) {}
  }

  const { paths, components } = await documented([Foreign]);
  expect(bodyOf(paths['/zod'].post).properties.kids.items.$ref).toBe(
    '#/components/schemas/Foreign_zod_body_root',
  );
  expect(components.schemas.Foreign_zod_body_root.properties).toHaveProperty('at');
  expect(bodyOf(paths['/valibot'].post).description).toBe('Its fields cannot be listed here.');
  expect(bodyOf(paths['/legacy'].post)).toEqual({ $ref: '#/components/schemas/Legacy' });
  expect(placesOf(paths['/legacy'].get)).toEqual(['query count']);
});

it("leaves the user's own decorators in charge", async () => {
  @Controller()
  @ApiHeader({ name: 'X-Key', description: 'Mine.' })
  @ApiResponse({ status: 403, description: 'Mine.' })
  class Own {
    @Post('shaped')
    @ApiBody({ schema: { type: 'string' } })
    @ApiConsumes('text/plain')
    @ApiOkResponse({ description: 'Mine.' })
    @ApiResponse({ status: 422, description: 'Mine.' })
    @ValidateRequest(UpdatePost)
    shaped() {}

    @Post('described')
    @ApiBody({ description: 'Mine.' })
    @ApiQuery({ name: 'a', description: 'Mine.', required: false })
    @ApiQuery({ name: 'b', type: Boolean })
    @ValidateRequest({ n: 'integer' })
    @ValidateRequest({ a: 'integer', b: 'integer' }, { source: 'query' })
    @ValidateRequest({ 'x-key': 'required' }, { source: 'headers' })
    described() {}
  }

  const { paths } = await documented([Own]);
  const mine = { description: 'Mine.' };
  expect(paths['/shaped'].post.requestBody.content).toEqual({ 'text/plain': { schema: { type: 'string' } } });
  expect(paths['/shaped'].post.responses).toEqual({ 200: mine, 403: mine, 422: mine });
  const { post } = paths['/described'];
  expect([post.requestBody, bodyOf(post).properties]).toMatchObject([mine, { n: { type: 'integer' } }]);
  expect(post.parameters).toMatchObject([
    { name: 'X-Key', ...mine },
    { name: 'a', ...mine, schema: { type: 'integer' } },
    { name: 'b', schema: { type: 'boolean' } },
  ]);
});

it("keeps the response that Swagger's plugin found, though it is loaded after the boot", async () => {
  @Controller()
  class Counter {
    @Get() @ValidateRequest({ q: 'string' }) count() {}
  }

  const { app } = await start('express', { controllers: [Counter] });
  const controllers = [[Promise.resolve({ Counter }), { Counter: { count: { type: Number } } }]];
  await SwaggerModule.loadPluginMetadata(async () => ({ '@nestjs/swagger': { models: [], controllers } }));
  const { responses } = documentOf(app).paths['/'].get;
  expect(responses).toMatchObject({
    200: { content: { 'application/json': { schema: { type: 'number' } } } },
    422: {},
  });
});

it('tells apart the controllers that inherit one handler', async () => {
  abstract class Crud {
    @Put(':id')
    save(@Param('id') id: number, @Body() body: object) {
      return { id, body, by: this.constructor.name };
    }
  }

  @Controller('cats')
  @ValidateRequest({ save: { lives: 'required|integer' } })
  class Cats extends Crud {}

  @Controller('dogs')
  @ValidateRequest({ save: { breed: 'required|string' } })
  class Dogs extends Crud {}

  for (const adapter of ADAPTERS) {
    const { paths, send } = await documented([Cats, Dogs], {}, adapter);
    expect([paths['/cats/{id}'], paths['/dogs/{id}']].map(({ put }) => bodyOf(put).required)).toEqual([
      ['lives'],
      ['breed'],
    ]);
    expect(paths['/dogs/{id}'].put).toMatchObject({ operationId: 'Dogs_save', parameters: [{ name: 'id' }] });
    expect((await send('PUT /cats/1', { lives: '9' })).body).toEqual({
      id: '1',
      body: { lives: 9 },
      by: 'Cats',
    });
    expect((await send('PUT /dogs/1', { lives: 9 })).status).toBe(422);
  }
});
