import 'reflect-metadata';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import multipart, { type FastifyMultipartOptions } from '@fastify/multipart';
import { Controller, Module, Post, UseInterceptors, type INestApplication } from '@nestjs/common';
import * as common from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import * as onExpress from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import * as onFastify from '@nestjs/platform-fastify/multipart';
import type { FastifyInstance } from 'fastify';
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { RuleBaseModule, Validated, ValidateRequest, type RequestContext } from '../../lib/index.js';
import { majorOf } from './app.js';
import { exe, images, png } from '../rules/file/fixtures.js';

const folder = mkdtempSync(join(tmpdir(), 'rulebase-'));
afterAll(() => rmSync(folder, { recursive: true }));

const limits = { fileSize: 100_000 };

class Listing {
  authorize({ headers }: RequestContext) {
    return headers['x-role'] !== 'guest';
  }

  rules() {
    return {
      title: 'required|string',
      cover: 'image|max:20',
      photos: 'array|max:2',
      'photos.*': 'image',
      'items.*.qty': 'required|integer',
      'items.*.sheet': 'required|mimes:csv',
    };
  }
}

interface Setup {
  name: string;
  fastify?: boolean;
  /** Nest's interceptors. With none, @fastify/multipart is used alone. */
  interceptors?: typeof onExpress | typeof onFastify;
  dest?: string;
  plugin?: FastifyMultipartOptions | { attachFieldsToBody: true | 'keyValues' };
  /** A hook saves the files before the route is reached. */
  saved?: boolean;
}

const allSetups: Setup[] = [
  { name: 'multer in memory', interceptors: onExpress },
  { name: 'multer on disk', interceptors: onExpress, dest: folder },
  { name: 'Fastify interceptors in memory', fastify: true, interceptors: onFastify },
  { name: 'Fastify interceptors on disk', fastify: true, interceptors: onFastify, dest: folder },
  { name: '@fastify/multipart, unread', fastify: true, plugin: {} },
  { name: '@fastify/multipart, cutting at its limit', fastify: true, plugin: { throwFileSizeLimit: false } },
  { name: '@fastify/multipart, attached', fastify: true, plugin: { attachFieldsToBody: true } },
  { name: '@fastify/multipart, key values', fastify: true, plugin: { attachFieldsToBody: 'keyValues' } },
  { name: '@fastify/multipart, saved', fastify: true, plugin: {}, saved: true },
];

// Nest has had interceptors for Fastify since version 12.
const hasFastifyInterceptors = 'StandardSchemaValidationPipe' in common;
const setups = allSetups.filter(({ interceptors }) => hasFastifyInterceptors || interceptors !== onFastify);

/** Keeps what a file's type promises, and drops its content. */
function summary(data: unknown) {
  return JSON.parse(JSON.stringify(data), (_, value) =>
    value?.mimetype ? `${value.mimetype} ${value.size}` : value,
  );
}

async function start({ fastify, interceptors, dest, plugin, saved }: Setup) {
  const options = { dest, limits };
  const parser = (make: (from: NonNullable<typeof interceptors>) => Parameters<typeof UseInterceptors>[0]) =>
    UseInterceptors(...(interceptors ? [make(interceptors)] : []));

  @Controller()
  class ListingController {
    @Post('any')
    @parser((from) => from.AnyFilesInterceptor(options))
    @ValidateRequest(Listing)
    any(@Validated() data: unknown) {
      return summary(data);
    }

    @Post('single')
    @ValidateRequest(Listing)
    @parser((from) => from.FileInterceptor('cover', options))
    single(@Validated() data: unknown) {
      return summary(data);
    }

    @Post('array')
    @parser((from) => from.FilesInterceptor('photos', 5, options))
    @ValidateRequest(Listing)
    array(@Validated() data: unknown) {
      return summary(data);
    }

    @Post('fields')
    @parser((from) => from.FileFieldsInterceptor([{ name: 'cover' }, { name: 'photos' }], options))
    @ValidateRequest(Listing)
    fields(@Validated() data: unknown) {
      return summary(data);
    }
  }

  @Module({ imports: [RuleBaseModule.forRoot()], controllers: [ListingController] })
  class AppModule {}

  const adapter = fastify ? new FastifyAdapter() : new onExpress.ExpressAdapter();
  if (adapter instanceof FastifyAdapter && plugin) {
    const server = adapter.getInstance<FastifyInstance>();
    await server.register(multipart, { ...plugin, limits } as FastifyMultipartOptions);
    server.addHook('preHandler', async (request) => {
      if (saved && request.isMultipart()) await request.saveRequestFiles({ tmpdir: folder });
    });
  }
  const app = await NestFactory.create(AppModule, adapter, { logger: false, abortOnError: false });
  await app.listen(0, '127.0.0.1');
  return app;
}

function form(...entries: [name: string, value: string | Buffer][]) {
  const body = new FormData();
  for (const [name, value] of entries) {
    body.append(
      name,
      typeof value === 'string' ? value : new File([new Uint8Array(value)], 'a.png', { type: 'image/png' }),
    );
  }
  return body;
}

