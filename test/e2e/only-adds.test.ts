import { ApolloDriver } from '@nestjs/apollo';
import * as nest from '@nestjs/common';
import { Args, GraphQLModule, Mutation, Resolver } from '@nestjs/graphql';
import { MessagePattern, Payload } from '@nestjs/microservices';
import { IsIn, IsOptional } from 'class-validator';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { Rules, RulesPipe, ValidateRequest, type RequestContext } from '../../lib/index.js';
import { seeded } from '../seed.js';
import { start } from './app.js';
import { addHandler, Loopback, newController, type TypedParameter } from './handlers.js';

// A declaration only adds. Each handler is built with @ValidateRequest(), and each of its parameters once more, alone
// and without it. Both get a request that is good but for the word "bad" in one place. No rule of a declaration
// minds that word, unless it is a DTO's.

class Theirs {
  @IsOptional() @IsIn(['good']) a?: string;
  @IsOptional() @IsIn(['good']) b?: string;
}

class Ours {
  @Rules('in:good') a?: string;
  @Rules('in:good') b?: string;
}

class Both {
  @Rules('in:good') a?: string;
  @IsOptional() @IsIn(['good']) b?: string;
}

class OnlyB {
  @IsOptional() @IsIn(['good']) b?: string;
}

/** Has no checks that ValidationPipe knows. */
class Marked {}

const DTOS = { Theirs, Ours, Both, OnlyB };
const TYPES = { ...DTOS, Marked, Object, String };

const isBad = (value: unknown) => JSON.stringify(value)?.includes('bad') === true;

function refuseBad(value: unknown) {
  if (isBad(value)) throw new nest.BadRequestException();
  return value;
}

class Whitelisting extends nest.ValidationPipe {
  constructor() {
    super({ whitelist: true });
  }
}
nest.Injectable()(Whitelisting);
Reflect.defineMetadata('design:paramtypes', [], Whitelisting);

const PIPES = {
  validation: new nest.ValidationPipe(),
  whitelist: new nest.ValidationPipe({ whitelist: true, transform: true }),
  forbid: new nest.ValidationPipe({ whitelist: true, forbidNonWhitelisted: true }),
  rules: new RulesPipe(),
  'by type': {
    transform: (value: unknown, { metatype }: nest.ArgumentMetadata) =>
      metatype === Marked || metatype === String ? refuseBad(value) : value,
  },
  'by source': {
    transform: (value: unknown, { type, data }: nest.ArgumentMetadata) =>
      type !== 'custom' && !data && typeof value === 'object' ? { ...value, a: undefined } : value,
  },
  'by schema': {
    transform: (value: unknown, metadata: nest.ArgumentMetadata) =>
      metadata.type !== 'custom' && Reflect.get(metadata, 'schema') ? refuseBad(value) : value,
  },
};

const OWN_PIPES = {
  ...PIPES,
  subclass: Whitelisting,
  expected: new nest.ValidationPipe({ expectedType: OnlyB, whitelist: true }),
  'by value': { transform: refuseBad },
};

const NAMES_A = { a: 'string' };

const DECLARATIONS = {
  'rule set': NAMES_A,
  'wide rule set': { a: 'string', b: 'string', box: 'object' },
  zod: z.object({ a: z.string().optional() }),
  'request class': class {
    rules = () => NAMES_A;
  },
  'rules by request': class {
    rules = ({ input }: RequestContext) => (input.a === 'good' || input.a === 'bad' ? NAMES_A : {});
  },
  'returns a DTO': class {
    rules = () => Ours;
  },
  'only authorizes': class {
    authorize = () => true;
  },
  Theirs,
  Ours,
  Both,
};

const keyOf = <Table extends object>(table: Table) =>
  fc.constantFrom(...(Object.keys(table) as (keyof Table)[]));
const someOf = <Table extends object>(table: Table, maxLength: number) =>
  fc.shuffledSubarray(Object.keys(table) as (keyof Table)[], { maxLength });

const parameter = fc.record({
  field: fc.constantFrom(undefined, undefined, 'a', 'b', 'box'),
  type: keyOf(TYPES),
  pipes: someOf(OWN_PIPES, 1),
  hasSchema: fc.constantFrom(false, false, false, true),
});

