import { Body, Controller, Get, Module, Post, type Type } from '@nestjs/common';
import { ApiOkResponse, ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import openapiTS, { astToString } from 'openapi-typescript';
import { describe, expect, it } from 'vitest';
import {
  compile,
  partial,
  Rule,
  Rules,
  rules,
  ValidateRequest,
  type RequestContext,
  type RuleSet,
  type RulesSource,
  type ValidateRequestOptions,
} from '../../lib/index.js';
import { builtInRules } from '../../lib/rules/index.js';
import { acceptorIn } from '../json-schema/ajv.js';
import { start } from './app.js';

/* eslint-disable @typescript-eslint/no-explicit-any */

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** A controller with a POST route for each of these. */
function routes(sources: Record<string, RulesSource | [RulesSource, ValidateRequestOptions]>): Type {
  @Controller()
  class ShopController {}
  for (const [key, entry] of Object.entries(sources)) {
    const [source, options] = Array.isArray(entry) ? entry : [entry];
    const descriptor = { value: { [key]() {} }[key], writable: true, configurable: true };
    Object.defineProperty(ShopController.prototype, key, descriptor);
    const decorators = [Post(key), ValidateRequest(source as never, options)] as MethodDecorator[];
    Object.defineProperty(
      ShopController.prototype,
      key,
      Reflect.decorate(decorators, ShopController.prototype, key, descriptor),
    );
  }
  return ShopController;
}

async function documented(...controllers: Type[]) {
  const { app, send } = await start('express', { controllers });
  const document = JSON.parse(
    JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())),
  );
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  const body = (path: string): any =>
    Object.values<any>(document.paths[`/${path}`].post.requestBody.content)[0].schema;
  return { document, schemas: document.components.schemas, body, send };
}

const address = rules({ city: 'required|string' }, { name: 'Address' });
const status = Rule.enum({ Open: 'open', Shut: 'shut' }).named('Status');

class Card {
  @ApiProperty({ description: 'All its digits.' }) @Rules('required|string') number!: string;
}

