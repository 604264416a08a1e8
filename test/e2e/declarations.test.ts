import {
  Body,
  Controller,
  Delete,
  Get,
  Headers,
  Injectable,
  Module,
  Param,
  Post,
  Put,
  Query,
  Req,
} from '@nestjs/common';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  compile,
  Infer,
  Rules,
  rules,
  Validated,
  ValidateRequest,
  ValidationResult,
  type RequestContext,
  type Result,
} from '../../lib/index.js';
import { ADAPTERS, failed, start, type TestApp } from './app.js';

@Injectable()
class Policy {
  canEdit(id: string) {
    return id !== '13';
  }
}

@Injectable()
class UpdatePost {
  constructor(private readonly policy: Policy) {}

  authorize({ params }: RequestContext) {
    return this.policy.canEdit(params.id);
  }

  rules({ params }: RequestContext) {
    return rules({
      title: ['required|string', `not_in:${params.id}` as string],
      'tags.*': 'integer|distinct',
    });
  }
}

class Address {
  @Rules('required|string') city!: string;
}

class SignUp {
  @Rules('required|email') email!: string;
  @Rules('string') nickname?: string;
  @Rules('required|array|max:3', () => Address) addresses!: Address[];
}

@Controller()
class Posts {
  @Put('posts/:id')
  @ValidateRequest(UpdatePost)
  update(@Validated() post: Infer<UpdatePost>, @Validated('title') title: string, @Body() body: unknown) {
    return { post, title, body };
  }

  @Post('sign-up')
  @ValidateRequest(SignUp)
  signUp(@Body() dto: SignUp) {
    return {
      dto,
      keys: Object.keys(dto),
      typed: dto instanceof SignUp && dto.addresses[0] instanceof Address,
    };
  }

  @Get('posts')
  @ValidateRequest({ page: 'integer|min:1|default:1', tags: 'array', 'filter.name': 'string' })
  list(@Query() query: unknown, @Query('page') page: unknown) {
    return { query, page };
  }

  @Post('form')
  @ValidateRequest({ tags: 'array', 'items.*.qty': 'required|integer' })
  form(@Body() body: unknown) {
    return body;
  }

  @Post('rows')
  @ValidateRequest({ '*.name': 'required|string' })
  rows(@Validated() rows: unknown) {
    return rows;
  }

  @Post('bare')
  @ValidateRequest(compile({ name: 'required|string' }))
  bare() {
    return { ran: true };
  }

  @Delete('posts')
  @ValidateRequest({ id: 'required|integer' })
  remove(@Query() query: unknown) {
    return query;
  }

  @Post('stacked/:id/:slug')
  @ValidateRequest({ id: 'integer' }, { source: 'params' })
  @ValidateRequest({ 'X-Count': 'required|integer' }, { source: 'headers' })
  @ValidateRequest({ dry: 'boolean' }, { source: 'query' })
  @ValidateRequest({ name: 'required', id: 'integer' })
  stacked(
    @Validated() all: unknown,
    @Param() params: unknown,
    @Headers('x-count') count: unknown,
    @Query() query: unknown,
    @Body() body: unknown,
  ) {
    return { all, params, count, query, body };
  }

  @Post('redraw')
  @ValidateRequest({ age: 'required|integer' }, { onFail: 'continue' })
  redraw(
    @ValidationResult() result: Result<unknown>,
    @Validated() data: unknown,
    @Body() body: unknown,
    @Body('age') age: unknown,
    @Req() request: { body: unknown },
  ) {
    return { errors: result.errors, data, body, age, typed: request.body };
  }

  @Get('redraw')
  @ValidateRequest({ age: 'required|integer' }, { onFail: 'continue' })
  search(@ValidationResult() result: Result<unknown>, @Query('age') age: unknown) {
    return { valid: result.valid, age };
  }
}

@Module({ controllers: [Posts], providers: [Policy] })
class PostsModule {}

abstract class Crud {
  @Post()
  create(@Body() body: unknown) {
    return body;
  }
}

@Controller('mapped')
@ValidateRequest({ create: Address })
class Mapped extends Crud {}

@Controller('other')
@ValidateRequest({ create: { name: 'required' } })
class Other extends Crud {}

@Controller('open')
class Open extends Crud {}

