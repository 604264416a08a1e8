import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  Body,
  Catch,
  Controller,
  Get,
  Injectable,
  Post,
  UseFilters,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
  type ArgumentsHost,
  type CanActivate,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { IsInt } from 'class-validator';
import { of, retry } from 'rxjs';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import {
  Rules,
  Validated,
  ValidateRequest,
  ValidationException,
  type ErrorBag,
  type RequestContext,
} from '../../lib/index.js';
import { ADAPTERS, failed, start, type TestApp } from './app.js';

const log: string[] = [];
const pause = () => new Promise((resolve) => setTimeout(resolve, 1));

@Injectable()
class Authenticate implements CanActivate {
  async canActivate(context: ExecutionContext) {
    await pause();
    log.push('guard');
    const request = context.switchToHttp().getRequest();
    request.user = request.headers['x-user'];
    return true;
  }
}

/** Replaces the method and copies none of its metadata. */
const Wrap = (): MethodDecorator => (_target, _key, descriptor: PropertyDescriptor) => {
  const inner = descriptor.value;
  descriptor.value = function (...args: unknown[]) {
    return inner.apply(this, args);
  };
};

class Ordered {
  async authorize({ user }: RequestContext) {
    log.push('authorize');
    return user === 'admin' || user;
  }
  async prepare(input: { name?: string }) {
    log.push('prepare');
    return { name: input.name?.toLowerCase() };
  }
  async rules({ input }: RequestContext) {
    log.push(`rules ${input.name}`);
    return { name: 'required|min:2' };
  }
  async messages() {
    return { 'name.required': 'Give :attribute.' };
  }
  async attributes() {
    return { name: 'a name' };
  }
  async after(data: { name: string }, errors: ErrorBag) {
    await pause();
    log.push('after');
    if (data.name === 'root') errors.add('name', 'Reserved.');
  }
}

class AdminOnly {
  authorize({ headers }: RequestContext) {
    return headers['x-user'] === 'admin';
  }
}

class Note {
  @Rules('required|string') text!: string;
  @Rules('array') messages?: string[];

  authorize({ headers }: RequestContext) {
    return headers['x-user'] !== 'banned';
  }
}

class NoteRequest {
  rules() {
    return Note;
  }
}

class Legacy {
  @IsInt() count!: number;
}

const answerAtOnce: NestInterceptor = { intercept: () => of({ cached: true }) };

@Catch(ValidationException)
class Teapot {
  constructor(private readonly adapterHost: HttpAdapterHost) {}

  catch({ errors }: ValidationException, host: ArgumentsHost) {
    this.adapterHost.httpAdapter.reply(host.switchToHttp().getResponse(), errors.toJSON(), 418);
  }
}

const logPipe = { transform: (value: unknown) => (log.push('pipe'), value) };

@Controller()
class Routes {
  @Post('above')
  @UseGuards(Authenticate)
  @ValidateRequest(Ordered)
  above(@Body(logPipe) body: unknown) {
    log.push('handler');
    return body;
  }

  @ValidateRequest(Ordered)
  @UseGuards(Authenticate)
  @Post('below')
  below(@Body(logPipe) body: unknown) {
    log.push('handler');
    return body;
  }

  @Post('wrapped')
  @UseGuards(Authenticate)
  @Wrap()
  @ValidateRequest(Ordered)
  wrapped(@Body(logPipe) body: unknown) {
    log.push('handler');
    return body;
  }

  @Get('cached')
  @UseInterceptors(CacheInterceptor)
  @ValidateRequest(AdminOnly)
  cached() {
    log.push('handler');
    return { secret: true };
  }

  @Post('replayed')
  @UseInterceptors(answerAtOnce)
  @ValidateRequest(AdminOnly)
  replayed() {}

  @Post('note')
  @ValidateRequest(Note)
  note(@Body() body: Note, @Validated() note: Note) {
    return { body, typed: body instanceof Note && note instanceof Note };
  }

  @Post('returned')
  @ValidateRequest(NoteRequest)
  returned() {}

  @Post('retried')
  @UseInterceptors({ intercept: (_context, next) => next.handle().pipe(retry(1)) } as NestInterceptor)
  @ValidateRequest(AdminOnly)
  retried() {}

  @Post('legacy')
  legacy(@Body() body: Legacy) {
    return body;
  }

  @Post('filtered')
  @UseFilters(Teapot)
  @ValidateRequest({ name: 'required' })
  filtered() {
    throw new ValidationException({ name: 'Taken.' });
  }
}

