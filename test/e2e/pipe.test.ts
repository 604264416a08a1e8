import {
  Body,
  Controller,
  Get,
  Param,
  Post,
  Query,
  UploadedFile,
  UseInterceptors,
  UsePipes,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { FileInterceptor } from '@nestjs/platform-express';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { beforeAll, onTestFinished, describe, expect, it } from 'vitest';
import { Rules, RulesPipe, ValidateRequest, ValidationException } from '../../lib/index.js';
import { ADAPTERS, admitScalars, failed, start, type TestApp } from './app.js';

let checks = 0;

class Item {
  @Rules(['required|integer', (_value: unknown) => void checks++]) qty!: number;
}

@Controller()
class Routes {
  @Get('posts/:id')
  show(
    @Param('id', new RulesPipe('integer|min:1')) id: number,
    @Query('tags', new RulesPipe('array')) tags: unknown,
  ) {
    return { id, tags };
  }

  @Get('search')
  search(@Query(new RulesPipe({ 'filter.page': 'integer|default:1' })) query: unknown) {
    return query;
  }

  @Post('posts')
  create(@Body(new RulesPipe({ title: 'required|string' })) post: unknown) {
    return post;
  }

  @Post('items')
  item(@Body() item: Item) {
    return { item, typed: item instanceof Item };
  }

  @Post('lines')
  line(@Body('item') item: Item) {
    return item;
  }

  @Post('declared')
  @ValidateRequest(Item)
  declared(@Body() item: Item) {
    return item;
  }
}

@Controller()
@UsePipes(RulesPipe)
class Piped {
  @Post('piped')
  item(@Body() item: Item) {
    return item;
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  let send: TestApp['send'];
  beforeAll(async () => {
    ({ send } = await start(adapter, {
      options: { messages: { es: { required: 'Falta.' } } },
      controllers: [Routes],
      before: admitScalars,
      providers: [{ provide: APP_PIPE, useClass: RulesPipe }],
    }));
  });

  it('validates one value, and names it in the errors', async () => {
    expect((await send('GET /posts/2')).body).toEqual({ id: 2 });
    expect(failed(await send('GET /posts/0'))).toEqual(['id']);
  });

  it('reads a query as a form', async () => {
    expect((await send('GET /posts/2?tags=a')).body.tags).toEqual(['a']);
    expect((await send('GET /posts/2?tags[]=a&tags[]=b')).body.tags).toEqual(['a', 'b']);
    expect((await send('GET /search?filter[page]=3&x=1')).body).toEqual({ filter: { page: 3 } });
  });

  it("validates a body with a rule set, in the request's language", async () => {
    expect((await send('POST /posts', { title: 'a', x: 1 })).body).toEqual({ title: 'a' });
    expect((await send('POST /posts', undefined, { 'accept-language': 'es' })).body.errors).toEqual({
      title: ['Falta.'],
    });
  });

  it('validates every DTO as a global pipe', async () => {
    expect((await send('POST /items', { qty: '2', x: 1 })).body).toEqual({ item: { qty: 2 }, typed: true });
    expect(failed(await send('POST /items', {}))).toEqual(['qty']);
    expect(failed(await send('POST /items', 'null'))).toEqual(['qty']);
    expect(failed(await send('POST /lines', {}))).toEqual(['item.qty']);
  });

  it('leaves alone what @ValidateRequest() has checked', async () => {
    checks = 0;
    await send('POST /declared', { qty: 1 });
    expect(checks).toBe(1);
  });

  it.each([{}, null])('works on a controller, with the module or without it (%j)', async (options) => {
    const { send } = await start(adapter, { options, controllers: [Piped] });
    expect(failed(await send('POST /piped', {}))).toEqual(['qty']);
  });
});

it('validates an upload on disk, and removes it if it is refused', async () => {
  const dest = mkdtempSync(path.join(tmpdir(), 'rulebase-pipe-'));
  onTestFinished(() => rmSync(dest, { recursive: true }));
  @Controller()
  class Uploads {
    @Post()
    @UseInterceptors(FileInterceptor('file', { dest }))
    upload(@UploadedFile(new RulesPipe('required|file|max:1')) _file: unknown) {}
  }
  const { send } = await start('express', { controllers: [Uploads] });
  const upload = (size: number) => {
    const form = new FormData();
    form.set('file', new Blob(['x'.repeat(size)]), 'notes.txt');
    return send('POST /', form);
  };
  expect([(await upload(2000)).status, readdirSync(dest).length]).toEqual([422, 0]);
  expect([(await upload(10)).status, readdirSync(dest).length]).toEqual([201, 1]);
});

it('works with no app', () => {
  const pipe = new RulesPipe('integer');
  expect(pipe.transform('4', { type: 'param', data: 'id' })).toBe(4);
  expect(() => pipe.transform('x', { type: 'param', data: 'id' })).toThrow(ValidationException);
});
