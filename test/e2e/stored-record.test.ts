import { Body, NotFoundException, Patch } from '@nestjs/common';
import { describe, expect, it } from 'vitest';
import {
  partial,
  RulesPipe,
  ValidateRequest,
  ValidatorService,
  type RequestContext,
} from '../../lib/index.js';
import { testRequest } from '../../lib/testing.js';
import { ADAPTERS, failed, start } from './app.js';
import { addHandler, newController } from './handlers.js';

let finds = 0;

class Edit {
  authorize({ headers }: RequestContext) {
    return headers['x-user'] !== 'guest';
  }

  async storedRecord({ params }: RequestContext) {
    finds++;
    return params.id === '1' ? { limit: 5 } : null;
  }

  rules({ stored }: RequestContext<unknown, unknown, { limit: number }>) {
    return { size: `integer|max:${stored!.limit}` as string };
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  it.each([
    ['a declaration', [ValidateRequest(Edit)], Body()],
    ['a class that rules() returns', [ValidateRequest({ rules: () => Edit })], Body()],
    ['a pipe', [], Body(new RulesPipe(Edit))],
  ])('finds the record once for %s, and never for a stranger', async (_name, decorators, parameter) => {
    const Api = addHandler(newController(), 'act', [Patch(':id'), ...decorators], [[parameter]]);
    const { send } = await start(adapter, { controllers: [Api] });
    finds = 0;
    expect((await send('PATCH /2', {}, { 'x-user': 'guest' })).status).toBe(403);
    expect([(await send('PATCH /1', { size: '5' })).body.got, finds]).toEqual([[{ size: 5 }], 1]);
    expect(failed(await send('PATCH /1', { size: 6 }))).toEqual(['size']);
    expect((await send('PATCH /2', { size: 'raw' })).body).toEqual({ message: 'Not Found', statusCode: 404 });
  });

  it('holds one sent field against the record', async () => {
    const request = {
      authorize: () => true,
      storedRecord: () => ({ low: 1, high: 5 }),
      rules: () => partial({ low: 'required|integer', high: 'required|integer|gt:low' }),
    };
    const Api = addHandler(newController(), 'act', [Patch(), ValidateRequest(request)], [[Body()]]);
    const { send } = await start(adapter, { controllers: [Api] });
    expect(failed(await send('PATCH /', { low: 7 }))).toEqual(['high']);
    expect((await send('PATCH /', { low: 4 })).body.got).toEqual([{ low: 4 }]);
  });

  it('is not asked about a path that fails its own rules', async () => {
    const decorators = [
      Patch(':id'),
      ValidateRequest(Edit),
      ValidateRequest({ id: 'integer' }, { source: 'params' }),
    ];
    const { send } = await start(adapter, {
      controllers: [addHandler(newController(), 'act', decorators, [])],
    });
    finds = 0;
    expect([failed(await send('PATCH /x', {})), finds]).toEqual([['id'], 0]);
    expect((await send('PATCH /x', {}, { 'x-user': 'guest' })).status).toBe(403);
    expect(failed(await send('PATCH /1', { size: 6 }))).toEqual(['size']);
  });

  it("is a 404 under onFail: 'continue' and for a precognitive request", async () => {
    const decorators = [Patch(':id'), ValidateRequest(Edit, { onFail: 'continue' })];
    const Api = addHandler(newController(), 'act', decorators, [[Body()]]);
    const { send } = await start(adapter, { controllers: [Api], options: { precognition: true } });
    expect((await send('PATCH /2', {})).status).toBe(404);
    expect((await send('PATCH /2', {}, { precognition: 'true' })).status).toBe(404);
  });
});

it('is asked by the service and by testRequest, unless the call brings the record', async () => {
  const validator = (await start('express', {})).app.get(ValidatorService);
  const params = { id: '2' };
  await expect(validator.validate({}, Edit, { params })).rejects.toBeInstanceOf(NotFoundException);
  expect((await validator.validate({ size: 7 }, Edit, { params, stored: { limit: 7 } })).valid).toBe(true);
  expect(await testRequest(Edit, {}, { params })).toMatchObject({
    authorized: true,
    notFound: true,
    valid: false,
  });
  expect((await testRequest(Edit, { size: 6 }, { params: { id: '1' } })).errors?.has('size')).toBe(true);
  expect((await testRequest(Edit, { size: 6 }, { params, stored: { limit: 7 } })).valid).toBe(true);
});

it("has testRequest agree with a route, given the module's options", async () => {
  const { IsInt } = await import('class-validator');
  class Count {
    @IsInt() count!: number;
  }
  const options = {
    classValidator: { transform: true, transformOptions: { enableImplicitConversion: true } },
    locale: ({ headers }: RequestContext) => headers['x-language'],
    messages: { es: { required: 'Falta.' } },
    database: () => ({ find: async ({ rows }: { rows: readonly unknown[] }) => rows.map(() => true) }),
    errorFormat: 'problem',
  } as const;
  const headers = { 'x-language': 'es' };
  for (const [rules, input] of [
    [Count, { count: '2', other: 1 }],
    [{ name: 'required', email: 'unique:users' }, { email: 'a' }],
  ] as const) {
    const Api = addHandler(newController(), 'act', [Patch(), ValidateRequest(rules as never)], [[Body()]]);
    const { body } = await (
      await start('express', { controllers: [Api], options })
    ).send('PATCH /', input, headers);
    const { data, errors } = await testRequest(rules, input, { ...options, headers });
    expect(body.got?.[0] ?? body.errors).toEqual(JSON.parse(JSON.stringify(data ?? errors)));
    expect(body.got?.[0].count ?? body.errors.name).toEqual(rules === Count ? 2 : ['Falta.']);
  }
});
