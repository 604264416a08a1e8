import 'reflect-metadata';
import { BadRequestException, Body, Controller, Post } from '@nestjs/common';
import { Expose, Transform, Type } from 'class-transformer';
import { describe, expect, it } from 'vitest';
import {
  compile,
  merge,
  omit,
  partial,
  pick,
  Rule,
  Rules,
  ValidateRequest,
  type FieldRules,
} from '../../lib/index.js';
import { ADAPTERS, failed, start } from '../e2e/app.js';

const issuesOf = (result: { errors?: { issues: readonly { path: string; rule: string }[] } }) =>
  result.errors?.issues.map(({ path, rule }) => `${path} ${rule}`);

class Token {
  @Transform(({ value }) => atob(value)) @Rules('required|string') text!: string;
  @Expose({ name: 'text_again' }) @Transform(({ value }) => `${value}`) @Rules('same:text') again?: string;
  @Type(() => String) @Rules('filled') label?: string;
}

const PLACES: [name: string, rules: FieldRules, wrap: (token: object) => unknown, path: string][] = [
  ['shape', Rule.shape(Token), (token) => token, 'at'],
  ['each', Rule.each(Token), (token) => [token], 'at.0'],
  [
    'a set in a shape',
    Rule.shape({ in: Rule.each(Rule.each(() => Token)) }),
    (token) => ({ in: [[token]] }),
    'at.in.0.0',
  ],
  [
    'variant',
    Rule.variant('kind', { token: Token, none: {} }),
    (token) => ({ kind: 'token', ...token }),
    'at',
  ],
  ['when', Rule.when(() => true, Rule.shape(Token)), (token) => token, 'at'],
  ['parse_json', ['parse_json', Rule.shape(Token)], (token) => JSON.stringify(token), 'at'],
  ['anyOf', Rule.anyOf(['integer', Token]), (token) => token, 'at'],
];

describe.each(PLACES)('a DTO inside %s', (name, rules, wrap, path) => {
  class Holder {
    @Rules(rules) at: unknown;
  }
  const good = { text: btoa('hello'), text_again: 'hello', label: 7 };

  it.each([
    ['a rule set', () => compile({ at: rules })],
    ['a DTO', () => compile(Holder)],
    ['a derived DTO', () => compile(partial(pick(Holder, 'at')))],
  ])('of %s is transformed once, and refuses what its conversions throw over', (_holder, make) => {
    const run = (token: object) => make().validateSync({ at: wrap(token) });
    const token = path
      .split('.')
      .reduce((value: unknown, key) => Reflect.get(Object(value), key), run(good).data);
    expect(token).toBeInstanceOf(Token);
    expect(token).toMatchObject({ text: 'hello', again: 'hello', label: '7' });
    const at = (key: string) => (name === 'anyOf' ? 'at any_of' : `${path}.${key} transform`);
    expect(issuesOf(run({ text: '***', text_again: '***' }))).toEqual([at('text')]);
    expect(issuesOf(run({ ...good, label: { toString: 1 } }))).toEqual([at('label')]);
  });
});

describe.each(ADAPTERS)('a conversion that throws, on %s', (adapter) => {
  it('is a 422 at its field, unless it throws an HttpException', async () => {
    const throwing = ({ value }: { value: unknown }) => {
      throw value === 'http' ? new BadRequestException('Mine.') : value;
    };
    class Point {
      @Transform(throwing) x: unknown;
    }
    class Input {
      @Transform(throwing) @Rules('string') before?: string;
      @Type(() => Point) @Rules('object') after?: Point;
      @Transform(async (params) => throwing(params)) @Rules('string') late?: string;
    }
    @Controller()
    class Inputs {
      @Post() @ValidateRequest(Input) store(@Body() _input: Input) {}
    }
    const { send } = await start(adapter, { controllers: [Inputs] });
    for (const body of [{ before: 'text' }, { before: '' }, { after: { x: 1 } }, { late: 'text' }]) {
      expect(failed(await send('POST /', body))).toEqual(Object.keys(body));
    }
    expect((await send('POST /', { before: 1 })).body.errors.before).toEqual([
      expect.stringContaining('must be text'),
    ]);
    for (const body of [{ before: 'http' }, { after: { x: 'http' } }]) {
      expect(await send('POST /', body)).toMatchObject({ status: 400, body: { message: 'Mine.' } });
    }
  });
});