const handler = fc
  .record({
    source: fc.constantFrom('body', 'body', 'query', 'params', 'message', 'resolver'),
    declaration: keyOf(DECLARATIONS),
    onFail: fc.constantFrom('throw', 'throw', 'continue'),
    unknown: fc.constantFrom(undefined, undefined, 'keep', 'reject'),
    pipes: fc.oneof(fc.constant([]), someOf(PIPES, 1)),
    parameters: fc.array(parameter, { minLength: 1, maxLength: 3 }),
  })
  // A DTO that is the type of two arguments stops the boot, since it could be for either.
  .filter(
    ({ source, declaration, parameters }) =>
      source !== 'resolver' ||
      parameters.filter(({ type }) => type === (declaration === 'returns a DTO' ? 'Ours' : declaration))
        .length < 2,
  );

type Made<Arbitrary> = Arbitrary extends fc.Arbitrary<infer Value> ? Value : never;
type MadeHandler = Made<typeof handler>;
type MadeParameter = Made<typeof parameter>;

/** A text field has a text's type, and an object has a class's. */
function typeOf({ field, type }: MadeParameter) {
  const isText = field === 'a' || field === 'b';
  return isText === (type === 'String') ? TYPES[type] : Object;
}

function decoratorOf({ source }: MadeHandler, made: MadeParameter): TypedParameter {
  const take = { body: nest.Body, query: nest.Query, params: nest.Param, message: Payload, resolver: Args }[
    source
  ] as typeof nest.Body;
  const pipes = made.pipes.map((name) => OWN_PIPES[name]);
  const decorator = made.field ? take(made.field, ...pipes) : take(...(pipes as []));
  const withSchema: ParameterDecorator = (target, key, index) => {
    decorator(target, key, index);
    // As `@Body({ schema })` records it, which an older Nest cannot write.
    const all = Reflect.getMetadata('__routeArguments__', target.constructor, key!);
    for (const arg of Object.values<{ index: number; schema?: unknown }>(all))
      if (arg.index === index) arg.schema = z.object({ b: z.string() });
  };
  return [made.hasSchema ? withSchema : decorator, typeOf(made)];
}

const ARGUMENTS = '(a: String, b: String, extra: String, box: Box): String';

const POISONS = ['a', 'b', 'extra', 'box.a', 'box.extra'];

function inputWith(poison: string | undefined, { source, parameters }: MadeHandler) {
  const input: Record<string, unknown> = { a: 'good', b: 'good' };
  const box: Record<string, unknown> = { a: 'good' };
  if (source !== 'query' && source !== 'params' && parameters.some(({ field }) => field === 'box'))
    input.box = box;
  if (poison) (poison.startsWith('box.') ? box : input)[poison.split('.').at(-1)!] = 'bad';
  return input;
}

/** Whether the declaration checks this parameter by the parameter's own class. */
function runsSameClass({ declaration }: MadeHandler, made: MadeParameter) {
  return typeOf(made) === (declaration === 'returns a DTO' ? Ours : DECLARATIONS[declaration]);
}

/** Whether it has a pipe or a schema of its own, and no rule names it. */
function isLeftAlone({ declaration }: MadeHandler, made: MadeParameter) {
  if (declaration === 'only authorizes') return !(typeOf(made) === Ours || typeOf(made) === Both);
  const namesOnlyA = ['rule set', 'zod', 'request class', 'rules by request'].includes(declaration);
  return namesOnlyA && made.field === 'b' && (made.pipes.length > 0 || made.hasSchema);
}