describe('named models', () => {
  class PlaceOrder {
    rules() {
      return rules({
        billing: ['required', Rule.shape(address)],
        shipping: ['nullable', Rule.shape(address)],
        stops: ['array|max:2', Rule.each(address)],
        status: [status, 'default:open'],
        seen: ['array', status],
        pay: ['required', Rule.variant('by', { card: Card, 'bank-transfer': { iban: 'required|string' } })],
        note: Rule.shape({ text: 'string' }),
      });
    }
  }

  it('are written once, and used by reference', async () => {
    const { schemas, body } = await documented(
      routes({
        place: PlaceOrder,
        again: PlaceOrder,
        move: address,
        compiled: compile(address),
        patch: partial(Card),
      }),
    );
    expect(Object.keys(schemas).sort()).toEqual([
      'Address',
      'Card',
      'PartialCard',
      'PlaceOrder',
      'PlaceOrderPayBankTransfer',
      'Status',
    ]);
    expect(['place', 'again', 'move', 'compiled'].map(body)).toEqual(
      ['PlaceOrder', 'PlaceOrder', 'Address', 'Address'].map(ref),
    );
    expect(schemas.PlaceOrder.properties).toEqual({
      billing: ref('Address'),
      shipping: { anyOf: [ref('Address'), { type: 'object', nullable: true, enum: [null] }] },
      stops: { type: 'array', maxItems: 2, items: ref('Address') },
      status: { allOf: [ref('Status')], default: 'open' },
      seen: { type: 'array', items: ref('Status') },
      pay: {
        type: 'object',
        oneOf: [ref('Card'), ref('PlaceOrderPayBankTransfer')],
        discriminator: {
          propertyName: 'by',
          mapping: { card: ref('Card').$ref, 'bank-transfer': ref('PlaceOrderPayBankTransfer').$ref },
        },
      },
      note: { type: 'object', properties: { text: { type: 'string' } } },
    });
    expect(schemas.Status).toEqual({ type: 'string', enum: ['open', 'shut'] });
    expect(schemas.Card).toMatchObject({
      required: ['by', 'number'],
      properties: { by: { enum: ['card'] }, number: { description: 'All its digits.' } },
    });
  });

  it('accept what the route accepts', async () => {
    const { document, body, send } = await documented(routes({ place: [PlaceOrder, { unknown: 'reject' }] }));
    const accepts = acceptorIn(document, body('place'));
    const good = { billing: { city: 'Faro' }, pay: { by: 'card', number: '1' } };
    const changes = [
      {},
      { shipping: null },
      { seen: ['shut'] },
      { shipping: {} },
      { status: 'lost' },
      { pay: { by: 'card' } },
      { pay: { by: 'card', number: '1', iban: 'x' } },
    ];
    const verdicts = [];
    for (const change of changes)
      verdicts.push([
        accepts({ ...good, ...change }),
        (await send('POST /place', { ...good, ...change })).status,
      ]);
    expect(verdicts).toEqual([...Array(3).fill([true, 201]), ...Array(4).fill([false, 422])]);
  });

  it('may hold themselves, with a name or without', async () => {
    const tree = rules({ kids: Rule.each(() => tree) }, { name: 'Tree' });
    const block = Rule.variant('type', { text: {}, group: () => group });
    const group = rules({ blocks: ['array', block] });
    const { schemas, body } = await documented(
      routes({ tree, forest: { trees: Rule.each(tree) }, page: { top: block } }),
    );
    expect(Object.keys(schemas).sort()).toEqual([
      'ShopPageTop',
      'ShopPageTopGroup',
      'ShopPageTopText',
      'Tree',
    ]);
    expect([body('tree'), schemas.Tree.properties.kids.items, body('forest').properties.trees.items]).toEqual(
      Array(3).fill(ref('Tree')),
    );
    expect([body('page').properties.top, schemas.ShopPageTopGroup.properties.blocks.items]).toEqual([
      ref('ShopPageTop'),
      ref('ShopPageTop'),
    ]);
  });

  it('leave a query its parameters, and a file its form', async () => {
    const search = rules(
      { near: Rule.shape(address), ids: ['split', Rule.each('integer')], status },
      { name: 'Search' },
    );
    const upload = rules({ scan: Rule.shape(rules({ file: 'file' }, { name: 'Scan' })) }, { name: 'Upload' });
    const { document, schemas } = await documented(routes({ find: [search, { source: 'query' }], upload }));
    expect(document.paths['/find'].post.parameters).toMatchObject([
      { name: 'near', style: 'deepObject', schema: ref('Address') },
      { name: 'ids', explode: false, schema: { type: 'array', items: { type: 'integer' } } },
      { name: 'status', schema: ref('Status') },
    ]);
    expect(schemas.Search).toBeUndefined();
    expect(Object.keys(document.paths['/upload'].post.requestBody.content)).toEqual(['multipart/form-data']);
  });

  it('keep their types in a generated client, where they are nullable or lists too', async () => {
    const ids = rules({ '*': 'integer' }, { name: 'Ids' });
    const { document, body } = await documented(routes({ place: PlaceOrder, ids }));
    expect(body('ids')).toEqual(ref('Ids'));
    const client = astToString(await openapiTS({ ...document, paths: {} }));
    expect(client).toMatch(/shipping\?: components\["schemas"\]\["Address"\] \| .*\bnull\b/);
    expect(client).not.toContain('unknown');
  });

  it('are whole in the document of one module', async () => {
    @Module({ controllers: [routes({ first: address })] })
    class First {}
    @Module({ controllers: [routes({ second: { to: Rule.shape(address) } })] })
    class Second {}
    const { app } = await start('fastify', { imports: [First, Second] });
    const { components } = SwaggerModule.createDocument(app, new DocumentBuilder().build(), {
      include: [Second],
    });
    expect(Object.keys(components?.schemas ?? {})).toEqual(['Address']);
  });

  it('say that a request class varies, and leave a shared set as it is', async () => {
    class ByUser {
      rules({ user }: RequestContext) {
        return user ? address : address;
      }
    }
    const { schemas, body } = await documented(routes({ live: ByUser, fixed: address }));
    expect(body('live')).toEqual({
      allOf: [ref('Address')],
      description: expect.stringContaining('depend on the request'),
    });
    expect(Object.keys(schemas)).toEqual(['Address']);
  });
});

