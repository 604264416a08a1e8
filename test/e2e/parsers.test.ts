import { Readable } from 'node:stream';
import multipart from '@fastify/multipart';
import {
  BadGatewayException,
  Body,
  Controller,
  Post,
  Req,
  UseInterceptors,
  type NestInterceptor,
} from '@nestjs/common';
import { AnyFilesInterceptor, type NestExpressApplication } from '@nestjs/platform-express';
import type { NextFunction, Request, Response } from 'express';
import type { FastifyRequest } from 'fastify';
import { catchError, NEVER, of, tap } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { RulesPipe, ValidateRequest, type RequestContext } from '../../lib/index.js';
import { ADAPTERS, failed, start } from './app.js';

const OWNER = { 'x-user': 'owner' };

function form(owner = 'owner') {
  const body = new FormData();
  body.set('owner', owner);
  body.set('file', new Blob(['hello']), 'hello.txt');
  return body;
}

class ByHeader {
  authorize({ headers }: RequestContext) {
    return headers['x-user'] === 'owner';
  }
}

class ByInput {
  authorize({ headers, input }: RequestContext) {
    return headers['x-user'] === (input.owner ?? 'owner');
  }
}

class ByRequest {
  authorize({ headers, request }: RequestContext<unknown, Request>) {
    return headers['x-user'] === request.body.owner;
  }
}

class Returning {
  rules() {
    return ByHeader;
  }
}

function routeWith(rules: new () => object, ...interceptors: Parameters<typeof UseInterceptors>) {
  @Controller()
  class Routes {
    @Post()
    @UseInterceptors(...interceptors)
    @ValidateRequest(rules)
    save() {
      return 'saved';
    }
  }
  return Routes;
}

it("leaves the app's parser and middleware as they are", async () => {
  const signedIn = (request: Request, response: Response, next: NextFunction) =>
    request.headers['x-user'] ? next() : response.sendStatus(401);
  const { send } = await start('express', {
    controllers: [
      routeWith(
        class Open {
          rules = () => ({});
        },
      ),
    ],
    before: (app) => (app as NestExpressApplication).useBodyParser('json').use(signedIn),
  });
  const answers = [await send('POST /', {}, OWNER), await send('POST /', {}), await send('POST /', 'null')];
  expect(answers.map(({ status }) => status)).toEqual([201, 401, 400]);
});

it.each(['declared', 'piped'])(
  'takes no unparsed body for an empty one, in chunks either: %s',
  async (path) => {
    @Controller()
    class Routes {
      @Post('declared')
      @ValidateRequest({ id: 'integer' })
      declared() {}

      @Post('piped')
      piped(@Body(new RulesPipe({ id: 'integer' })) _body: unknown) {}
    }
    const { url, send } = await start('express', { controllers: [Routes] });
    const body = Readable.toWeb(Readable.from([Buffer.from('id=raw')])) as ReadableStream;
    const chunked = await fetch(`${url}/${path}`, { method: 'POST', body, duplex: 'half' } as RequestInit);
    expect(chunked.status).toBe(422);
    expect(failed(await send(`POST /${path}`, form()))).toEqual(['']);
    expect((await send(`POST /${path}`)).status).toBe(201);
  },
);

it('refuses a stranger before the upload is parsed, and asks once', async () => {
  const reached = vi.fn();
  const asked = vi.spyOn(ByHeader.prototype, 'authorize');
  const spy: NestInterceptor = { intercept: (_, next) => (reached(), next.handle()) };
  const { send } = await start('express', { controllers: [routeWith(ByHeader, spy, AnyFilesInterceptor())] });
  expect([(await send('POST /', form())).status, reached.mock.calls.length]).toEqual([403, 0]);
  expect([(await send('POST /', form(), OWNER)).status, asked.mock.calls.length]).toEqual([201, 2]);
  asked.mockRestore();
});

it.each([ByInput, ByRequest])('gives $name the parsed form to judge by', async (rules) => {
  const { send } = await start('express', { controllers: [routeWith(rules, AnyFilesInterceptor())] });
  expect((await send('POST /', form('other'), { 'x-user': 'other' })).status).toBe(201);
  expect((await send('POST /', form('other'), OWNER)).status).toBe(403);
});

describe.each(ADAPTERS)('on %s, a form gets no answer past authorize()', (adapter) => {
  const answers: Record<string, NestInterceptor> = {
    'that returns one': { intercept: () => of('secret') },
    'that hides errors': {
      intercept: (_, next) =>
        next.handle().pipe(
          tap(() => {
            throw new Error();
          }),
          catchError(() => of('secret')),
        ),
    },
    'that writes one': {
      intercept(context) {
        context.switchToHttp().getResponse().header('x-secret', '1').send('secret');
        return NEVER;
      },
    },
  };

  describe.each([ByHeader, ByInput, Returning])('of $name', (rules) => {
    it.each(Object.keys(answers))('from an interceptor %s', async (name) => {
      const { send } = await start(adapter, {
        controllers: [routeWith(rules, answers[name])],
        before: (app) => adapter === 'fastify' && app.getHttpAdapter().getInstance().register(multipart),
      });
      const { status, headers, body } = await send('POST /', form());
      expect([status, headers.get('x-secret'), body.statusCode]).toEqual([403, null, 403]);
      expect((await send('POST /', form(), OWNER)).body).toBe('secret');
    });
  });
});

it('leaves the upload to the handler where a class only authorizes', async () => {
  @Controller()
  class Routes {
    @Post()
    @ValidateRequest(ByHeader)
    async save(@Req() request: FastifyRequest) {
      return String(await (await request.file())?.toBuffer());
    }
  }
  const { send } = await start('fastify', {
    controllers: [Routes],
    before: (app) => app.getHttpAdapter().getInstance().register(multipart),
  });
  expect([(await send('POST /', form(), OWNER)).body, (await send('POST /', form())).status]).toEqual([
    'hello',
    403,
  ]);
});

it("does not show a precognitive form that passes to the app's interceptors as an error", async () => {
  const masking: NestInterceptor = {
    intercept: (_, next) => next.handle().pipe(catchError(() => Promise.reject(new BadGatewayException()))),
  };
  const controllers = [routeWith(ByHeader, masking, AnyFilesInterceptor())];
  const { send } = await start('express', { options: { precognition: true }, controllers });
  const { status, headers, body } = await send('POST /', form(), { ...OWNER, precognition: 'true' });
  expect([status, headers.get('precognition-success'), body]).toEqual([204, 'true', '']);
});