const RAW = { 'content-type': 'multipart/form-data; boundary=b' };
const rawTitle = '--b\r\nContent-Disposition: form-data; name="title"\r\n\r\nLamp\r\n';
const title: [string, string] = ['title', 'Lamp'];
const gif = `image/gif ${images.gif.length}`;
const jpeg = `image/jpeg ${images.jpeg.length}`;

describe.each(setups)('uploads through $name', (setup) => {
  let app: INestApplication;
  beforeAll(async () => void (app = await start(setup)));
  afterAll(() => app.close());
  beforeEach(() => readdirSync(folder).forEach((name) => rmSync(join(folder, name), { force: true })));

  async function post(route: string, body: FormData | string, headers = {}) {
    const response = await fetch(`${await app.getUrl()}/${route}`, { method: 'POST', body, headers });
    return { status: response.status, body: (await response.json()) as { errors: object } };
  }

  async function refused(...request: Parameters<typeof post>) {
    const { status, body } = await post(...request);
    expect(status).toBe(422);
    return Object.keys(body.errors);
  }

  it('gives one file its detected type, beside a text field', async () => {
    const { body } = await post('single', form(['cover', images.jpeg], title, ['admin', '1']));
    expect(body).toEqual({ title: 'Lamp', cover: jpeg });
    if (setup.dest) expect(readdirSync(folder)).toHaveLength(1);
  });

  it('takes many files, and a lone one as a list', async () => {
    const two = await post('array', form(title, ['photos', images.gif], ['photos', images.jpeg]));
    expect(two.body).toEqual({ title: 'Lamp', photos: [gif, jpeg] });
    const one = await post('fields', form(title, ['photos', images.gif], ['cover', images.jpeg]));
    expect(one.body).toEqual({ title: 'Lamp', photos: [gif], cover: jpeg });
  });

  // Before version 10 the plugin keeps the text of a saved form only beside a file.
  const keepsText = !setup.saved || majorOf('@fastify/multipart') >= 10;

  it.runIf(keepsText)('reads a form with no file', async () => {
    expect((await post('any', form(title))).body).toEqual({ title: 'Lamp' });
  });

  it('nests files among text fields', async () => {
    const sheet = Buffer.from('a;b\n1;2\n');
    const { body } = await post(
      'any',
      form(title, ['items[0][qty]', '2'], ['items[0][sheet]', sheet], ['photos[]', images.gif]),
    );
    expect(body).toEqual({ title: 'Lamp', items: [{ qty: 2, sheet: 'text/csv 8' }], photos: [gif] });
  });

  it('names each bad file', async () => {
    const body = form(title, ['cover', png(200, 200)], ['photos', images.gif], ['photos', exe]);
    expect(await refused('fields', body)).toEqual(['cover', 'photos.1']);
    expect(await refused('single', form(title, ['cover', images.png.subarray(0, 60)]))).toEqual(['cover']);
  });

  it('counts a file input that was left empty as absent', async () => {
    const empty =
      'Content-Disposition: form-data; name="cover"; filename=""\r\nContent-Type: application/octet-stream';
    const { body } = await post('single', `${rawTitle}--b\r\n${empty}\r\n\r\n\r\n--b--\r\n`, RAW);
    expect(body).toEqual({ title: 'Lamp' });
  });

  it.runIf(keepsText)('takes neither text nor JSON for a file', async () => {
    const cover = {
      fieldname: 'cover',
      type: 'file',
      file: {},
      mimetype: 'image/png',
      size: 1,
      path: folder,
    };
    const json = { 'content-type': 'application/json' };
    expect(await refused('single', JSON.stringify({ title: 'Lamp', cover }), json)).toEqual(['cover']);
    expect(await refused('single', form(title, ['cover[path]', folder], ['cover[size]', '1']))).toEqual([
      'cover',
    ]);
  });

  it("answers 413 past the parser's limit", async () => {
    const { status } = await post('any', form(title, ['photos', png(600, 400)]));
    expect(status).toBe(413);
  });

  if (setup.dest || setup.saved) {
    it.each([
      [422, {}],
      [403, { 'x-role': 'guest' }],
    ])('leaves no file on disk after a %i', async (status, headers) => {
      const response = await post(
        'any',
        form(['cover', images.png], ['photos', exe], ['stray', exe]),
        headers,
      );
      expect(response.status).toBe(status);
      await vi.waitFor(() => expect(readdirSync(folder)).toEqual([]));
    });
  }

  if (setup.name.endsWith('unread')) {
    it.each([
      ['is cut off', rawTitle, RAW],
      ['has no boundary', rawTitle, { 'content-type': 'multipart/form-data' }],
    ])('answers 400 to a form that %s', async (fault, body, headers) => {
      // Version 8 of the plugin drops the unfinished part, and the rules then miss it.
      const isDropped = fault === 'is cut off' && majorOf('@fastify/multipart') < 9;
      expect((await post('any', body, headers)).status).toBe(isDropped ? 422 : 400);
    });
  }
});
