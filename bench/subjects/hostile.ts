import 'reflect-metadata';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Rule, RuleBaseModule, type RuleSet, ValidateRequest } from 'nestjs-rulebase';
import { cpuMilliseconds } from '../harness/subject.js';

const branches = ['array|max:10', Rule.shape((): RuleSet => filter)];
const filter: RuleSet = { and: branches, or: branches, field: 'string|max:30' };

@Controller()
class Routes {
  @Post('nick')
  @ValidateRequest({ nick: 'string' })
  nick(): void {}

  @Post('labels')
  @ValidateRequest({ labels: 'object', 'labels.*.*': 'string' })
  labels(): void {}

  @Post('filter')
  @ValidateRequest(filter)
  filter(): void {}

  @Post('rows')
  @ValidateRequest({ rows: 'array|max:10', 'rows.*': 'parse_json|object' })
  rows(): void {}
}

@Module({ imports: [RuleBaseModule.forRoot()], controllers: [Routes] })
class AppModule {}

export type Host = 'express' | 'fastify' | 'other';

export interface Servers {
  port(host: Host): number;
  cpuMilliseconds(): number;
  close(): Promise<unknown>;
}

/** An app on each adapter, with room for a megabyte, and beside them a server that knows nothing of either. */
export async function create(): Promise<Servers> {
  const options = { logger: false, forceCloseConnections: true } as const;
  const express = await NestFactory.create<NestExpressApplication>(AppModule, options);
  express
    .useBodyParser('json', { limit: '2mb' })
    .useBodyParser('urlencoded', { limit: '2mb', extended: true });
  const fastify = await NestFactory.create(AppModule, new FastifyAdapter(), options);
  const other = createServer((request, response) => request.resume().on('end', () => response.end()));
  await Promise.all([
    express.listen(0, '127.0.0.1'),
    fastify.listen(0, '127.0.0.1'),
    once(other.listen(0, '127.0.0.1'), 'listening'),
  ]);
  const servers: Record<Host, Server> = {
    express: express.getHttpServer(),
    fastify: fastify.getHttpServer(),
    other,
  };
  return {
    port: (host) => (servers[host].address() as AddressInfo).port,
    cpuMilliseconds,
    close: () => Promise.all([express.close(), fastify.close(), other.close()]),
  };
}
