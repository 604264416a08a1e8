import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { connect } from 'node:http2';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Controller, Module, Post, type INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { json, urlencoded } from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { RuleBaseModule, Validated, ValidateRequest } from '../../../lib/index.js';
import { majorOf } from '../app.js';
import { FORM, latin1, MULTIPART, outcome, parts, post, STACKS } from './routes.js';

type Fields = Record<string, unknown>;

/** Has the app change the query and the body after its parsers, as a sanitiser does. */
const changing = (change: (fields: Fields) => void) => (app: INestApplication) => {
  const http = app.getHttpAdapter();
  const run = (request: { query: Fields; body?: Fields }, _: unknown, next: () => void) => {
    Object.defineProperty(request, 'query', { value: request.query, writable: true, configurable: true });
    for (const fields of [request.query, request.body ?? {}]) change(fields);
    next();
  };
  if (http.getType() === 'fastify') http.getInstance().addHook('preValidation', run);
  else app.use(urlencoded({ extended: true }), run);
};

describe.each(['Express, simple', 'Express, extended', 'Fastify, with the plugin'] as const)(
  'on %s',
  (stack) => {
    it('what middleware has changed, added or removed stands', async () => {
      const app = await STACKS[stack](
        changing((fields) => {
          if (typeof fields.n === 'string') fields.n = fields.n.replace(/[<>]/g, '');
          ((fields['tags[]'] ?? fields.tags) as string[] | undefined)?.sort?.();
          delete fields.on;
          fields.größe = 'M';
        }),
      );
      const form = 'n=<b>&on=1&tags[]=b&tags[]=a&qty[17]=2';
      const wanted = { n: 'b', tags: ['a', 'b'], qty: { 17: 2 }, größe: 'M' };
      expect(outcome(await app.send(`GET /?${form}`))).toEqual(wanted);
      expect(outcome(await post(app.url, FORM, form))).toEqual(wanted);
      expect(outcome(await post(app.url, FORM, 'n=<Jos%E9>'))).toBe('422 n');

      const padded = outcome(await app.send(`GET /?${'x=1&'.repeat(1100)}on=1`));
      expect(padded).toBe('422 ');
    });
  },
);

it("keeps what the app's own query parser makes", async () => {
  const parser = (query: string) => ({ ids: new URLSearchParams(query).get('ids[]')?.split(',') });
  const app = await STACKS['Express, simple']((nest) =>
    nest.getHttpAdapter().getInstance().set('query parser', parser),
  );
  expect(outcome(await app.send('GET /?ids[]=1,2&n=a'))).toEqual({ ids: [1, 2] });
});

it.runIf(majorOf('express') >= 5)(
  'keeps the charset that the app has told its parser to expect',
  async () => {
    const parser = urlencoded({ extended: true, defaultCharset: 'iso-8859-1' } as object);
    const { url } = await STACKS['Express, simple']((app) => app.use(parser));
    expect(outcome(await post(url, FORM, 'n=Jos%E9'))).toEqual({ n: 'José' });
  },
);

it("leaves the bytes to the app's parser, though it starts late", async () => {
  const seen: Buffer[] = [];
  const { url } = await STACKS['Express, simple']((app) =>
    app.use(
      (_: unknown, __: unknown, next: () => void) => setTimeout(next, 20),
      json({ verify: (_, __, bytes) => seen.push(bytes) }),
    ),
  );
  const body = latin1('{"n":"\xe9"}');
  expect(outcome(await post(url, 'application/json', body))).toBe('422 n');
  expect(seen).toEqual([body]);
});

it('takes a form as its parser read it when it is too long to keep', async () => {
  const { url } = await STACKS['Express, simple']((app) =>
    app.use(urlencoded({ extended: true, limit: '6mb' })),
  );
  expect(outcome(await post(url, FORM, `n=a&ids[3]=1&x=${'x'.repeat(5_000_000)}`))).toEqual({
    n: 'a',
    ids: [1],
  });
});

// Nest 10's parser stops at 1,000 fields.
it.runIf(majorOf('@nestjs/core') >= 11)(
  'refuses a form of very many fields that each need mending',
  async () => {
    const { url } = await STACKS['Fastify, with the plugin']();
    const send = async (field: string) => outcome(await post(url, FORM, `${field}&`.repeat(10_001) + 'n=a'));
    expect([await send('x[]=%C3%A9'), await send('x[]=%E9')]).toEqual([{ n: 'a' }, '422 ']);
    const named = async (name: string) =>
      outcome(
        await post(
          url,
          FORM,
          Array.from({ length: 10_001 }, (_, at) => `${name.replace('#', `${at}`)}=1`).join('&'),
        ),
      );
    expect([await named('x#'), await named('x[#]'), await named('x#[]')]).toEqual([{}, {}, '422 ']);
  },
);

it('goes by the raw body, or else by the replacement character, where no server saw the bytes', async () => {
  const inject = async (payload: Buffer, rawBody?: Buffer) => {
    const { app } = await STACKS['Fastify, with the plugin']((nest) =>
      nest
        .getHttpAdapter()
        .getInstance()
        .addHook('onRequest', async (request: object) => void Object.assign(request, { rawBody })),
    );
    const headers = { 'content-type': 'application/json' };
    return (await app.getHttpAdapter().getInstance().inject({ method: 'POST', url: '/', headers, payload }))
      .statusCode;
  };
  const [broken, sound] = [latin1('{"n":"\xe9"}'), Buffer.from('{"n":"\ufffd"}')];
  expect([await inject(broken), await inject(broken, broken), await inject(sound, sound)]).toEqual([
    422, 422, 201,
  ]);
});

it('gives parse_json a part that was stored on disk, and does not leave it there', async () => {
  const dest = mkdtempSync(join(tmpdir(), 'rulebase-'));
  onTestFinished(() => rmSync(dest, { recursive: true }));
  const { url } = await STACKS['Express, simple'](undefined, { dest });
  const body = parts(['name="meta"; filename="blob"\r\nContent-Type: application/json', '{"size":3}']);
  expect(outcome(await post(`${url}/json-part`, MULTIPART, body))).toEqual({ meta: { size: 3 } });
  expect(readdirSync(dest)).toEqual([]);
});

it('refuses what is not UTF-8 over HTTP/2', async () => {
  @Controller()
  class Names {
    @Post()
    @ValidateRequest({ n: 'string' })
    store(@Validated() data: object) {
      return data;
    }
  }
  @Module({ imports: [RuleBaseModule.forRoot()], controllers: [Names] })
  class App {}

  const app = await NestFactory.create(App, new FastifyAdapter({ http2: true }), { logger: false });
  await app.listen(0, '127.0.0.1');
  const client = connect(await app.getUrl());
  onTestFinished(() => (client.destroy(), app.close()));
  const request = client.request({ ':method': 'POST', 'content-type': FORM }).end('n=Jos%E9');
  expect(JSON.parse(await text(request)).errors).toHaveProperty('n');
});
