import 'reflect-metadata';
import { Controller, Module, type INestMicroservice } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventPattern, MessagePattern, Payload, type ClientProxy } from '@nestjs/microservices';
import { randomUUID } from 'node:crypto';
import { firstValueFrom } from 'rxjs';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import {
  RuleBaseModule,
  Rules,
  RulesPipe,
  Validated,
  ValidateRequest,
  ValidationResult,
  type RequestContext,
  type Result,
} from '../../lib/index.js';

// A broker may be shared with other test runs.
const prefix = randomUUID();
const events: unknown[] = [];

class Order {
  @Rules('required|integer|min:1') qty!: number;

  authorize({ input, user }: RequestContext) {
    return input.qty !== 13 && user === undefined;
  }
}

@Controller()
class Orders {
  @MessagePattern(`${prefix}.order`)
  @ValidateRequest(Order)
  order(@Payload() order: Order, @Validated('qty') qty: number) {
    return { order, qty, typed: order instanceof Order };
  }

  @MessagePattern(`${prefix}.sum`)
  @ValidateRequest({ '*': 'integer' })
  sum(numbers: number[]) {
    return numbers.reduce((sum, each) => sum + each, 0);
  }

  @MessagePattern(`${prefix}.try`)
  @ValidateRequest(Order, { onFail: 'continue' })
  attempt(@ValidationResult() result: Result<Order>, @Payload() order?: Order) {
    return { failed: result.errors?.issues.map(({ path }) => path), order };
  }

  @MessagePattern(`${prefix}.piped`)
  piped(@Payload('id', new RulesPipe('integer')) id: number) {
    return id;
  }

  @EventPattern(`${prefix}.event`)
  @ValidateRequest(Order)
  event(@Payload() order: unknown) {
    events.push(order);
  }
}

@Module({ imports: [RuleBaseModule.forRoot()], controllers: [Orders] })
class OrdersModule {}

/** The tests of a microservice, on any transport. */
export function testMicroservice(options: object, connect: (server: INestMicroservice) => ClientProxy): void {
  let server: INestMicroservice;
  let client: ClientProxy;
  const ask = (pattern: string, data: unknown) => firstValueFrom(client.send(`${prefix}.${pattern}`, data));

  beforeAll(async () => {
    server = await NestFactory.createMicroservice(OrdersModule, {
      ...options,
      logger: false,
      abortOnError: false,
    });
    await server.listen();
    client = connect(server);
  });
  afterAll(async () => {
    await client?.close();
    await server?.close();
  });

  it('hands the validated payload to the handler, with decorators or without', async () => {
    expect(await ask('order', { qty: '2', user: 'admin' })).toEqual({
      order: { qty: 2 },
      qty: 2,
      typed: true,
    });
    expect(await ask('sum', ['1', '2'])).toBe(3);
  });

  it('sends the errors as an RpcException', async () => {
    const errors = { qty: [expect.any(String)] };
    await expect(ask('order', { qty: 0 })).rejects.toMatchObject({
      status: 'error',
      statusCode: 422,
      errors,
    });
    await expect(ask('order', 'text')).rejects.toMatchObject({ errors });
    await expect(ask('piped', { id: 'x' })).rejects.toMatchObject({ errors: { id: [expect.any(String)] } });
  });

  it('refuses as a guard does', async () => {
    await expect(ask('order', { qty: 13 })).rejects.toMatchObject({ message: 'Forbidden resource' });
  });

  it("runs the handler with onFail: 'continue'", async () => {
    expect(await ask('try', { qty: 0 })).toEqual({ failed: ['qty'] });
    expect(await ask('try', { qty: '1' })).toEqual({ order: { qty: 1 } });
  });

  it('drops an invalid event', async () => {
    for (const qty of [0, '4'])
      await firstValueFrom(client.emit(`${prefix}.event`, { qty }), { defaultValue: 0 });
    await vi.waitFor(() => expect(events).toEqual([{ qty: 4 }]), { timeout: 10_000 });
  });
}
