import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import { IsObject, IsOptional } from 'class-validator';
import { beforeAll, describe, expect, it } from 'vitest';
import { Rules, ValidateRequest } from '../../lib/index.js';
import { ADAPTERS, admitScalars, failed, majorOf, start, type TestApp } from './app.js';

class Tree {
  @Rules('string') @Transform(({ value }) => value.trim()) name?: string;
  @Rules('object') @Type(() => Tree) child?: Tree;
}

class Legacy {
  @IsOptional() @IsObject() child?: object;
}

class Prepared {
  prepare(input: Record<string, unknown>) {
    input.slug ??= 'new';
  }

  rules() {
    return { slug: 'string' };
  }
}

@Controller()
class Routes {
  @Post('order')
  @ValidateRequest({ name: 'required|string', 'address.city': 'string', 'items.*.qty': 'required|integer' })
  order() {}

  @Post('prepared')
  @ValidateRequest(Prepared)
  prepared() {}

  @Post('open')
  @ValidateRequest({ dry: 'boolean' }, { source: 'query' })
  open() {}

  @Post('whole')
  @ValidateRequest({ child: 'object', list: 'array' })
  whole(@Body() body: unknown) {
    return body;
  }

  @Get('whole')
  @ValidateRequest({ child: 'object', list: 'array' })
  query(@Query() query: unknown) {
    return query;
  }

  @Post('tree')
  @ValidateRequest(Tree)
  tree() {}

  @Post('legacy')
  @ValidateRequest(Legacy)
  legacy() {}
}

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

describe.each(ADAPTERS)('on %s', (adapter) => {
  let send: TestApp['send'];
  beforeAll(async () => {
    ({ send } = await start(adapter, { controllers: [Routes], before: admitScalars }));
  });

  it.each([undefined, 'null', '5', '"text"', '""', 'true', '[]', '[1]'])(
    'names the field for the body %s',
    async (body) => {
      expect(failed(await send('POST /order', body))).toContain('name');
    },
  );

  it.each(['5', '"text"', '[1]'])('refuses the body %s where every field is optional', async (body) => {
    for (const path of ['whole', 'tree', 'legacy', 'prepared'])
      expect(failed(await send(`POST /${path}`, body))).toEqual(['']);
  });

  it('does not take a body of another media type for an empty one', async () => {
    expect(failed(await send('POST /whole', '{"list":[]}', { 'content-type': 'text/plain' }))).toEqual(['']);
  });

  it('leaves broken JSON, and a body that has no rules, to the adapter', async () => {
    const { send } = await start(adapter, { controllers: [Routes] });
    expect((await send('POST /order', '{"name":')).status).toBe(400);
    expect((await send('POST /open', '5')).status).toBe(adapter === 'express' ? 400 : 201);
  });

  it.each([
    [{ address: 'x' }, 'address'],
    [{ address: { city: {} } }, 'address.city'],
    [{ items: { qty: 1 } }, 'items'],
    [{ items: [7] }, 'items.0'],
    [{ items: [null] }, 'items.0.qty'],
  ])('names the wrong shape in %j', async (body, path) => {
    expect(failed(await send('POST /order', { name: 'a', ...body }))).toContain(path);
  });

  it('takes __proto__ and constructor for ordinary keys', async () => {
    const query = 'child[__proto__][admin]=1&child[constructor][prototype][admin]=1&__proto__[admin]=1';
    const { body } = await send(`GET /whole?${query}`);
    // The parser of Express 4 drops the first.
    const first = adapter === 'express' && majorOf('express') < 5 ? '' : '"__proto__":{"admin":"1"},';
    expect(JSON.stringify(body)).toBe(`{"child":{${first}"constructor":{"prototype":{"admin":"1"}}}}`);
    expect((await send('POST /whole', query, FORM)).status).toBe(201);
    const json = await send('POST /whole', '{"child":{"__proto__":{"admin":1}}}');
    expect(json.status).toBe(adapter === 'fastify' ? 400 : 201);
    expect((await send('POST /legacy', '{"child":{"constructor":1}}')).status).toBe(201);
    expect('admin' in {}).toBe(false);
  });

  it('makes no list of a billion items', async () => {
    expect(failed(await send('GET /whole?list[999999999]=x'))).toEqual(['list']);
    expect(failed(await send('POST /whole', 'list[999999999]=x', FORM))).toEqual(['list']);
  });

  it.each(['whole', 'tree', 'legacy'])('refuses deep nesting in the body of /%s', async (path) => {
    const { status, body } = await send(`POST /${path}`, `${'{"child":'.repeat(9000)}{}${'}'.repeat(9000)}`);
    expect([status, body.message]).toEqual([422, expect.stringContaining('64')]);
  });

  it('refuses deep nesting in a query', async () => {
    expect(failed(await send(`GET /whole?child${'[a]'.repeat(2000)}=x`))).toEqual(['child']);
  });

  it('answers 422 when a transform cannot take the value', async () => {
    expect(failed(await send('POST /tree', { child: { name: 5 } }))).toEqual(['child.name']);
  });

  it('says when there were more errors than it reports', async () => {
    const { body } = await send('POST /order', { name: 'a', items: Array(5000).fill({}) });
    expect([Object.keys(body.errors).length, body.truncated]).toEqual([1000, true]);
  });
});
