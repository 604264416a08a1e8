import { Controller, Injectable, Post } from '@nestjs/common';
import { beforeAll, expect, it } from 'vitest';
import { z } from 'zod';
import {
  compile,
  RuleDefinitionError,
  Rules,
  ValidationException,
  ValidatorService,
  type RequestContext,
} from '../../lib/index.js';
import { start, type TestApp } from './app.js';

@Injectable()
class Limit {
  readonly max = 5;
}

@Injectable()
class Row {
  constructor(private readonly limit: Limit) {}

  authorize() {
    return false;
  }

  rules({ user }: RequestContext<number | undefined>) {
    return { n: `required|integer|max:${user ?? this.limit.max}` };
  }
}

@Injectable()
class WithinLimit {
  name = 'within_limit';
  message = 'Too many.';

  constructor(private readonly limit: Limit) {}

  passes(value: unknown) {
    return Number(value) <= this.limit.max;
  }
}

class RowDto {
  @Rules('required|integer|max:5') n!: number;
}

@Controller()
class Importer {
  constructor(private readonly validator: ValidatorService) {}

  @Post()
  run() {
    return this.validator.validateOrFail({}, { n: 'required' });
  }
}

let app: TestApp;
let validator: ValidatorService;

beforeAll(async () => {
  const early = {
    provide: 'EARLY',
    inject: [ValidatorService],
    useFactory: (service: ValidatorService) => service.validateOrFail({ n: '1' }, { n: 'integer' }),
  };
  app = await start('express', {
    options: { errorFormat: 'nest' },
    controllers: [Importer],
    providers: [Limit, early],
  });
  validator = app.app.get(ValidatorService);
});

it.each([
  ['a rule set', { n: 'required|integer|max:5' }],
  ['a rule class', { n: ['integer', WithinLimit] }],
  ['a schema', compile({ n: 'required|integer|max:5' })],
  ['a DTO', RowDto],
  ['a request class', Row],
  ['Zod', z.object({ n: z.coerce.number().max(5) })],
])('validates with %s', async (_name, rules) => {
  expect(await validator.validate({ n: '5', x: 1 }, rules)).toEqual({ valid: true, data: { n: 5 } });
  expect(validator.validateSync({ n: '6' }, rules).errors?.has('n')).toBe(true);
});

it('is ready for a provider that uses it during the boot', () => {
  expect(app.app.get('EARLY')).toEqual({ n: 1 });
});

it('passes the options of a call on', async () => {
  expect((await validator.validate({ n: 6 }, Row, { user: 9 })).valid).toBe(true);
  const options = { unknown: 'reject', locale: 'es', messages: { es: { unknown: 'Sobra.' } } } as const;
  expect(validator.validateSync({ x: 1 }, { n: 'integer' }, options).errors?.toJSON()).toEqual({
    x: ['Sobra.'],
  });
});

it('refuses to run async rules synchronously', () => {
  expect(() => validator.validateSync({ n: 1 }, { n: async () => {} })).toThrow(RuleDefinitionError);
});

it("throws in the app's error format", async () => {
  await expect(validator.validateOrFail({}, RowDto)).rejects.toBeInstanceOf(ValidationException);
  expect(await app.send('POST /')).toMatchObject({ status: 400, body: { message: [expect.any(String)] } });
});

it.each([
  ['rules', { self: 'object' }],
  ['Zod', z.json()],
])('refuses a cyclic object given with %s', async (_name, rules) => {
  const cyclic: Record<string, unknown> = {};
  cyclic.self = cyclic;
  const { errors } = await validator.validate(cyclic, rules);
  expect(errors?.issues.map(({ rule }) => rule)).toEqual(['limit']);
});