@Controller()
class SelfBound {
  constructor() {
    const bound = this.create.bind(this);
    for (const key of ['path', 'method'])
      Reflect.defineMetadata(key, Reflect.getMetadata(key, this.create), bound);
    this.create = bound;
  }

  @Post('bound')
  @ValidateRequest({ name: 'required' })
  create() {}
}

const ADMIN = { 'x-user': 'admin' };

describe.each(ADAPTERS)('on %s', (adapter) => {
  let send: TestApp['send'];
  beforeAll(async () => {
    const pipe = new ValidationPipe({
      whitelist: true,
      forbidNonWhitelisted: true,
      transform: true,
      validateCustomDecorators: true,
    });
    ({ send } = await start(adapter, {
      imports: [CacheModule.register()],
      controllers: [Routes, SelfBound],
      before: (app) => app.useGlobalPipes(pipe),
    }));
  });
  beforeEach(() => void (log.length = 0));

  it.each(['above', 'below', 'wrapped'])(
    'keeps the order when the decorators are stacked: %s',
    async (path) => {
      expect((await send(`POST /${path}`, { name: 'KIM' }, ADMIN)).body).toEqual({ name: 'kim' });
      expect(log).toEqual(['guard', 'authorize', 'prepare', 'rules kim', 'after', 'pipe', 'handler']);
    },
  );

  it('takes any result but true for a refusal, before the rules', async () => {
    const { status, body } = await send('POST /above', {}, { 'x-user': 'truthy' });
    expect([status, body.statusCode, log]).toEqual([403, 403, ['guard', 'authorize']]);
  });

  it('words messages as the class says, and runs after() only once the rules pass', async () => {
    expect((await send('POST /above', {}, ADMIN)).body.errors).toEqual({ name: ['Give a name.'] });
    expect(log).not.toContain('after');
    expect((await send('POST /above', { name: 'root' }, ADMIN)).body.errors).toEqual({ name: ['Reserved.'] });
    expect(log).not.toContain('handler');
  });

  it('lets no cache answer a refused request', async () => {
    await send('GET /cached', undefined, ADMIN);
    expect((await send('GET /cached', undefined, ADMIN)).body).toEqual({ secret: true });
    expect(log).toEqual(['handler']);
    expect((await send('GET /cached')).status).toBe(403);
    const multipart = { 'content-type': 'multipart/form-data; boundary=x' };
    expect((await send('GET /cached', undefined, multipart)).status).toBe(403);
  });

  it.each(['route', 'app'])(
    'authorizes a multipart request that an interceptor of the %s answers',
    async (level) => {
      const { send } = await start(adapter, {
        imports: [CacheModule.register()],
        controllers: [Routes],
        async before(app) {
          if (level === 'app') app.useGlobalInterceptors(answerAtOnce);
          if (adapter === 'fastify')
            await app.getHttpAdapter().getInstance().register(import('@fastify/multipart'));
        },
      });
      const form = new FormData();
      form.set('a', 'b');
      expect((await send('POST /replayed', form)).status).toBe(403);
      expect((await send('POST /retried', form)).status).toBe(403);
      expect((await send('POST /replayed', form, ADMIN)).body).toEqual({ cached: true });
    },
  );

  it('lives beside a strict global ValidationPipe', async () => {
    expect((await send('POST /note', { text: 'a', x: 1 })).body).toEqual({
      body: { text: 'a' },
      typed: true,
    });
    expect((await send('POST /legacy', { count: 'x' })).status).toBe(400);
  });

  it("asks a DTO's authorize(), and takes a field called messages for a field", async () => {
    expect((await send('POST /note', { text: 'a' }, { 'x-user': 'banned' })).status).toBe(403);
    expect((await send('POST /note', { text: 'a', messages: ['b'] })).body.body.messages).toEqual(['b']);
  });

  it('asks the authorize() of a DTO that rules() returns', async () => {
    expect((await send('POST /returned', { text: 'a' }, { 'x-user': 'banned' })).status).toBe(403);
    expect(failed(await send('POST /returned', {}))).toEqual(['text']);
  });

  it('checks a handler that its controller binds to itself', async () => {
    expect(failed(await send('POST /bound', {}))).toEqual(['name']);
  });

  it('throws an exception that a filter can catch, and that a handler can throw too', async () => {
    expect(await send('POST /filtered', {})).toMatchObject({
      status: 418,
      body: { name: [expect.any(String)] },
    });
    expect(await send('POST /filtered', { name: 'a' })).toMatchObject({
      status: 418,
      body: { name: ['Taken.'] },
    });
  });
});
