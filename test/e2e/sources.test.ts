import {
  All,
  Body,
  Controller,
  Delete,
  Get,
  Headers,
  Param,
  ParseIntPipe,
  Post,
  Put,
  Query,
} from '@nestjs/common';
import { beforeAll, describe, expect, it } from 'vitest';
import { Rules, RulesPipe, Validated, ValidateRequest, type RequestContext } from '../../lib/index.js';
import { ADAPTERS, failed, start, type TestApp } from './app.js';

const ID = { id: 'integer' } as const;

class Page {
  @Rules('integer|min:1') page = 1;
}

class Filter {
  @Rules('in:draft,live') state?: string;
}

class LockedFilter extends Filter {
  authorize({ headers }: RequestContext) {
    return headers['x-user'] === 'admin';
  }
}

class Later {
  rules({ headers }: RequestContext) {
    return headers['x-strict'] === 'yes' ? { 'X-Limit': 'integer|max:10', id: 'integer' } : {};
  }
}

@Controller()
class Routes {
  @Post('typed')
  @ValidateRequest(Filter)
  typed(@Query() filter: Filter) {
    return filter;
  }

  @Post('only-query')
  @ValidateRequest(ID)
  onlyQuery(@Query() query: unknown) {
    return query;
  }

  @Post('flag')
  @ValidateRequest({ token: 'required' })
  flag(@Query('dry') dry: unknown) {
    return { dry };
  }

  @Post('both')
  @ValidateRequest(ID)
  both(@Body() body: unknown, @Query() query: unknown) {
    return { body, query };
  }

  @Put('told/:id')
  @ValidateRequest(ID, { source: 'body' })
  told(@Param('id') id: string, @Body() body: unknown) {
    return { id, body };
  }

  @Put('piped/:id')
  @ValidateRequest(ID)
  piped(@Param('id', ParseIntPipe) id: number, @Body() body: unknown) {
    return { id, body };
  }

  @Get('later/:id')
  @ValidateRequest(Later)
  later(@Param('id') id: string) {
    return { id };
  }

  @Get('header')
  @ValidateRequest(Later, { source: 'headers' })
  header(@Headers('x-limit') limit: unknown) {
    return { limit };
  }

  @Delete('forced')
  @ValidateRequest(ID)
  forced(@Validated() data: unknown, @Query('force') force: unknown) {
    return { data, force };
  }

  @All('either')
  @ValidateRequest({ id: 'integer', size: 'integer' })
  either(@Validated() data: unknown) {
    return data;
  }

  @Get('two')
  @ValidateRequest(Page, { unknown: 'reject' })
  two(@Query() page: Page, @Query() filter: Filter) {
    return { page, filter, typed: page instanceof Page && filter instanceof Filter };
  }

  @Post('stricter')
  @ValidateRequest(Filter)
  stricter(@Body() _filter: LockedFilter) {}

  @Post('stray')
  @ValidateRequest({ state: 'string' })
  stray(@Body() _filter: Filter) {}

  @Post('keyed')
  @ValidateRequest({ note: 'nullable|email', 'rows.*': 'integer' }, { blank: 'null', arrays: 'keyed' })
  keyed(@Body() body: unknown) {
    return body;
  }

