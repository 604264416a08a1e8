import type { AddressInfo } from 'node:net';
import type { INestApplication, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { cpuMilliseconds } from '../harness/subject.js';

export type Platform = 'express' | 'fastify';

export interface Listening {
  port(): number;
  cpuMilliseconds(): number;
  close(): Promise<void>;
}

/** Starts an app on a free loopback port. */
export async function listen(
  module: Type,
  platform: Platform,
  prepare?: (app: INestApplication) => void,
): Promise<Listening> {
  const adapter =
    platform === 'express'
      ? new (await import('@nestjs/platform-express')).ExpressAdapter()
      : new (await import('@nestjs/platform-fastify')).FastifyAdapter();
  const app = await NestFactory.create(module, adapter, { logger: ['error'], forceCloseConnections: true });
  prepare?.(app);
  await app.listen(0, '127.0.0.1');
  return {
    port: () => (app.getHttpServer().address() as AddressInfo).port,
    cpuMilliseconds,
    close: () => app.close(),
  };
}