it("shows a callback's input with the transforms of nested DTOs, and lets blank text out", () => {
  class Address {
    @Transform(({ value }) => value.toUpperCase()) @Rules('string') country?: string;
  }
  class Order {
    @Rules(Rule.requiredIf((input) => (input.address as Address).country === 'US')) state: unknown;
    @Rules('required', () => Address) address!: Address;
  }
  expect(issuesOf(compile(Order).validateSync({ address: { country: 'us' } }))).toEqual(['state required']);
  expect(compile(Order).validateSync({ address: { country: '' } }).data).toEqual({
    address: { country: '' },
  });
});

it("takes the written part, not the property's type as well", () => {
  class Pet {
    @Rules('required|string') name!: string;
  }
  class Cat extends Pet {
    @Rules('required|integer') lives!: number;
  }
  class Home {
    @Rules(Rule.shape(Pet)) one?: Pet;
    @Rules(Rule.shape(Pet)) many?: Pet[];
    @Type(() => Pet) @Rules(Rule.each(Cat)) cats?: Pet[];
    @Rules(Rule.variant('kind', { cat: Cat })) kind?: Pet;
  }
  const cat = { name: 'Tom', lives: 9 };
  const schema = compile(Home);
  expect(
    issuesOf(
      schema.validateSync({ one: {}, many: [{}], cats: [{ lives: 1 }], kind: { kind: 'cat', lives: 1 } }),
    ),
  ).toEqual(['one.name required', 'many.0.name required', 'cats.0.name required', 'kind.name required']);
  const { data } = schema.validateSync({ cats: [cat], kind: { kind: 'cat', ...cat } });
  expect([data?.cats?.[0], data?.kind]).toStrictEqual([
    Object.assign(new Cat(), cat),
    Object.assign(new Cat(), { kind: 'cat' }, cat),
  ]);
});

it('derives from a DTO with every kind of part', () => {
  class Post {
    @Rules(['required', Rule.shape({ city: 'required|string' })]) address!: object;
    @Rules(['required|split', Rule.each('integer')]) ids!: number[];
    @Rules([Rule.keys('currency'), Rule.message(['object', Rule.default(() => ({ EUR: 1 }))], 'No.')])
    prices!: object;
    @Rules(['required|to_lower', Rule.transform((text: string) => [text])]) tags!: string[];
  }
  class Note {
    @Rules('required|string') note!: string;
  }
  const patch = compile(partial(Post));
  expect({ ...patch.validateSync({}).data }).toEqual({});
  expect(issuesOf(patch.validateSync({ address: { zip: 1 }, prices: { x: 1 } }))).toEqual([
    'address.city required',
    'prices.x currency',
  ]);
  expect({
    ...compile(merge(omit(Post, 'address'), Note)).validateSync({ ids: '1,2', tags: 'A', note: 'n' }).data,
  }).toEqual({
    ids: [1, 2],
    prices: { EUR: 1 },
    tags: ['a'],
    note: 'n',
  });
});

describe('compile', () => {
  class Env {
    @Rules('integer') RULEBASE_PORT: number = 3000;
    @Transform(({ value }) => value.split(':')) @Rules('required|array') RULEBASE_HOSTS!: string[];
    @Rules('boolean') RULEBASE_DEBUG?: boolean;
  }

  it('checks process.env with a DTO, and leaves it as it was', ({ onTestFinished }) => {
    expect(issuesOf(compile(Env).validateSync(process.env))).toEqual(['RULEBASE_HOSTS required']);
    Object.assign(process.env, { RULEBASE_HOSTS: 'a:b', RULEBASE_DEBUG: 'false' });
    onTestFinished(
      () => void ['RULEBASE_HOSTS', 'RULEBASE_DEBUG'].forEach((name) => delete process.env[name]),
    );
    const { data } = compile(Env).validateSync(process.env);
    expect(data).toBeInstanceOf(Env);
    expect({ ...data }).toEqual({ RULEBASE_PORT: 3000, RULEBASE_HOSTS: ['a', 'b'], RULEBASE_DEBUG: false });
    expect(process.env.RULEBASE_HOSTS).toBe('a:b');
  });

  it('names a class that has no rules', () => {
    expect(() => compile(class Plain {})).toThrow(/Plain has no @Rules/);
  });
});
