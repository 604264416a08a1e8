import 'reflect-metadata';
import { Controller, Get, Post, Query, UseInterceptors, Body, type INestApplication } from '@nestjs/common';
import * as onExpress from '@nestjs/platform-express';
import * as onFastify from '@nestjs/platform-fastify/multipart';
import multipart from '@fastify/multipart';
import { Transform, Type } from 'class-transformer';
import {
  Rules,
  RulesPipe,
  Validated,
  ValidateRequest,
  type RequestContext,
  type Upload,
} from '../../../lib/index.js';
import { start, type Answer } from '../app.js';

const fields = {
  n: 'string',
  größe: 'string',
  on: 'boolean',
  ids: 'array',
  'ids.*': 'integer',
  tags: 'array',
  any: 'nullable',
  plan: 'in:free,paid',
  qty: 'object',
  'qty.*': 'integer',
  rows: 'object',
  'rows.*.n': 'string',
  'rows.*.on': 'boolean',
  'rows.*.file': 'file',
  file: 'file',
  anhänge: 'array',
  'anhänge.*': 'file',
} as const;

class Guarded {
  authorize({ headers }: RequestContext) {
    return headers['x-stranger'] === undefined;
  }
  rules() {
    return fields;
  }
}

class Renaming {
  prepare({ old }: Record<string, unknown>) {
    return { n: old };
  }
  rules() {
    return { n: 'string' };
  }
}

class Line {
  @Transform(({ value }) => String(value).toUpperCase()) @Rules('string') n!: string;
}

class Basket {
  @Type(() => Number) @Transform(({ value }) => value) @Rules('object') qty?: object;
  @Rules('array') @Type(() => Line) lines?: Line[];
}

/** An upload comes back as its name. */
const shown = (data: unknown) =>
  JSON.parse(JSON.stringify(data, (_, value) => (value as Upload | null)?.originalname ?? value));

function controllerWith(...interceptors: Parameters<typeof UseInterceptors>) {
  @Controller()
  class Routes {
    @Get()
    @ValidateRequest(Guarded)
    query(@Validated() data: object) {
      return data;
    }

    @Post()
    @UseInterceptors(...interceptors)
    @ValidateRequest(Guarded)
    body(@Validated() data: object) {
      return shown(data);
    }

    @Get('renaming')
    @ValidateRequest(Renaming)
    renaming(@Validated() data: object) {
      return data;
    }

    @Get('dto')
    @ValidateRequest(Basket)
    dto(@Validated() data: Basket) {
      return data;
    }

    @Get('headers')
    @ValidateRequest(
      { 'X-Tags': 'array', 'x-ids': 'array', 'x-ids.*': 'integer', 'x-note': 'string' },
      { source: 'headers' },
    )
    headers(@Validated() data: object) {
      return data;
    }

    @Get('pipe')
    pipe(@Query(new RulesPipe(fields)) data: object) {
      return data;
    }

    @Get('pipes')
    pipes(
      @Query('n', new RulesPipe('string')) n: unknown,
      @Query('qty', new RulesPipe('object')) qty: unknown,
      @Query('ids', new RulesPipe('array')) ids: unknown,
    ) {
      return { n, qty, ids };
    }

    @Post('pipe')
    @UseInterceptors(...interceptors)
    bodyPipe(@Body(new RulesPipe(fields)) data: object) {
      return shown(data);
    }

    @Post('json-part')
    @UseInterceptors(...interceptors)
    @ValidateRequest({ meta: 'required|parse_json|object', 'meta.size': 'required|integer' })
    jsonPart(@Validated() data: object) {
      return data;
    }
  }
  return Routes;
}

/** Nest 12 refuses an index above 1,000 in a multipart form by itself. */
const limits = { fieldArrayIndexLimit: Infinity } as object;

type Before = (app: INestApplication) => unknown;

const instanceOf = (app: INestApplication) => app.getHttpAdapter().getInstance();

export const STACKS = {
  'Express, simple': (before?: Before, options = {}) =>
    start('express', {
      controllers: [controllerWith(onExpress.AnyFilesInterceptor({ limits, ...options }))],
      before,
    }),
  'Express, extended': (before?: Before) =>
    start('express', {
      controllers: [controllerWith(onExpress.AnyFilesInterceptor({ limits }))],
      before: (app) => (instanceOf(app).set('query parser', 'extended'), before?.(app)),
    }),
  'Fastify, with the plugin': (before?: Before) =>
    start('fastify', {
      controllers: [controllerWith()],
      before: (app) => (instanceOf(app).register(multipart), before?.(app)),
    }),
  'Fastify, with an interceptor': (before?: Before) =>
    start('fastify', { controllers: [controllerWith(onFastify.AnyFilesInterceptor({ limits }))], before }),
};

export const FORM = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data; boundary=cut';

export const latin1 = (text: string) => Buffer.from(text, 'latin1');

/** A part is its disposition's parameters with any further headers, and its content. */
export function parts(...all: [head: string | Buffer, content: string | Buffer][]) {
  const pieces = all.flatMap(([head, content]) => [
    '--cut\r\nContent-Disposition: form-data; ',
    head,
    '\r\n\r\n',
    content,
    '\r\n',
  ]);
  return Buffer.concat([...pieces, '--cut--\r\n'].map((piece) => Buffer.from(piece)));
}

/** The output, or the status and the paths that failed. */
export function outcome({ status, body }: Pick<Answer, 'status' | 'body'>) {
  return status < 300 ? body : [status, ...Object.keys(body.errors ?? {})].join(' ');
}

export async function post(url: string, type: string, body: string | Buffer | ReadableStream, headers = {}) {
  const init = { method: 'POST', body, headers: { 'content-type': type, ...headers }, duplex: 'half' };
  const response = await fetch(url, init as RequestInit);
  return { status: response.status, body: await response.json() };
}

/** A body that comes in pieces of a few bytes. */
export function trickle(body: Buffer, size: number) {
  let at = 0;
  return new ReadableStream({
    async pull(stream) {
      await new Promise(setImmediate);
      if (at < body.length) stream.enqueue(body.subarray(at, (at += size)));
      else stream.close();
    },
  });
}