  @Post('trimmed')
  @ValidateRequest({ name: 'string' }, { trim: true, unknown: 'keep' })
  trimmed(@Body() body: unknown) {
    return body;
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  let send: TestApp['send'];
  beforeAll(async () => {
    ({ send } = await start(adapter, {
      controllers: [Routes],
      before: (app) => app.useGlobalPipes(new RulesPipe()),
    }));
  });

  it("takes the source from the handler's parameters", async () => {
    expect(failed(await send('POST /typed?state=raw', { state: 'live' }))).toEqual(['state']);
    expect((await send('POST /only-query?id=1&x=2', { id: 'raw' })).body).toEqual({ id: 1 });
    expect(failed(await send('POST /flag?dry=1&token=a', {}))).toEqual(['token']);
    expect((await send('DELETE /forced?force=1&id=9', { id: '2' })).body).toEqual({
      data: { id: 2 },
      force: '1',
    });
  });

  it('checks the query and the body as one where nothing speaks for either', async () => {
    expect((await send('GET /either?id=1')).body).toEqual({ id: 1 });
    expect((await send('DELETE /either?id=1', { size: '2' })).body).toEqual({ id: 1, size: 2 });
    expect(failed(await send('DELETE /either?id=raw', { size: 2 }))).toEqual(['id']);
  });

  it('refuses a covered name that would reach the handler from another source', async () => {
    expect((await send('POST /both?x=1', { id: '1' })).body).toEqual({ body: { id: 1 }, query: { x: '1' } });
    expect(failed(await send('POST /both?id=raw', { id: 1 }))).toEqual(['id']);
    expect((await send('GET /later/raw')).status).toBe(200);
    expect(failed(await send('GET /later/raw', undefined, { 'x-strict': 'yes' }))).toEqual(['id']);
  });

  it('lets a name stand twice once the source is named, or the parameter has a pipe', async () => {
    expect((await send('PUT /told/a', { id: '1' })).body).toEqual({ id: 'a', body: { id: 1 } });
    expect((await send('PUT /piped/2', { id: '1' })).body).toEqual({ id: 2, body: { id: 1 } });
  });

  it('holds a header rule in any spelling, though only some requests have it', async () => {
    const strict = (limit: string) => send('GET /header', undefined, { 'x-strict': 'yes', 'x-limit': limit });
    expect((await strict('5')).body).toEqual({ limit: 5 });
    expect(failed(await strict('11'))).toEqual(['X-Limit']);
  });

  it('gives each of two DTOs on one source its own output', async () => {
    expect((await send('GET /two?page=2&state=live')).body).toEqual({
      page: { page: 2 },
      filter: { state: 'live' },
      typed: true,
    });
    expect(failed(await send('GET /two?page=0&state=raw'))).toEqual(['page', 'state']);
    expect(failed(await send('GET /two?other=1'))).toEqual(['other']);
  });

  it('holds a parameter to the class that is its type', async () => {
    expect((await send('POST /stricter', {})).status).toBe(403);
    expect((await send('POST /stricter', {}, { 'x-user': 'admin' })).status).toBe(201);
    expect(failed(await send('POST /stray', { state: 'raw' }))).toEqual(['state']);
    expect((await send('POST /stray', { state: 'live' })).status).toBe(201);
  });

  it('reads one route with options of its own', async () => {
    expect((await send('POST /trimmed', { name: ' a ', more: 1 })).body).toEqual({ name: 'a', more: 1 });
    expect((await send('POST /keyed', { note: '', rows: { a: '1' } })).body).toEqual({
      note: null,
      rows: { a: 1 },
    });
  });
});

describe('the boot stops, naming the handler and source', () => {
  @Controller()
  class Path {
    @Get(':id')
    @ValidateRequest(ID)
    handle(@Param('id') _id: string) {}
  }
  @Controller(':id')
  class WholePath {
    @Put()
    @ValidateRequest(ID)
    handle(@Param() _params: object, @Body() _body: object) {}
  }
  @Controller()
  class Either {
    @Delete()
    @ValidateRequest(ID)
    handle(@Query() _query: object, @Body() _body: object) {}
  }
  @Controller()
  class Twice {
    @Post()
    @ValidateRequest(Page)
    handle(@Query() _query: Page, @Body() _body: Page) {}
  }

  it.each([Path, WholePath, Either, Twice])('for $name', (type) =>
    expect(start('express', { controllers: [type] })).rejects.toThrow(
      new RegExp(`${type.name}.handle: .*source: '`),
    ),
  );
});

it("replaces a base's rules for the same source, and keeps those for another", async () => {
  class Base {
    @Post()
    @ValidateRequest({ id: 'string', old: 'required' }, { source: 'body' })
    @ValidateRequest({ dry: 'boolean' }, { source: 'query' })
    save(@Body() _body: unknown) {}
  }
  @Controller()
  class Strict extends Base {
    @Post()
    @ValidateRequest(ID)
    override save(@Body() _body: unknown) {}
  }
  const { send } = await start('express', { controllers: [Strict] });
  expect(failed(await send('POST /?dry=maybe', { id: 'raw' }))).toEqual(['id', 'dry']);
});