it.each(['express', 'fastify'] as const)(
  'a declaration only adds, on %s',
  { timeout: 600_000 },
  async (adapter) => {
    const seen = { keptOut: 0, leftAlone: 0, passed: 0 };
    const property = fc.asyncProperty(
      someOf(PIPES, 2),
      fc.array(handler, { minLength: 12, maxLength: 12 }),
      async (globals, handlers) => {
        const Api = newController();
        @Resolver()
        class Resolvers {}
        const mutations = ['idle: Int'];
        handlers.forEach((made, at) => {
          const { source, declaration, onFail, unknown } = made;
          const add = (name: string, parameters: MadeParameter[], ...more: unknown[]) => {
            const path = source === 'params' ? [`${name}/:a/:b`, `${name}/:a/:b/:extra`] : name;
            const route =
              source === 'message'
                ? MessagePattern(name)
                : source === 'resolver'
                  ? Mutation(name)
                  : nest.Post(path);
            if (source === 'resolver') mutations.push(name + ARGUMENTS);
            const pipes = nest.UsePipes(...made.pipes.map((each) => PIPES[each]));
            addHandler(
              source === 'resolver' ? Resolvers : Api,
              name,
              [route, pipes, ...more],
              parameters.map((each) => decoratorOf(made, each)),
              (...got) => JSON.stringify(got),
            );
          };
          const options = {
            onFail,
            unknown,
            source: source === 'message' || source === 'resolver' ? undefined : source,
          };
          add(
            `with${at}`,
            made.parameters,
            ValidateRequest(DECLARATIONS[declaration] as never, options as never),
          );
          made.parameters.forEach((each, index) => add(`without${at}_${index}`, [each]));
        });
        const loopback = new Loopback();
        const { app, send } = await start(adapter, {
          controllers: [Api],
          providers: [Resolvers],
          imports:
            adapter === 'express'
              ? [
                  GraphQLModule.forRoot({
                    driver: ApolloDriver,
                    typeDefs: `input Box { a: String, extra: String } type Query { idle: Int } type Mutation { ${mutations.join(' ')} }`,
                  }),
                ]
              : [],
          before: (app) => loopback.join(app.useGlobalPipes(...globals.map((name) => PIPES[name])), true),
        });

        for (const [at, made] of handlers.entries()) {
          // Apollo's driver for Fastify is not installed.
          if (made.source === 'resolver' && adapter !== 'express') continue;
          /** The handler's arguments, unless it was refused. */
          const call = async (name: string, poison?: string): Promise<unknown[] | undefined> => {
            const input = inputWith(poison, made);
            if (made.source === 'message') {
              const [answer] = await loopback.call(name, input).catch(() => []);
              return answer ? JSON.parse(answer as string) : undefined;
            }
            if (made.source === 'resolver') {
              const args = JSON.stringify(input)
                .slice(1, -1)
                .replace(/"(\w+)":/g, '$1:');
              const { data } = (await send('POST /graphql', { query: `mutation { ${name}(${args}) }` })).body;
              return data[name] ? JSON.parse(data[name]) : undefined;
            }
            const path = made.source === 'params' ? `/${Object.values(input).join('/')}` : '';
            const query = made.source === 'query' ? new URLSearchParams(input as never) : '';
            const { status, body } = await send(
              `POST /${name}${path}?${query}`,
              query || path ? undefined : input,
            );
            expect(status, JSON.stringify(made)).toBeLessThan(500);
            return status < 300 ? JSON.parse(body) : undefined;
          };
          const clean = [];
          for (const index of made.parameters.keys()) clean.push(await call(`without${at}_${index}`));
          const poisons = POISONS.filter((each) => isBad(inputWith(each, made)));
          for (const poison of [undefined, ...poisons]) {
            const got = await call(`with${at}`, poison);
            if (!got) continue;
            seen.passed++;
            for (const [index, each] of made.parameters.entries()) {
              const alone = poison ? await call(`without${at}_${index}`, poison) : clean[index];
              const story = JSON.stringify({ globals, made, index, poison, got, alone });
              if (isLeftAlone(made, each)) {
                expect([got[index]], story).toEqual(alone);
                seen.leftAlone++;
              }
              if (!poison || !clean[index] || isBad(alone)) continue;
              // ValidationPipe skips a validated parameter whose class has no checks, where it would strip every key.
              if (
                typeOf(each) === Marked &&
                (alone ||
                  poison.endsWith('extra') ||
                  (isBad(got[index]) && ![...globals, ...made.pipes, ...each.pipes].includes('by type')))
              )
                continue;
              // The declaration takes the place of the pipes for its own class, but not of the route's own whitelist.
              const isWhitelisted = [...made.pipes, ...each.pipes].some((name) =>
                /whitelist|forbid|subclass/.test(name),
              );
              const isUnknownKey = poison.endsWith('extra') || (!each.field && poison.startsWith('box'));
              if (runsSameClass(made, each) && isUnknownKey && !isWhitelisted) continue;
              if (!isBad(each.field ? inputWith(poison, made)[each.field] : 'bad')) continue;
              expect(isBad(got[index]), story).toBe(false);
              seen.keptOut++;
            }
          }
        }
        await app.close();
      },
    );
    await fc.assert(property, {
      seed: seeded(adapter === 'express' ? 20 : 21),
      numRuns: Number(process.env.RUNS ?? 10),
      endOnFailure: true,
    });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
  },
);
