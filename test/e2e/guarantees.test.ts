import multipart from '@fastify/multipart';
import * as nest from '@nestjs/common';
import { AnyFilesInterceptor } from '@nestjs/platform-express';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  RuleDefinitionError,
  Rules,
  Validated,
  ValidateRequest,
  type RequestContext,
} from '../../lib/index.js';
import { ADAPTERS, majorOf, start, type Client } from './app.js';
import { seeded } from '../seed.js';

// Whatever a route is made of, and whatever is sent: the boot stops, or the call is refused, or the handler got
// checked input after authorize(). The rules let only an integer out under `id`, so text there is raw.

let log: string[] = [];
let received: unknown[] | undefined;

function authorize({ user }: RequestContext) {
  log.push('authorize');
  return user === 'owner';
}

@Rules({ id: 'integer' })
class Dto {
  id?: number;
  authorize = authorize;
}

const RULES = {
  dto: Dto,
  class: class {
    authorize = authorize;
    rules = () => ({ id: 'integer' });
  },
  'rules that the boot cannot see': class {
    authorize = authorize;
    rules = async ({ user }: RequestContext) => (user === 'owner' ? { id: 'integer' } : {});
  },
  'a class that returns the DTO': class {
    rules = () => Dto;
  },
};

const PARAMETERS: Record<string, [decorator: ParameterDecorator, type: unknown, field?: string]> = {
  body: [nest.Body(), Object],
  'body dto': [nest.Body(), Dto],
  'body id': [nest.Body('id'), String, 'id'],
  query: [nest.Query(), Object],
  'query dto': [nest.Query(), Dto],
  'query id': [nest.Query('id'), String, 'id'],
  'query flag': [nest.Query('flag'), String, 'flag'],
  params: [nest.Param(), Object],
  'params id': [nest.Param('id'), String, 'id'],
  validated: [Validated(), Object],
};

const signIn: nest.CanActivate = {
  async canActivate(context) {
    const request = context.switchToHttp().getRequest();
    log.push('guard');
    request.user = request.headers['x-user'];
    return true;
  },
};

const wrap: MethodDecorator = (_target, _key, descriptor: PropertyDescriptor) => {
  const inner = descriptor.value;
  descriptor.value = (...args: unknown[]) => inner(...args);
};

const route = fc.record({
  verb: fc.constantFrom('Get', 'Post', 'Put', 'Patch', 'Delete', 'All'),
  rules: fc.constantFrom(...(Object.keys(RULES) as (keyof typeof RULES)[])),
  parameters: fc.shuffledSubarray(Object.keys(PARAMETERS), { maxLength: 3 }),
  order: fc.shuffledSubarray(['verb', 'rules', 'guard', 'wrap', 'parser'], { minLength: 5 }),
  wraps: fc.boolean(),
  parses: fc.boolean(),
  hasId: fc.boolean(),
  lineage: fc.constantFrom('plain', 'inherited', 'overridden', 'mapped', 'proxied', 'bound'),
  scope: fc.constantFrom(nest.Scope.DEFAULT, nest.Scope.REQUEST),
});

type Route = typeof route extends fc.Arbitrary<infer Value> ? Value : never;

function controllerOf(made: Route, adapter: string): nest.Type {
  const { lineage } = made;
  const decorators: Record<string, unknown> = {
    verb: nest[made.verb](made.hasId ? ':id' : ':other'),
    rules: lineage !== 'mapped' && ValidateRequest(RULES[made.rules]),
    guard: nest.UseGuards(signIn),
    wrap: made.wraps && wrap,
    parser: made.parses && adapter === 'express' && nest.UseInterceptors(AnyFilesInterceptor()),
  };
  const define = ({ prototype }: nest.Type, names: string[]) => {
    const descriptor = {
      value: (...args: unknown[]) => void (log.push('handler'), (received = args)),
      writable: true,
      configurable: true,
    };
    Object.defineProperty(prototype, 'handle', descriptor);
    Reflect.defineMetadata(
      'design:paramtypes',
      made.parameters.map((name) => PARAMETERS[name][1]),
      prototype,
      'handle',
    );
    made.parameters.forEach((name, index) => PARAMETERS[name][0](prototype, 'handle', index));
    const stack = names.map((name) => decorators[name]).filter(Boolean) as MethodDecorator[];
    Object.defineProperty(prototype, 'handle', Reflect.decorate(stack, prototype, 'handle', descriptor));
  };
  class Base {
    declare handle: () => void;
    constructor() {
      if (lineage === 'bound') this.handle = this.handle.bind(this);
    }
  }
  define(Base, made.order);
  const type =
    lineage === 'plain' ? Base : lineage === 'proxied' ? new Proxy(Base, {}) : class Heir extends Base {};
  if (lineage === 'overridden')
    define(
      type,
      made.order.filter((name) => name !== 'rules'),
    );
  if (lineage === 'mapped') ValidateRequest({ handle: RULES[made.rules] })(type);
  // A wrapper above @UseGuards() loses that guard, as it would without us, so the class has it too.
  nest.UseGuards(signIn)(type.prototype.constructor);
  nest.Controller({ scope: made.scope })(type);
  return type;
}

