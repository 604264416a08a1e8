import { Readable } from 'node:stream';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  HttpCode,
  Injectable,
  NotFoundException,
  Param,
  Post,
  Query,
  Res,
  Scope,
  Sse,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { Exclude, Expose } from 'class-transformer';
import fc from 'fast-check';
import { concatMap, delay, from, map, of } from 'rxjs';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { compile, Responds, Rule, Rules, rules, ValidateRequest } from '../../../lib/index.js';
import { planted, SECRET } from '../../response/planted.js';
import { seeded } from '../../seed.js';
import { ADAPTERS, majorOf, start, type TestApp } from '../app.js';

const user = rules({
  id: 'required|integer',
  name: 'required|string',
  team: Rule.shape({ id: 'required|integer' }),
});

class UserRow {
  id = 7n;
  passwordHash = SECRET;
  team = { id: 1, secret: SECRET };
  get name() {
    return 'Kim';
  }
}

const SENT = { id: 7, name: 'Kim', team: { id: 1 } };

class Account {
  id = 1;
  @Exclude() token = SECRET;
}

class AccountDto {
  @Rules('required|integer') id!: number;
  @Rules('required|string') @Exclude({ toPlainOnly: true }) passwordHash!: string;
  @Rules('required|string') @Expose({ name: 'full_name' }) name!: string;
}

const streams = majorOf('@nestjs/core') >= 12;

/** Replaces a method as a tracing decorator may: with the route's path and method, and no other metadata. */
const Wrapped: MethodDecorator = (_target, key, descriptor: PropertyDescriptor) => {
  const inner = descriptor.value;
  descriptor.value = { [key]: async (...args: unknown[]) => inner(...args) }[key];
};