describe.each(ADAPTERS)('on %s', (adapter) => {
  let send: TestApp['send'];
  beforeAll(async () => {
    ({ send } = await start(adapter, { imports: [PostsModule], controllers: [Mapped, Other, Open] }));
  });

  it("builds a request class from the private providers of its controller's module", async () => {
    const { body } = await send('PUT /posts/1', { title: 'Hi', tags: ['2'], admin: true });
    const post = { title: 'Hi', tags: [2] };
    expect(body).toEqual({ post, title: 'Hi', body: post });
    expect((await send('PUT /posts/13', {})).status).toBe(403);
  });

  it('runs rules() for each request', async () => {
    expect(failed(await send('PUT /posts/7', { title: '7' }))).toEqual(['title']);
    expect((await send('PUT /posts/8', { title: '7' })).status).toBe(200);
  });

  it("answers a failure in Laravel's shape", async () => {
    const { status, body } = await send('PUT /posts/1', { tags: [1, 1] });
    expect(status).toBe(422);
    expect(body).toEqual({
      statusCode: 422,
      message: `${body.errors.title[0]} (and 2 more errors)`,
      errors: { title: [expect.any(String)], 'tags.0': [expect.any(String)], 'tags.1': [expect.any(String)] },
    });
  });

  it('hands over a DTO as an instance, with absent fields absent', async () => {
    const { body } = await send('POST /sign-up', {
      email: 'a@example.com',
      addresses: [{ city: 'X', zip: 1 }],
    });
    expect(body).toEqual({
      dto: { email: 'a@example.com', addresses: [{ city: 'X' }] },
      keys: ['email', 'addresses'],
      typed: true,
    });
    expect(failed(await send('POST /sign-up', { addresses: [{}] }))).toEqual(['email', 'addresses.0.city']);
  });

  it('validates the query of GET and HEAD', async () => {
    expect((await send('GET /posts?x=1')).body).toEqual({ query: { page: 1 }, page: 1 });
    expect(failed(await send('GET /posts?page=0'))).toEqual(['page']);
    expect((await send('HEAD /posts?page=0')).status).toBe(422);
  });

  it.each([
    ['tags[]=a&tags[]=b', { tags: ['a', 'b'] }],
    ['tags%5B1%5D=b&tags%5B0%5D=a', { tags: ['a', 'b'] }],
    ['tags=a', { tags: ['a'] }],
    ['filter[name]=x&filter[role]=admin', { filter: { name: 'x' } }],
  ])('nests the query %s', async (query, expected) => {
    expect((await send(`GET /posts?${query}`)).body.query).toEqual({ page: 1, ...expected });
  });

  it('nests a form, but takes no lone JSON value for a list', async () => {
    const form = new URLSearchParams('tags=a&items[0][qty]=1&items[1][qty]=2');
    expect((await send('POST /form', form)).body).toEqual({ tags: ['a'], items: [{ qty: 1 }, { qty: 2 }] });
    expect(failed(await send('POST /form', { tags: 'a' }))).toEqual(['tags']);
  });

  it('addresses a list body with *', async () => {
    expect((await send('POST /rows', [{ name: 'a', x: 1 }])).body).toEqual([{ name: 'a' }]);
    expect(failed(await send('POST /rows', [{ name: 'a' }, {}]))).toEqual(['1.name']);
  });

  it('checks a handler that has no parameters', async () => {
    expect(failed(await send('POST /bare'))).toEqual(['name']);
    expect((await send('POST /bare', { name: 'a' })).body).toEqual({ ran: true });
  });

  it('reads a DELETE from the source that its handler takes, whatever else is sent', async () => {
    expect((await send('DELETE /posts?id=4&x=1')).body).toEqual({ id: 4 });
    expect(failed(await send('DELETE /posts?id=x'))).toEqual(['id']);
    expect(failed(await send('DELETE /posts?id=evil', { id: 5 }))).toEqual(['id']);
    expect((await send('DELETE /posts?id=4', { id: 5 })).body).toEqual({ id: 4 });
  });

  it('stacks one declaration for each source', async () => {
    const { body } = await send('POST /stacked/3/hi?dry=on&x=1', { name: 'a', id: 9 }, { 'x-count': '2' });
    expect(body).toEqual({
      all: { id: 3, 'X-Count': 2, dry: true, name: 'a' },
      params: { id: 3, slug: 'hi' },
      count: 2,
      query: { dry: true },
      body: { name: 'a', id: 9 },
    });
    expect(failed(await send('POST /stacked/x/hi?dry=maybe', {}))).toEqual(['id', 'X-Count', 'dry', 'name']);
  });

  it("runs the handler after a failure with onFail: 'continue'", async () => {
    expect((await send('POST /redraw', { age: 'x' })).body).toEqual({
      errors: { age: [expect.any(String)] },
      typed: { age: 'x' },
    });
    const data = { age: 3 };
    expect((await send('POST /redraw', { age: '3' })).body).toEqual({
      data,
      body: data,
      age: 3,
      typed: data,
    });
    expect((await send('GET /redraw?age=x')).body).toEqual({ valid: false });
    expect((await send('GET /redraw?age=2')).body).toEqual({ valid: true, age: 2 });
  });

  it('gives each heir of a handler the rules of its own map', async () => {
    expect(failed(await send('POST /mapped', {}))).toEqual(['city']);
    expect(failed(await send('POST /other', {}))).toEqual(['name']);
    expect((await send('POST /open', { x: 1 })).body).toEqual({ x: 1 });
  });
});
