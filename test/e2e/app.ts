import 'reflect-metadata';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Module, type INestApplication, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter, type NestExpressApplication } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { afterAll } from 'vitest';
import { RuleBaseModule, type RuleBaseOptions } from '../../lib/index.js';

/** The major version of an installed package, since these tests run on three versions of Nest. */
export function majorOf(name: string): number {
  const require = createRequire(import.meta.url);
  const folder = require.resolve.paths(name)!.find((each) => existsSync(`${each}/${name}`));
  return parseInt(require(`${folder}/${name}/package.json`).version);
}

export const ADAPTERS = ['express', 'fastify'] as const;

export type Adapter = (typeof ADAPTERS)[number];

export interface Setup extends ModuleMetadata {
  /** `null` leaves the module out. */
  options?: RuleBaseOptions | null;
  before?(app: INestApplication): unknown;
}

export interface Answer {
  status: number;
  headers: Headers;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  body: any;
}

export interface Client {
  url: string;
  /** An object is sent as JSON; text is sent as it is, as JSON unless a header says otherwise. */
  send(route: string, body?: unknown, headers?: Record<string, string>): Promise<Answer>;
}

export interface TestApp extends Client {
  app: INestApplication;
}

export function clientOf(url: string): Client {
  return {
    url,
    async send(route, body, headers = {}) {
      const [method, path] = route.split(' ');
      const isForm = body instanceof FormData || body instanceof URLSearchParams;
      const response = await fetch(url + path, {
        method,
        body: isForm || body === undefined || typeof body === 'string' ? body : JSON.stringify(body),
        headers: { ...(!isForm && body !== undefined && { 'content-type': 'application/json' }), ...headers },
      });
      const text = await response.text();
      const isJson = text !== '' && response.headers.get('content-type')?.includes('json');
      return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
    },
  };
}

const running: INestApplication[] = [];

afterAll(() => Promise.all(running.splice(0).map((app) => app.close())));

/** Starts an app on a free port. It is closed when the test file ends. */
export async function start(adapter: Adapter, setup: Setup): Promise<TestApp> {
  const { options = {}, before, imports = [], ...rest } = setup;

  @Module({ ...rest, imports: options === null ? imports : [...imports, RuleBaseModule.forRoot(options)] })
  class AppModule {}

  const http = adapter === 'express' ? new ExpressAdapter() : new FastifyAdapter();
  const settings = { logger: false, abortOnError: false, forceCloseConnections: true } as const;
  const app = await NestFactory.create(AppModule, http, settings);
  running.push(app);
  await before?.(app);
  await app.listen(0, '127.0.0.1');
  return { app, ...clientOf(await app.getUrl()) };
}

/** Express's parser answers 400 to JSON that is no object or list, unless it is told to let that through. */
export function admitScalars(app: INestApplication): void {
  if (app.getHttpAdapter().getType() === 'express')
    (app as NestExpressApplication).useBodyParser('json', { strict: false });
}

/** The paths that a 422 names. */
export function failed({ status, body }: Answer): string[] {
  if (status !== 422) throw new Error(`Expected 422, but got ${status}: ${JSON.stringify(body)}`);
  return Object.keys(body.errors);
}