describe.each(ADAPTERS)('on %s', (adapter) => {
  let client: TestApp;
  let given: unknown;
  let calls = 0;
  const seen: unknown[] = [];
  const log: string[] = [];

  const envelope = {
    intercept: (_context, next) => next.handle().pipe(map((data) => (seen.push(data), { data }))),
  };

  // prettier-ignore
  @Controller()
  class Api {
    @Get('one') @Responds(user) one() { return given; }
    @Get('list') @Responds([user]) async list() { return given; }
    @Post('both') @ValidateRequest({ name: 'required|string' }) @Responds(user) both(@Body() body) { return { ...new UserRow(), ...body }; }
    @Post('raw') @Responds({ sent: 'object' }) raw(@Body() sent) { return { sent }; }
    @Get('above') @UseInterceptors(envelope) @Responds(user) above() { return given; }
    @Get('below') @Responds(user) @UseInterceptors(envelope) below() { return given; }
    @Get('cached') @Responds(user) @UseInterceptors(CacheInterceptor) cached() { calls++; return given; }
    @Get('wrapped') @Wrapped @Responds(user) wrapped() { return given; }
    @Get('empty') @HttpCode(204) @Responds(user) empty() { return given; }
    @Get('missing') @Responds(user) missing() { throw new NotFoundException('No such user.'); }
    @Sse('events') @Responds(user) events() { return from(given as unknown[]).pipe(concatMap((event) => of(event).pipe(delay(5)))); }
    @Get('dto') @Responds(AccountDto) dto() { return given; }
    @Get('compiled') @Responds(compile(user)) compiled() { return given; }
    @Get('zod') @Responds([z.object({ name: z.string().transform(async (name) => name.toUpperCase()) })]) zod() { return given; }
    @Get('day') @Responds({ on: 'date_format:Y-m-d' }) day() { return { on: new Date('2026-07-04T23:30Z') }; }

    @Get('serialized')
    @UseInterceptors(ClassSerializerInterceptor)
    @Responds({ id: 'integer', token: 'required|string', whole: 'object' })
    serialized() { return Object.assign(new Account(), { whole: { inner: new Account() } }); }

    @Get('status/:code')
    @Responds(user)
    @Responds({ name: 'required|string' }, { status: 202 })
    @Responds({ id: 'required|integer' }, { status: 409 })
    status(@Param('code') code: string, @Res({ passthrough: true }) response, @Query('bare') bare) {
      response.status(Number(code));
      return bare ? undefined : new UserRow();
    }
  }

  // prettier-ignore
  @Controller('bound')
  @Injectable({ scope: Scope.REQUEST })
  class Scoped {
    @Get() @Responds(user) show() { return new UserRow(); }
  }

  abstract class Base {
    @Get() @Responds(user) show() {
      return new UserRow();
    }
  }

  @Controller('heir')
  class Heir extends Base {}

  @Controller('narrow')
  class Narrow extends Base {
    @Get() @Responds({ id: 'integer' }) override show() {
      return super.show();
    }
  }

  const samples = fc.sample(planted, { seed: seeded(26), numRuns: 25 });

  @Controller('planted')
  class Planted {}
  samples.forEach(({ set, value }, index) => {
    const ways = [() => value, async () => value, () => of(value)];
    const descriptor = { value: ways[index % ways.length], configurable: true, writable: true };
    const decorated = Reflect.decorate(
      [Get(`${index}`), Responds(set)],
      Planted.prototype,
      `r${index}`,
      descriptor,
    );
    Object.defineProperty(Planted.prototype, `r${index}`, decorated);
  });

  beforeAll(async () => {
    const error = (...parts) => log.push(parts.map((part) => part?.stack ?? part).join(' '));
    client = await start(adapter, {
      controllers: [Api, Scoped, Heir, Narrow, Planted],
      imports: [CacheModule.register()],
      options: { timezone: 'Europe/Lisbon', unknown: 'keep' },
      before: (app) => app.useLogger({ log() {}, warn() {}, error }),
    });
  });

  beforeEach(() => void ((given = new UserRow()), (seen.length = log.length = 0)));

  const get = (path: string, value = given) => ((given = value), client.send(`GET ${path}`));
  const bodyOf = async (...args: Parameters<typeof get>) => (await get(...args)).body;

  it('strips an entity, however the handler gives it', async () => {
    const row = new UserRow();
    for (const value of [row, Promise.resolve(row), of(row, row), { ...SENT, toJSON: () => ({ SECRET }) }])
      expect(await bodyOf('/one', value)).toEqual(SENT);
    for (const value of [[row], new Set([row])]) expect(await bodyOf('/list', value)).toEqual([SENT]);
    for (const path of ['/wrapped', '/bound', '/heir', '/compiled'])
      expect(await bodyOf(path, row), path).toEqual(SENT);
    expect(await bodyOf('/narrow')).toEqual({ id: 7 });
  });

  it('sends no secret from any depth', async () => {
    for (const [index, { sent }] of samples.entries())
      expect(await bodyOf(`/planted/${index}`)).toEqual(sent);
  });

  it('works beside request rules, and alone leaves the request as it is', async () => {
    expect((await client.send('POST /both', { name: 'Ana' })).body).toEqual({ ...SENT, name: 'Ana' });
    expect((await client.send('POST /both', {})).status).toBe(422);
    expect((await client.send('POST /raw', { any: ' thing ' })).body).toEqual({ sent: { any: ' thing ' } });
  });

  it.each([
    [
      '/one',
      { ...SENT, team: { id: SECRET } },
      'Api.one cannot be sent: "team.id" is text, which does not fit "integer"',
    ],
    ['/one', null, 'Api.one cannot be sent: it is null'],
    ['/one', JSON.stringify({ ...SENT, SECRET }), 'it is text'],
    ['/one', Response.json({ SECRET }), 'is a Response'],
    ['/list', [SENT, null], '"1" is null'],
    ['/list', SENT, 'does not fit "array"'],
    ['/zod', [{ name: { SECRET } }], '"0.name" does not fit "invalid_type"'],
  ])('answers %s with a 500 that tells nothing, and logs where', async (path, value, logged) => {
    const { status, body } = await get(path, value);
    expect([status, body]).toEqual([500, { statusCode: 500, message: 'Internal server error' }]);
    expect(log.join()).toContain(logged);
    expect(log.join()).not.toContain(SECRET);
  });

  it('shows other interceptors only the stripped object, wherever they are written', async () => {
    expect([await bodyOf('/above'), await bodyOf('/below')]).toEqual([{ data: SENT }, { data: SENT }]);
    expect(seen).toStrictEqual([SENT, SENT]);
  });

  it('has the stripped value cached', async () => {
    const answers = [await get('/cached'), await get('/cached')];
    expect(answers.map(({ body }) => body)).toEqual([SENT, SENT]);
    expect(calls).toBe(1);
  });

  it('hides what @Exclude() hides, on a DTO and on the entity', async () => {
    expect(await bodyOf('/dto')).toEqual({ id: 7, full_name: 'Kim' });
    for (let turn = 0; turn < 2; turn++)
      expect(await bodyOf('/serialized')).toEqual({ id: 1, whole: { inner: { id: 1 } } });
  });

  it("sends another library's own output", async () => {
    expect(await bodyOf('/zod', new Set([new UserRow()]))).toEqual([{ name: 'KIM' }]);
  });

  it("writes a day in the module's time zone", async () => {
    expect(await bodyOf('/day')).toEqual({ on: '2026-07-05' });
  });

  it('takes the rules of the status that the handler sets', async () => {
    const bodies = [];
    for (const code of [200, 202, 206, 409]) bodies.push(await bodyOf(`/status/${code}`));
    expect(bodies).toEqual([SENT, { name: 'Kim' }, SENT, { id: 7 }]);
    expect((await get('/status/400')).status).toBe(500);
    expect(log.join()).toContain('has the status 400, for which there is no @Responds()');
    expect((await get('/status/400?bare=1')).status).toBe(400);
  });

  it('lets a file, a 204 and an exception pass', async () => {
    expect(await bodyOf('/one', new StreamableFile(Buffer.from('bytes')))).toBe('bytes');
    expect(await get('/empty', 'anything')).toMatchObject({ status: 204, body: '' });
    expect(await get('/missing')).toMatchObject({ status: 404, body: { message: 'No such user.' } });
  });

  it("strips each event's data, and ends the stream at one that does not fit", async () => {
    const text = await bodyOf('/events', [
      { id: 'a', type: 'joined', data: new UserRow(), other: SECRET },
      { type: 'ping' },
      { data: new UserRow() },
      { data: { id: SECRET } },
      { data: new UserRow() },
    ]);
    expect(text).toContain('event: joined\nid: a\n');
    expect(text.split(`data: ${JSON.stringify(SENT)}`)).toHaveLength(3);
    expect(text).not.toContain(SECRET);
    expect(text).not.toMatch(/Api\.events|integer/);
    expect(log.join()).toContain('Api.events cannot be sent: "id"');
    expect(await bodyOf('/events', [{ id: 1, comment: SECRET, name: 'A' }])).not.toContain(SECRET);
  });

  async function* rows(...more: unknown[]) {
    yield* [new UserRow(), new UserRow(), ...more];
  }

  const textOf = async (path: string, value: unknown) => (
    (given = value),
    (await fetch(client.url + path)).text()
  );

  it.runIf(streams)('strips each object of a stream', async () => {
    const lines = `${JSON.stringify(SENT)}\n`.repeat(2);
    for (const path of ['/one', '/list'])
      for (const stream of [rows(), Readable.from(rows()), ReadableStream.from(rows())])
        expect(await textOf(path, stream)).toBe(lines);
    expect(await textOf('/one', Readable.from(['bytes'], { objectMode: false }))).toBe('bytes');
  });

  it.runIf(streams)('stops a stream and its source at an object that does not fit', async () => {
    const source = Readable.from(rows(JSON.stringify({ SECRET }), new UserRow()));
    await expect(textOf('/one', source)).rejects.toThrow();
    expect(source.destroyed).toBe(true);
    expect(log.join()).toContain('Api.one cannot be sent');
  });

  it.skipIf(streams)('sends nothing of a stream that Nest cannot send', async () => {
    expect(await textOf('/one', rows())).not.toContain(SECRET);
  });
});
