import 'reflect-metadata';
import type { AddressInfo } from 'node:net';
import { applyDecorators, Body, Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Responds, Rule, RuleBaseModule, ValidateRequest } from 'nestjs-rulebase';
import { OURS } from '../harness/case.js';
import { datedRules, pageOf } from '../workloads/entities.js';

const search = {
  text: 'required|string|max:50',
  page: 'required|integer|between:0,7',
  sort: 'in:name,score',
} as const;

export async function create(name: string, platform: 'express' | 'fastify'): Promise<object> {
  const pages = Array.from({ length: 8 }, (_, page) => pageOf(page, true));
  const answer = { users: ['required|array', Rule.each(datedRules)] } as const;
  const decorators = name === OURS ? [ValidateRequest(search), Responds(answer)] : [];

  @Controller()
  class SearchController {
    @Post()
    @applyDecorators(...decorators)
    search(@Body() { page }: { page: number }): object {
      return { users: pages[page] };
    }
  }

  @Module({ imports: name === OURS ? [RuleBaseModule.forRoot()] : [], controllers: [SearchController] })
  class AppModule {}

  const adapter =
    platform === 'express'
      ? new (await import('@nestjs/platform-express')).ExpressAdapter()
      : new (await import('@nestjs/platform-fastify')).FastifyAdapter();
  const app = await NestFactory.create(AppModule, adapter, {
    logger: ['error'],
    forceCloseConnections: true,
  });
  await app.listen(0, '127.0.0.1');
  return { port: () => (app.getHttpServer().address() as AddressInfo).port, close: () => app.close() };
}