it('gives a generated client a type for each rule that has one', async () => {
  const typed = builtInRules.filter(
    ({ gives, needs }) => gives && !['array', 'list', 'record', 'keyed'].includes(gives) && !needs,
  );
  const fields = typed.flatMap(({ name, doc }) =>
    ['', 'nullable|', 'exclude_if:a,1|'].map((before, index) => [`${name}_${index}`, [before, doc!.example]]),
  );
  const { document } = await documented(
    routes({ all: rules(Object.fromEntries(fields) as RuleSet, { name: 'All' }) }),
  );
  const client = astToString(await openapiTS({ ...document, paths: {} })).replace(/\/\*\*[^]*?\*\//g, '');
  expect(client.match(/_\d\??:/g)?.length).toBeGreaterThanOrEqual(fields.length);
  expect(client.match(/^.*unknown.*$/gm)).toBeNull();
});

describe('two things with one name', () => {
  const dto = (name: string, ruleSet: Record<string, string>) => {
    const type = Object.defineProperty(class {}, 'name', { value: name });
    Rules(ruleSet)(type);
    return type;
  };

  it('get a suffix where they are classes, and share an entry where they say the same', async () => {
    const { body, schemas } = await documented(
      routes({
        a: dto('Item', { a: 'string' }),
        b: dto('Item', { b: 'string' }),
        c: dto('Item', { a: 'string' }),
      }),
    );
    expect(['a', 'b', 'c'].map(body)).toEqual(['Item', 'Item2', 'Item'].map(ref));
    expect(Object.keys(schemas.Item2.properties)).toEqual(['b']);
  });

  it('get a suffix where one set has two schemas', async () => {
    const { body, schemas } = await documented(
      routes({
        tagged: { to: Rule.variant('kind', { home: address }) },
        open: address,
        closed: [address, { unknown: 'reject' }],
      }),
    );
    expect([body('tagged').properties.to.oneOf[0], body('open'), body('closed')]).toEqual(
      ['AddressHome', 'Address', 'Address2'].map(ref),
    );
    expect(schemas.Address2.additionalProperties).toBe(false);
  });

  it.each([
    ['two sets', rules({ street: 'string' }, { name: 'Address' })],
    ['a set and a class', dto('Address', { street: 'string' })],
    ['a set and an enum', { kind: Rule.enum(['home']).named('Address') }],
    ['a set and an option', { to: Rule.variant('kind', { home: rules({}, { name: 'Address' }) }) }],
  ])('stop the boot where a name was given by hand: %s', async (_kind, other) => {
    await expect(documented(routes({ move: address, other }))).rejects.toThrow(
      /named "Address".*ShopController.move.*ShopController.other/,
    );
  });

  it("leave Swagger's own models their names", async () => {
    class Receipt {
      @ApiProperty({ type: () => [Card] }) cards!: Card[];
    }
    class Address {}
    @Controller()
    class Receipts {
      @Get() @ApiOkResponse({ type: Receipt }) show() {}
    }
    @Controller()
    class Unchecked {
      @Post('raw') store(@Body() _address: Address) {}
    }
    const { body, schemas } = await documented(routes({ pay: Card }), Receipts);
    expect([body('pay'), schemas.Receipt.properties.cards.items]).toEqual([ref('CardInput'), ref('Card')]);
    expect([schemas.CardInput, schemas.Card].map(({ properties }) => properties.number.minLength)).toEqual([
      1,
      undefined,
    ]);
    await expect(documented(routes({ move: address }), Unchecked)).rejects.toThrow(/"Address".*Swagger/);
  });
});

it("a query's boolean is documented as it must be sent under Laravel's options", async () => {
  const options = { source: 'query', trim: true, blank: 'null', arrays: 'keyed' } as const;
  const { document, send } = await documented(routes({ find: [{ open: 'boolean|default:true' }, options] }));
  expect(document.paths['/find'].post.parameters[0].schema).toEqual({
    type: 'integer',
    enum: [0, 1],
    default: 1,
  });
  expect((await send('POST /find?open=0')).status).toBe(201);
  expect((await send('POST /find?open=false')).status).toBe(422);
});
