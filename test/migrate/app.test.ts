import { ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { ValidateRequest } from '../../lib/index.js';
import { ADAPTERS, start, type Client } from '../e2e/app.js';
import { folderOf, withImports } from './folder.js';

vi.setConfig({ testTimeout: 180_000, hookTimeout: 180_000 });

const SHOP = `import { Body, Controller, Get, Patch, Post, Query } from '@nestjs/common';
import { IntersectionType, OmitType, PartialType } from '@nestjs/mapped-types';
import { ApiProperty } from '@nestjs/swagger';
${withImports(`
enum Delivery { Post = 'post', Pickup = 'pickup' }
const LONGEST = 8;

class Address {
  @IsString() @IsNotEmpty({ message: 'Name a $property.' }) city: string;
  @IsOptional() @IsPhoneNumber() phone?: string;
}

class Line {
  @IsMongoId() product: string;
  @IsInt() @IsPositive() quantity: number = 1;
  @IsOptional() @IsArray() @ValidateNested({ each: true }) @Type(() => Line) extras?: Line[];
}

class Coupon {
  @IsString() code: string;
}

class CreateOrder {
  @ApiProperty()
  @Transform(({ value }) => (typeof value === 'string' ? value.toLowerCase() : value))
  @IsNotEmpty()
  @IsEmail()
  email: string;

  @IsEnum(Delivery) delivery: Delivery;
  @ValidateIf((o) => o.delivery?.length === Delivery.Post.length) @IsPostalCode('PT') zip?: string;
  @IsOptional() @IsString() @MaxLength(LONGEST, { message: \`At most \${LONGEST}.\` }) note?: string;
  @IsOptional() @IsDateString() due?: Date;
  @IsOptional() @Type(() => Date) @IsDate() paidAt?: Date;
  @IsOptional() @IsBoolean() gift?: boolean;
  @IsOptional() @IsString({ each: true }) @Length(1, 3, { each: true }) tags?: string[];
  @IsOptional() @IsObject() 'meta.data'?: Record<string, unknown>;
  @IsOptional() @Type(() => Coupon) coupon?: Coupon;
  @Type(() => Coupon) declare spare?: Coupon;
  @IsDefined() @ValidateNested() @Type(() => Address) address: Address;
  @IsArray() @ArrayMinSize(1) @ValidateNested({ each: true }) @Type(() => Line) lines: Line[];
}

class UpdateOrder extends PartialType(OmitType(CreateOrder, ['zip', 'note'] as const)) {
  @IsOptional() @IsUrl() override email?: string;
  @IsUUID() note: string;
}

class Page {
  @Type(() => Number) @IsInt() @Min(1) @Max(100) limit: number = 20;
  @IsOptional() @IsInt() offset?: number;
}

class Filter {
  @IsOptional() @IsIn(['asc', 'desc']) order?: 'asc' | 'desc';
  @IsOptional() @IsArray() @IsString({ each: true }) tags?: string[];
  @IsOptional() @IsBooleanString() paid?: string;
}

class Search extends IntersectionType(Page, Filter) {}

export class Environment {
  @IsInt() @Min(0) @Max(65535) PORT: number;
  @ValidateIf((env) => !env.URL) @IsString() HOST: string;
}
`)}
const shown = (data: object) => ({ type: data.constructor?.name, data });

export function controllerWith(check: (dto: new () => object) => MethodDecorator) {
  @Controller()
  class Orders {
    @Post() @check(CreateOrder) create(@Body() order: CreateOrder) { return shown(order); }
    @Patch() @check(UpdateOrder) update(@Body() order: UpdateOrder) { return shown(order); }
    @Get('page') @check(Page) page(@Query() page: Page) { return shown(page); }
    @Get() @check(Search) search(@Query() search: Search) { return shown(search); }
  }
  return Orders;
}
`;

const line = { product: '507f1f77bcf86cd799439011' };
const order = {
  email: 'Kim@Example.com',
  delivery: 'post',
  zip: '1000-100',
  address: { city: 'Porto' },
  lines: [line],
};
// prettier-ignore
const values = [
  undefined, null, '', ' ', 'a', 'pickup', 'too long a note', '2026-01-05', 0, 2, true, [], ['a'], ['abcd'], {}, { code: 5, more: 1 },
  { city: '' }, { city: 'Faro', phone: '1' }, { city: 'Faro', more: 1 }, [{ ...line, quantity: '2', more: 1 }], [{ ...line, extras: [line, {}] }], [[line]],
];
const fields = [
  ...Object.keys(order),
  'note',
  'due',
  'paidAt',
  'gift',
  'tags',
  'meta.data',
  'coupon',
  'spare',
  'unknown',
];
const patch = { note: '3b241101-e2bb-4255-8caf-4136c566a962' };
const requests: [string, object?][] = [
  ...fields.flatMap((field) =>
    values.flatMap((value): [string, object][] => [
      ['POST /', { ...order, [field]: value }],
      ['PATCH /', { ...patch, [field]: value }],
    ]),
  ),
  ...['limit', 'offset', 'order', 'tags', 'paid', 'unknown'].flatMap((key) =>
    ['', '5', '0', '1e1', '1.5', 'asc', 'true', `1&${key}=2`].map((value): [string] => [
      `GET /?${key}=${value}`,
    ]),
  ),
];

const app = folderOf({ 'shop.ts': SHOP });
type Shop = Awaited<ReturnType<typeof app.load>>;
let before: Shop;
let after: Shop;
let report: string;

beforeAll(async () => {
  before = await app.load('shop.ts');
  report = await app.migrate();
  after = await app.load('shop.ts');
});

async function answersOf({ send }: Client) {
  const answers = [];
  for (const [route, sent] of requests) {
    const { status, body } = await send(route, sent);
    answers.push({
      route,
      sent,
      status,
      body: status < 400 ? body : { ...body, message: typeof body.message[0] },
    });
  }
  return answers;
}

it('rewrites all but what class-validator alone can check', () => {
  expect(report.match(/\w+\.\w+(?=: )/g)).toEqual([
    ...['Address.city', 'Address.phone', 'Line.extras', 'Coupon.code'],
    ...['note', 'tags', 'coupon', 'address', 'lines'].map((name) => `CreateOrder.${name}`),
  ]);
  expect(report).toContain('Rewrote 18 of 27 properties');
});

it('writes code that compiles', () => expect(app.typeErrors('shop.ts')).toEqual([]));

it('changes nothing on a second run', async () => {
  const once = app.read('shop.ts');
  await app.migrate();
  expect(app.read('shop.ts')).toBe(once);
});

const PIPES: ValidationPipeOptions[] = [
  { whitelist: true, transform: true },
  {
    whitelist: true,
    forbidNonWhitelisted: true,
    transform: true,
    transformOptions: { enableImplicitConversion: true },
  },
  {},
];

describe.each(PIPES.map((pipe, index) => [pipe, ADAPTERS[index % 2]] as const))(
  'with the pipe %j on %s',
  (pipe, adapter) => {
    const piped = (shop: Shop) =>
      start(adapter, {
        options: null,
        controllers: [shop.controllerWith(() => () => {})],
        before: (nest) => nest.useGlobalPipes(new ValidationPipe(pipe)),
      });
    let expected: Awaited<ReturnType<typeof answersOf>>;

    beforeAll(async () => {
      expected = await answersOf(await piped(before));
      expect(new Set(expected.map(({ status }) => status))).toEqual(new Set([200, 201, 400]));
    });

    it('answers as before with no other change to the app', async () => {
      const client = await piped(after);
      expect(await answersOf(client)).toEqual(expected);
      const { body } = await client.send('POST /', {
        ...order,
        note: 'too long a note',
        address: { city: '' },
      });
      expect(body.message.sort()).toEqual(['At most 8.', 'address.Name a city.']);
    });

    it('answers as before under @ValidateRequest', async () => {
      const options = { classValidator: pipe, errorFormat: 'nest', blank: 'value' } as const;
      const client = await start(adapter, { options, controllers: [after.controllerWith(ValidateRequest)] });
      expect(await answersOf(client)).toEqual(expected);
    });
  },
);

it("is still checked by the app's own call of validateSync", () => {
  const failed = (env: object) =>
    [before, after].map(({ Environment }) => {
      const instance = plainToInstance(Environment, env, { enableImplicitConversion: true });
      return validateSync(instance).map(({ property }) => property);
    });
  expect(failed({ PORT: '80', URL: 'db' })).toEqual([[], []]);
  expect(failed({ PORT: '99999' })).toEqual([
    ['PORT', 'HOST'],
    ['PORT', 'HOST'],
  ]);
});

it.each([
  [undefined, { limit: 10 }],
  ['keep', { limit: 10, more: '1' }],
] as const)('gives a DTO with only rules as the guide says, when unknown is %s', async (unknown, data) => {
  const options = { classValidator: {}, blank: 'value', unknown } as const;
  const { send } = await start('express', { options, controllers: [after.controllerWith(ValidateRequest)] });
  expect((await send('GET /page?limit=1e1&more=1')).body).toEqual({ type: 'Page', data });
});
