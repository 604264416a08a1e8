import 'reflect-metadata';
import assert from 'node:assert/strict';
import {
  Body,
  Controller,
  Module,
  type ModuleMetadata,
  Post,
  type Type,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { OURS } from '../harness/case.js';
import { cpuMilliseconds, liveBytes } from '../harness/subject.js';
import { times } from '../workloads/index.js';

const CONTROLLERS = 50;
const ROUTES_EACH = 10;

/** How one library says the same ten fields. The limit differs from one DTO to the next. */
interface Wiring {
  fields(limit: number): Record<string, PropertyDecorator[]>;
  decorators(dto: Type): MethodDecorator[];
  imports?: ModuleMetadata['imports'];
  pipe?: ValidationPipe;
}

const wirings: Record<string, () => Promise<Wiring>> = {
  async [OURS]() {
    const { RuleBaseModule, Rules, ValidateRequest } = await import('nestjs-rulebase');
    const rules = (text: string): PropertyDecorator[] => [Rules(text) as PropertyDecorator];
    return {
      imports: [RuleBaseModule.forRoot()],
      decorators: (dto) => [ValidateRequest(dto as never)],
      fields: (limit) => ({
        name: rules(`required|string|max:${limit}`),
        email: rules('required|email'),
        reference: rules('required|uuid'),
        age: rules(`required|integer|between:18,${limit}`),
        price: rules('required|numeric|min:0'),
        role: rules('required|in:buyer,seller'),
        active: rules('boolean'),
        note: rules(`nullable|string|max:${limit * 2}`),
        website: rules('url'),
        tags: rules('array|max:20'),
      }),
    };
  },

  async 'class-validator'() {
    const is = await import('class-validator');
    return {
      pipe: new ValidationPipe({ whitelist: true, transform: true }),
      decorators: () => [],
      fields: (limit) => ({
        name: [is.IsNotEmpty(), is.IsString(), is.MaxLength(limit)],
        email: [is.IsEmail()],
        reference: [is.IsUUID()],
        age: [is.IsInt(), is.Min(18), is.Max(limit)],
        price: [is.IsNumber(), is.Min(0)],
        role: [is.IsIn(['buyer', 'seller'])],
        active: [is.IsOptional(), is.IsBoolean()],
        note: [is.IsOptional(), is.IsString(), is.MaxLength(limit * 2)],
        website: [is.IsOptional(), is.IsUrl()],
        tags: [is.IsOptional(), is.IsArray(), is.ArrayMaxSize(20)],
      }),
    };
  },
};

/** What the compiler writes for a controller whose every route has a DTO of its own. */
function controllerOf(wiring: Wiring, number: number): Type {
  class Api {}
  for (let index = 0; index < ROUTES_EACH; index++) {
    class Dto {}
    for (const [key, decorators] of Object.entries(wiring.fields(100 + number * ROUTES_EACH + index)))
      Reflect.decorate(decorators, Dto.prototype, key);
    const name = `route${index}`;
    const handler = { value: (body: object): object => body, writable: true, configurable: true };
    Object.defineProperty(Api.prototype, name, handler);
    Reflect.defineMetadata('design:paramtypes', [Dto], Api.prototype, name);
    Body()(Api.prototype, name, 0);
    const decorated = Reflect.decorate([Post(name), ...wiring.decorators(Dto)], Api.prototype, name, handler);
    Object.defineProperty(Api.prototype, name, decorated);
  }
  Controller(`part${number}`)(Api);
  return Api;
}

export interface Boot {
  /** Of the whole process, from its start until the app listens. */
  costs(): { time: number; heap: number };
  answers(): Promise<unknown>;
  close(): Promise<void>;
}

export async function create(name: string): Promise<Boot> {
  const wiring = await wirings[name]();
  class AppModule {}
  const controllers = times(CONTROLLERS, (number) => controllerOf(wiring, number));
  Module({ imports: wiring.imports, controllers })(AppModule);
  const app = await NestFactory.create(AppModule, new ExpressAdapter(), { logger: ['error'] });
  if (wiring.pipe) app.useGlobalPipes(wiring.pipe);
  await app.listen(0, '127.0.0.1');
  const costs = { time: cpuMilliseconds() * 1e6, heap: liveBytes() };

  const post = async (body: object): Promise<Response> =>
    fetch(`${await app.getUrl()}/part49/route9`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', connection: 'close' },
      body: JSON.stringify(body),
    });
  return {
    costs: () => costs,
    async answers() {
      const reference = '7c9e6679-7425-40de-944b-e07fc1f90ae7';
      const body = { name: 'Kim', email: 'kim@example.com', reference, age: 599, price: 2.5, role: 'buyer' };
      assert.equal((await post({ ...body, age: 600 })).ok, false);
      return (await post({ ...body, extra: 1 })).json();
    },
    close: () => app.close(),
  };
}
