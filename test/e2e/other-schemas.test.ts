import * as common from '@nestjs/common';
import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, IsOptional, ValidateNested } from 'class-validator';
import * as v from 'valibot';
import { beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { compile, Rules, ValidateRequest, type RequestContext } from '../../lib/index.js';
import { ADAPTERS, failed, start, type TestApp } from './app.js';

class LegacyLine {
  @Type(() => Number) @IsInt() qty!: number;
}

class LegacyOrder {
  @IsEmail() email!: string;
  @ValidateNested({ each: true }) @Type(() => LegacyLine) lines!: LegacyLine[];
  @IsOptional() @Transform(({ value }) => `${value}!`) note?: string;
}

class Line {
  @Rules('required|integer') qty!: number;
}

class Order {
  @Rules('required|email') email!: string;
  @Rules('array', () => Line) lines!: Line[];
}

const ruleSet = { email: 'required|email', 'lines.*.qty': 'required|integer' } as const;

const KINDS = {
  'rule-set': ruleSet,
  schema: compile(ruleSet),
  dto: Order,
  'class-validator': LegacyOrder,
  zod: z.object({ email: z.email(), lines: z.array(z.object({ qty: z.coerce.number() })) }),
  valibot: v.objectAsync({
    email: v.pipe(v.string(), v.email()),
    lines: v.array(v.object({ qty: v.pipe(v.string(), v.transform(Number), v.integer()) })),
  }),
};

class AnyKind {
  rules({ params }: RequestContext) {
    return KINDS[params.kind as keyof typeof KINDS];
  }
}

@Controller()
class Orders {
  @Post('legacy')
  @ValidateRequest(LegacyOrder)
  legacy(@Body() order: LegacyOrder) {
    return { keys: Object.keys(order), note: order.note, typed: order.lines[0] instanceof LegacyLine };
  }

  @Post('direct')
  @ValidateRequest(KINDS.zod)
  direct() {}

  @Post('kinds/:kind')
  @ValidateRequest(AnyKind)
  create(@Body() order: unknown) {
    return order;
  }
}

const email = 'a@example.com';

describe.each(ADAPTERS)('on %s', (adapter) => {
  let send: TestApp['send'];
  beforeAll(async () => {
    const before = (app: TestApp['app']) => app.useGlobalPipes(new ValidationPipe({ transform: true }));
    ({ send } = await start(adapter, { controllers: [Orders], before }));
  });

  it.each(Object.keys(KINDS))(
    'gives the same output and error shape when rules() returns %s',
    async (kind) => {
      const valid = await send(`POST /kinds/${kind}`, { email, lines: [{ qty: '2', x: 1 }], x: 1 });
      expect(valid.body).toEqual({ email, lines: [{ qty: 2 }] });
      const { body } = await send(`POST /kinds/${kind}`, { email: 'no', lines: [{ qty: 'x' }] });
      expect(body).toEqual({
        statusCode: 422,
        message: `${body.errors.email[0]} (and 1 more error)`,
        errors: { email: [expect.any(String)], 'lines.0.qty': [expect.any(String)] },
      });
    },
  );

  it("takes another library's schema directly, and transforms only once beside ValidationPipe", async () => {
    expect(failed(await send('POST /direct', { email }))).toEqual(['lines']);
    const lines = [{ qty: 1 }];
    expect((await send('POST /legacy', { email, lines })).body).toEqual({
      keys: ['email', 'lines'],
      typed: true,
    });
    expect((await send('POST /legacy', { email, lines, note: 'a' })).body.note).toBe('a!');
  });

  it.runIf('StandardSchemaValidationPipe' in common)(
    "works in Nest 12's StandardSchemaValidationPipe",
    async () => {
      @Controller()
      class Standard {
        @Post()
        create(@Body({ schema: KINDS.schema }) order: unknown) {
          return order;
        }
      }
      const { send } = await start(adapter, {
        options: null,
        controllers: [Standard],
        before: (app) => app.useGlobalPipes(new common.StandardSchemaValidationPipe()),
      });
      expect((await send('POST /', { email, lines: [{ qty: '2' }], x: 1 })).body).toEqual({
        email,
        lines: [{ qty: 2 }],
      });
      const { status, body } = await send('POST /', { email, lines: [{}] });
      expect([status, body.message]).toEqual([400, [expect.stringMatching(/^lines\.0\.qty: /)]]);
    },
  );
});
