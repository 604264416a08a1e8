import { Body, Controller, Get, HttpCode, Patch, Post, Query, Sse, type Type } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiOperation,
  ApiOkResponse,
  ApiProperty,
  ApiQuery,
  ApiResponse,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Exclude } from 'class-transformer';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { compile, partial, Responds, Rule, Rules, rules, ValidateRequest } from '../../../lib/index.js';
import { start } from '../app.js';

const database = { find: async ({ rows }) => rows.map(() => false) };

async function documented(...controllers: Type[]) {
  const { app } = await start('express', { controllers, options: { database } });
  const document = JSON.parse(
    JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())),
  );
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  return { paths: document.paths, models: document.components.schemas };
}

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema: unknown, description = '') => ({
  description,
  content: { 'application/json': { schema } },
});

enum Size {
  Cup = 1,
  Pot = 2,
  Urn = 5,
}

describe('responses', () => {
  it('has the types that are sent', async () => {
    const row = rules(
      {
        id: 'required|bigint|min:1',
        name: [
          'required|string|max:5|unique:users',
          Rule.doc({ description: 'As shown.', example: 'Kim', deprecated: true }),
        ],
        nick: 'required|nullable|string',
        price: 'present|decimal:2|min:1',
        at: 'date',
        day: 'date|date_format:Y-m-d',
        page: 'integer|default:1',
        tags: ['required|array', Rule.each('in:a,b')],
        pair: 'array:x',
        password: 'required|confirmed|exclude',
        cents: ['integer', Rule.transform(String)],
      },
      { name: 'Row', description: 'One row.' },
    );

    @Controller()
    class Api {
      @Get() @Responds([row], { description: 'All rows.' }) list() {}
    }

    const { paths, models } = await documented(Api);
    expect(paths['/'].get.responses).toEqual({
      200: json({ type: 'array', items: ref('Row') }, 'All rows.'),
    });
    expect(models.Row).toEqual({
      type: 'object',
      description: 'One row.',
      additionalProperties: false,
      required: ['id', 'name', 'nick', 'price', 'tags'],
      properties: {
        id: { type: 'string', pattern: '^-?\\d+$', description: 'Rules: `min:1`.' },
        name: {
          type: 'string',
          maxLength: 5,
          description: 'As shown. Rules: `unique`.',
          example: 'Kim',
          deprecated: true,
        },
        nick: { type: 'string', nullable: true },
        price: { type: 'string', description: 'Rules: `decimal:2`, `min:1`.' },
        at: { type: 'string', format: 'date-time' },
        day: { type: 'string', format: 'date' },
        page: { type: 'integer' },
        tags: { type: 'array', items: { type: 'string', enum: ['a', 'b'] } },
        pair: {
          type: 'object',
          properties: { x: {} },
          additionalProperties: false,
          description: 'Rules: `array:x`.',
        },
        cents: { type: 'integer' },
      },
    });
  });

  it("keeps a model's name for the request, whichever route comes first", async () => {
    const size = Rule.enum(Size).named('Size');
    const team = rules({ name: 'required|string', size }, { name: 'Team' });
    const user = rules({ team: Rule.shape(team), boss: Rule.shape(() => user) }, { name: 'User' });

    class Login {
      @Rules('required|email') @ApiProperty({ example: 'kim@example.com' }) email!: string;
      @Rules('required|string') @Exclude({ toPlainOnly: true }) password!: string;
    }

    @Controller()
    class Api {
      @Get() @Responds(user) show() {}
      @Post() @ValidateRequest(user) @Responds(user) create() {}
      @Post('login') @ValidateRequest(Login) @Responds(Login) login() {}
    }

    const { paths, models } = await documented(Api);
    expect(Object.keys(models).sort()).toEqual([
      'Login',
      'LoginOutput',
      'Size',
      'Team',
      'TeamOutput',
      'User',
      'UserOutput',
    ]);
    expect(paths['/'].post.requestBody.content['application/json'].schema).toEqual(ref('User'));
    expect(paths['/'].post.responses[201]).toEqual(json(ref('UserOutput')));
    expect(models.UserOutput.properties).toEqual({ team: ref('TeamOutput'), boss: ref('UserOutput') });
    expect(models.TeamOutput.properties.size).toEqual(ref('Size'));
    expect(models.LoginOutput.properties).toEqual({
      email: expect.objectContaining({ example: 'kim@example.com' }),
    });
  });

  it('stops the boot where two different responses have one name', async () => {
    @Controller()
    class Api {
      @Get('a') @Responds(rules({ a: 'string' }, { name: 'Item' })) a() {}
      @Get('b') @Responds(rules({ b: 'string' }, { name: 'Item' })) b() {}
    }
    await expect(documented(Api)).rejects.toThrow('one that Api.a sends and one that Api.b sends');
  });

  it('has each status, events, variants and the schemas of other libraries', async () => {
    const id = { id: 'required|integer' };
    const shape = {
      type: 'object',
      properties: { id: { type: 'integer' } },
      required: ['id'],
      additionalProperties: false,
    };

    // prettier-ignore
    @Controller()
    class Api {
      @Post('jobs') @HttpCode(200) @Responds(id) @Responds(compile(id), { status: 409, description: 'Taken.' }) jobs() {}
      @Get('none') @HttpCode(204) @Responds(id) none() {}
      @Sse('events') @Responds(id) events() {}
      @Get('zod') @Responds(z.object({ n: z.string().pipe(z.coerce.number()) })) zod() {}
      @Get('pay') @Responds({ with: Rule.variant('type', { card: rules(id, { name: 'Card' }), cash: {} }) }) pay() {}
    }

    const { paths } = await documented(Api);
    expect(paths['/jobs'].post.responses).toEqual({ 200: json(shape), 409: json(shape, 'Taken.') });
    expect(paths['/none'].get.responses).toEqual({ 204: { description: '' } });
    expect(paths['/events'].get.responses[200].content).toEqual({ 'text/event-stream': { schema: shape } });
    expect(paths['/zod'].get.responses[200]).toMatchObject(json({ properties: { n: { type: 'number' } } }));
    const { properties } = paths['/pay'].get.responses[200].content['application/json'].schema;
    expect(properties.with.discriminator.mapping).toEqual({
      card: ref('Card').$ref,
      cash: ref('ApiPayWithCash').$ref,
    });
  });

  it("takes the place of the entity that Swagger's plugin found, but not of the user's own schema", async () => {
    class User {
      @ApiProperty() passwordHash!: string;
    }
    const user = rules({ id: 'integer' }, { name: 'User' });
    const own = { type: 'object', properties: { data: ref('User') } };

    // prettier-ignore
    @Controller()
    class Api {
      // The plugin writes its decorator last.
      @Get('compiled') @Responds(user) @ApiResponse({ status: 200, type: User }) compiled() {}
      @Get('loaded') @Responds(user) loaded() {}
      @Get('described') @ApiOkResponse({ description: 'Mine.' }) @Responds(user) described() {}
      @Get('enveloped') @Responds(user) @ApiOkResponse({ schema: own }) enveloped() {}
      static _OPENAPI_METADATA_FACTORY = () => ({ loaded: { type: User, responses: [{ status: 404, description: 'Gone.' }] } });
    }

    const { paths, models } = await documented(Api);
    expect(paths['/compiled'].get.responses).toEqual({ 200: json(ref('User')) });
    expect(paths['/loaded'].get.responses).toEqual({ 200: json(ref('User')), 404: { description: 'Gone.' } });
    expect(paths['/described'].get.responses).toEqual({ 200: json(ref('User'), 'Mine.') });
    expect(paths['/enveloped'].get.responses).toEqual({ 200: json(own) });
    expect(Object.keys(models.User.properties)).toEqual(['id']);
  });
});

