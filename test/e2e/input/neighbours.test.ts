import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Controller, Delete, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import express from 'express';
import serverless from 'serverless-http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { RuleBaseModule, Validated, ValidateRequest } from '../../../lib/index.js';
import { validateRequest } from '../../../lib/middleware.js';
import { FORM, MULTIPART, outcome, parts, post, STACKS } from './routes.js';

async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** Answers with whatever has been put on the request. */
const marks: RequestListener = (request: IncomingMessage, response) => {
  const symbols = Object.getOwnPropertySymbols(request).filter((key) =>
    key.description?.includes('rulebase'),
  );
  const found = [...symbols.map(String), ...(Object.hasOwn(request, 'push') ? ['push'] : [])];
  request.resume().on('end', () => response.end(JSON.stringify(found)));
};

const basket = () => [
  express.urlencoded({ extended: true }),
  validateRequest({ qty: 'object', 'qty.*': 'integer' }),
  ((request, response) => void response.json(request.body)) as express.RequestHandler,
];

describe('another server in the process', () => {
  it.each([
    ['a bare one', marks],
    ['an Express app', express().use(express.Router().post('/', marks))],
  ])('is not touched: %s', async (_, listener) => {
    await STACKS['Express, simple']();
    await STACKS['Fastify, with the plugin']();
    const own = await listen(express().post('/', basket()).post('/marks', marks));
    const { server, url } = await listen(listener);
    for (const [type, body] of [
      [FORM, 'a=1'],
      ['application/json', '{}'],
      [MULTIPART, parts(['name="a"', '1'])],
    ] as const) {
      expect((await post(url, type, body)).body).toEqual([]);
      expect((await post(`${own.url}/marks`, type, body)).body).toContain('push');
    }
    expect(server.listeners('request')).toEqual([listener]);
  });

  it('has its forms read as they were sent where it serves the same Express app', async () => {
    const { app } = await STACKS['Express, simple']();
    const { url } = await listen((request, response) =>
      app.getHttpAdapter().getInstance()(request, response),
    );
    expect(outcome(await post(url, FORM, 'qty[17]=2&n=%EF%BF%BD'))).toEqual({ qty: { 17: 2 }, n: '\ufffd' });
  });
});

describe('the middleware', () => {
  it('keeps ids from the first request on, also inside a router', async () => {
    const { url } = await listen(express().use(express.Router().post('/', basket())));
    expect(outcome(await post(url, FORM, 'qty[17]=2'))).toEqual({ qty: { 17: 2 } });
  });

  it('keeps them from the second request on where a function hides the app from its server', async () => {
    const app = express().post('/', basket());
    const { url } = await listen((request, response) => app(request, response));
    expect(outcome(await post(url, FORM, 'qty[17]=2'))).toBe('422 qty');
    expect(outcome(await post(url, FORM, 'qty[17]=2'))).toEqual({ qty: { 17: 2 } });
  });
});

it('takes the empty Buffer of serverless-http for no body', async () => {
  @Controller()
  class Tents {
    @Delete()
    @ValidateRequest({ force: 'boolean' })
    remove(@Validated() data: object) {
      return data;
    }
  }
  @Module({ imports: [RuleBaseModule.forRoot()], controllers: [Tents] })
  class App {}

  const app = await (await NestFactory.create(App, { logger: false })).init();
  onTestFinished(() => app.close());
  const handle = serverless(app.getHttpAdapter().getInstance());
  for (const headers of [{}, { 'content-type': 'application/json' }, { 'content-type': FORM }]) {
    const event = { httpMethod: 'DELETE', path: '/', headers, queryStringParameters: { force: '1' } };
    expect(await handle(event, {})).toMatchObject({ statusCode: 200, body: '{"force":true}' });
  }
});