const value = fc.constantFrom(undefined, '7', 'raw');

const call = fc.record({
  method: fc.constantFrom('GET', 'POST', 'DELETE'),
  user: fc.constantFrom('owner', 'owner', 'stranger'),
  path: fc.constantFrom('7', 'raw'),
  query: value,
  id: value,
  type: fc.constantFrom(
    'none',
    'json',
    'json null',
    'json list',
    'urlencoded',
    'multipart',
    'text',
    'false multipart',
  ),
});

type Call = typeof call extends fc.Arbitrary<infer Value> ? Value : never;

function sendTo({ send }: Client, { verb }: Route, { method, user, path, query, id, type }: Call) {
  const fields = new URLSearchParams(id ? { id } : {});
  const parts = new FormData();
  parts.set(id ? 'id' : 'note', id ?? 'hi');
  const bodies: Record<string, [unknown?, string?]> = {
    none: [],
    json: [{ id }],
    'json null': ['null'],
    'json list': [[{ id }]],
    urlencoded: [fields],
    multipart: [parts],
    text: [`id=${id}`, 'text/plain'],
    'false multipart': [JSON.stringify({ id }), 'multipart/form-data; boundary=x'],
  };
  const sent = verb === 'All' ? method : verb.toUpperCase();
  const [body, mediaType] = bodies[type];
  const headers = { 'x-user': user, ...(mediaType && { 'content-type': mediaType }) };
  return send(
    `${sent} /${path}?flag=1${query ? `&id=${query}` : ''}`,
    sent === 'GET' ? undefined : body,
    headers,
  );
}

it.each(ADAPTERS)('no handler runs unchecked on %s', { timeout: 120_000 }, async (adapter) => {
  const seen = { stopped: 0, refused: 0, ran: 0 };
  const property = fc.asyncProperty(
    route,
    fc.array(call, { minLength: 12, maxLength: 12 }),
    async (made, calls) => {
      // Before version 12, Nest itself cannot build a proxied controller for a request.
      fc.pre(
        made.lineage !== 'proxied' || made.scope !== nest.Scope.REQUEST || majorOf('@nestjs/core') >= 12,
      );
      const app = await start(adapter, {
        controllers: [controllerOf(made, adapter)],
        before: (app) =>
          adapter === 'fastify' && made.parses && app.getHttpAdapter().getInstance().register(multipart),
      }).catch((error) => void expect(error).toBeInstanceOf(RuleDefinitionError));
      if (!app) return void seen.stopped++;
      for (const each of calls) {
        [log, received] = [[], undefined];
        const { status } = await sendTo(app, made, each);
        const got = received as unknown[] | undefined;
        seen[got ? 'ran' : 'refused']++;
        expect(status).toBeLessThan(500);
        expect(status < 300).toBe(got !== undefined);
        if (!got) continue;
        expect(each.user).toBe('owner');
        expect(log.slice(log.lastIndexOf('guard') + 1).join()).toMatch(/^(authorize,)+handler$/);
        made.parameters.forEach((name, index) => {
          const field = PARAMETERS[name][2];
          if (field !== 'flag') expect([undefined, 7]).toContain(field ? got[index] : Object(got[index]).id);
        });
      }
    },
  );
  await fc.assert(property, {
    seed: seeded(10),
    numRuns: Number(process.env.RUNS ?? 60),
    endOnFailure: true,
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});