describe('requests', () => {
  async function fieldsOf(rulesOf: (context) => unknown) {
    class Edit {
      rules(context) {
        return rulesOf(context);
      }
    }
    @Controller()
    class Api {
      @Patch(':id') @ValidateRequest(Edit) edit() {}
    }
    return (await documented(Api)).models;
  }

  it('keeps the types of rules that read the request, at any depth', async () => {
    const address = rules({ city: 'required|string|default:null' }, { name: 'Address' });
    const models = await fieldsOf(({ user, params, stored }) =>
      partial({
        title: `required|string|max:${user.limit}`,
        code: ['string|size:3', Rule.unique('ledgers', 'code').where('orgId', user.orgId).ignore(params.id)],
        unit: ['required|string', Rule.in(user.units)],
        role: Rule.in(['guest', ...user.roles]),
        kind: Rule.in(['a', 'b']),
        home: Rule.shape(address),
        lines: ['array', Rule.each({ qty: ['required|integer', Rule.max(stored.left * 2)] })],
        by: Rule.variant('type', {
          card: rules({ limit: `numeric|min:1|max:${user.limit}` }, { name: 'Card' }),
        }),
        note: [Rule.message(`string|max:${user.limit}`, 'Too long.'), Rule.requiredIf(user.isStrict)],
        ...Object.fromEntries([...user.fields].map((field) => [field.key, 'string'])),
      }),
    );
    expect(models.Edit.properties).toEqual({
      title: { type: 'string', minLength: 1 },
      code: { type: 'string', minLength: 3, maxLength: 3, description: 'Rules: `unique`.' },
      unit: { type: 'string', minLength: 1 },
      role: {},
      kind: { type: 'string', enum: ['a', 'b'] },
      home: ref('Address'),
      lines: {
        type: 'array',
        items: { type: 'object', properties: { qty: { type: 'integer' } }, required: ['qty'] },
      },
      by: expect.objectContaining({ oneOf: [ref('Card')] }),
      note: { type: 'string', description: 'Its rules depend on the input.' },
    });
    expect(models.Card.properties.limit).toEqual({ type: 'number', minimum: 1 });
  });

  it('keeps them where a value is only missing', async () => {
    const models = await fieldsOf(({ user, query }) =>
      partial({
        size: `integer|in:1,${user?.size}`,
        code: ['string', Rule.exists('codes').where('org', query.org)],
      }),
    );
    expect(models.Edit.properties).toMatchObject({ size: { type: 'integer' }, code: { type: 'string' } });
    expect(models.Edit.properties.size.enum).toBeUndefined();
  });

  it("names a numeric enum's members", async () => {
    const models = await fieldsOf(() => ({
      all: Rule.enum(Size).named('Size'),
      some: ['array', Rule.enum(Size).except(Size.Pot)],
      text: Rule.enum({ A: 'a' }),
    }));
    expect(models.Size).toMatchObject({ enum: [1, 2, 5], 'x-enum-varnames': ['Cup', 'Pot', 'Urn'] });
    expect(models.Edit.properties.some.items).toMatchObject({ enum: [1, 5], 'x-enumNames': ['Cup', 'Urn'] });
    expect(models.Edit.properties.text).toEqual({ type: 'string', enum: ['a'] });
  });

  it('has Rule.doc on a parameter, and a 404 for a stored record', async () => {
    const patch = { storedRecord: () => null, rules: () => ({ a: 'string' }) };

    // prettier-ignore
    @Controller()
    class Api {
      @Get() @ValidateRequest({ q: ['string', Rule.doc({ description: 'Words.', deprecated: true })] }) list() {}
      @Patch() @ValidateRequest(patch) edit() {}
    }

    const { paths } = await documented(Api);
    expect(paths['/'].get.parameters).toMatchObject([{ name: 'q', description: 'Words.', deprecated: true }]);
    expect(Object.keys(paths['/'].patch.responses)).toEqual(['200', '404', '422']);
  });

  it('nests the DTO of one field under its key', async () => {
    class Profile {
      @Rules('required|string') name!: string;
    }

    // prettier-ignore
    @Controller()
    class Api {
      @Post() @ValidateRequest(Profile) save(@Body('profile') _profile: Profile) {}
      @Get() @ValidateRequest(Profile) find(@Query('like') _like: Profile) {}
    }

    const { paths, models } = await documented(Api);
    expect(models.Profile.required).toEqual(['name']);
    expect(paths['/'].post.requestBody.content['application/json'].schema).toEqual({
      type: 'object',
      properties: { profile: ref('Profile') },
      required: ['profile'],
    });
    expect(paths['/'].get.parameters).toMatchObject([
      { name: 'like', style: 'deepObject', schema: ref('Profile') },
    ]);
  });

  it('says how the lists and objects of a form are written', async () => {
    const fields = {
      tags: 'nullable|array',
      ids: 'split|array',
      place: ['nullable', Rule.shape(rules({ city: 'string' }, { name: 'Place' }))],
      meta: 'parse_json|object',
    };
    class Scan {
      @Rules('required|file') file!: object;
      @Rules('array') tags?: string[];
    }
    const encoding = {
      tags: { style: 'form', explode: true },
      ids: { style: 'form', explode: false },
      place: { style: 'deepObject', explode: true },
    };

    // prettier-ignore
    @Controller()
    class Api {
      @Post('files') @ValidateRequest({ ...fields, 'scans.*': 'file' }) files() {}
      @Post('form') @ApiConsumes('application/x-www-form-urlencoded') @ValidateRequest(fields) form() {}
      @Post('json') @ValidateRequest(fields) json() {}
      @Post('dto') @ApiOperation({ summary: 'Mine.' }) @ApiBody({ description: 'Mine.' }) @ValidateRequest(Scan) dto(@Body() _scan: Scan) {}
    }

    const { paths } = await documented(Api);
    const encodings = ['/files', '/form', '/json'].map(
      (path) => Object.values(paths[path].post.requestBody.content)[0].encoding,
    );
    expect(encodings).toEqual([encoding, encoding, undefined]);
    const content = { 'multipart/form-data': { schema: ref('Scan'), encoding: { tags: encoding.tags } } };
    expect(paths['/dto'].post.summary).toBe('Mine.');
    expect(paths['/dto'].post.requestBody).toEqual({ required: true, description: 'Mine.', content });
  });
});

