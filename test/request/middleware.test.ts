import express from 'express';
import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { RuleDefinitionError } from '../../lib/core.js';
import type { RequestContext } from '../../lib/index.js';
import { validateRequest, type ValidatedRequest } from '../../lib/middleware.js';
import { clientOf, failed, type Client } from '../e2e/app.js';

class StorePost {
  authorize({ headers }: RequestContext) {
    if (headers['x-user'] === 'broken') throw new Error('No session store.');
    return headers['x-user'] !== 'banned';
  }

  async rules() {
    return { title: 'required|string', tags: 'array' };
  }
}

const servers: Server[] = [];

async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  return clientOf(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
}

let send: Client['send'];

beforeAll(async () => {
  const echo: express.RequestHandler = (request, response) => {
    const { validated, validationResult } = request as ValidatedRequest;
    response.json({ validated, body: request.body, query: request.query, valid: validationResult?.valid });
  };
  const app = express()
    .use(express.json(), express.urlencoded())
    .post('/posts', validateRequest(StorePost, { precognition: true }), echo)
    .get('/posts', validateRequest({ page: 'integer|default:1' }, { errorFormat: 'problem' }), echo)
    .post('/form', validateRequest(new StorePost(), { onFail: 'continue' }), echo);
  ({ send } = await listen(app));
});

afterAll(() => servers.forEach((server) => server.close()));

it('replaces the input with the output', async () => {
  const post = { title: 'a', tags: ['b'] };
  const { body } = await send('POST /posts', new URLSearchParams('title=a&tags[]=b&x=1'));
  expect(body).toEqual({ validated: post, body: post, query: {}, valid: true });
  expect((await send('GET /posts?x=1')).body.query).toEqual({ page: 1 });
});

it('answers a failure and a refusal itself, and passes an error on', async () => {
  expect(failed(await send('POST /posts', {}))).toEqual(['title']);
  expect((await send('GET /posts?page=x')).headers.get('content-type')).toMatch(/problem\+json/);
  expect((await send('POST /posts', {}, { 'x-user': 'banned' })).status).toBe(403);
  expect((await send('POST /posts', {}, { 'x-user': 'broken' })).status).toBe(500);
});

it("goes on with onFail: 'continue'", async () => {
  expect((await send('POST /form', { x: 1 })).body).toEqual({ body: { x: 1 }, query: {}, valid: false });
});

it('speaks Precognition', async () => {
  const { status, headers } = await send('POST /posts', { title: 'a' }, { precognition: 'true' });
  expect([status, headers.get('precognition'), headers.get('precognition-success')]).toEqual([
    204,
    'true',
    'true',
  ]);
});

it("needs only Node's request and response, as under Connect", async () => {
  const middleware = validateRequest({ 'ids.*': 'integer' });
  const { send } = await listen((request, response) =>
    middleware(request, response, () =>
      response.end(JSON.stringify((request as ValidatedRequest).validated)),
    ),
  );
  expect((await send('GET /?ids[]=1&ids[]=2')).body).toBe('{"ids":[1,2]}');
  expect(failed(await send('GET /?ids=x'))).toEqual(['ids.0']);
});

it('throws at once for an unknown rule', () => {
  expect(() => validateRequest({ title: 'requierd' as string })).toThrow(RuleDefinitionError);
});

it.each([
  ['current_password', 'currentPassword'],
  ['can:assign', 'can'],
])('refuses %s at start-up without its hook', (rule, option) => {
  const ruleSet = { secret: rule };
  expect(() => validateRequest(ruleSet)).toThrow(new RegExp(`"secret".*"${option}" option`));
  expect(validateRequest(ruleSet, { [option]: () => true })).toBeTypeOf('function');
});