it('writes no schema until a document is made, and keeps what was added after the boot', async () => {
  const jsonSchema = vi.fn(() => ({ format: 'slug' }));
  const slug = { name: 'slug', message: '', passes: () => true, jsonSchema };

  // prettier-ignore
  @Controller()
  class Api {
    @Get('plain') plain() {}
    @Get() @ValidateRequest({ q: ['string', slug] }) @Responds({ id: 'integer' }) list() {}
    static _OPENAPI_METADATA_FACTORY = () => ({ plain: { type: String }, list: { type: String } });
  }

  const { app } = await start('express', { controllers: [Api] });
  expect(jsonSchema).not.toHaveBeenCalled();
  const added = [ApiResponse({ status: 429 }), ApiQuery({ name: 'key' })];
  Reflect.decorate(added, Api.prototype, 'list', Object.getOwnPropertyDescriptor(Api.prototype, 'list'));
  const { parameters, responses } = SwaggerModule.createDocument(app, new DocumentBuilder().build()).paths[
    '/'
  ].get;
  expect(parameters).toMatchObject([{ name: 'q', schema: { format: 'slug' } }, { name: 'key' }]);
  expect(responses).toMatchObject({ 200: json({ type: 'object' }), 422: {}, 429: {} });
});

it('has Rule.doc and a description in JSON Schema', () => {
  const said = { title: 'Cents', description: 'The price.', example: 250, deprecated: true };
  const schema = compile(
    rules(
      { price: ['nullable|integer', Rule.doc(said), Rule.transform(String)] },
      { description: 'A line.' },
    ),
  );
  const { example, ...same } = said;
  expect(schema.toJsonSchema()).toMatchObject({
    description: 'A line.',
    properties: { price: { ...same, examples: [example] } },
  });
  expect(schema.toJsonSchema({ io: 'output', target: 'openapi-3.0' }).properties).toEqual({ price: said });
  expect(schema.validateSync({ price: '1' }).data).toEqual({ price: '1' });
  expect(() => Rule.doc({ summary: 'A' })).toThrow('title, description, example, deprecated');
});
