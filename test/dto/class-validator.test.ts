import 'reflect-metadata';
import { plainToInstance } from 'class-transformer';
import { IsString, validate, validateSync, type ValidationError } from 'class-validator';
import { describe, expect, it } from 'vitest';
import { compile, Rules } from '../../lib/index.js';

const refused = (errors: ValidationError[]) =>
  errors.map(({ property, constraints }) => [property, constraints]);

class Broker {
  @IsString() host!: string;
}

class Env {
  @IsString() NAME!: string;
  @Rules('required|integer|max:65535') PORT!: number;
  @Rules('email') ADMIN?: string;
  @Rules(() => Broker) broker?: Broker;
}

describe.each([validate, validateSync])('class-validator called by hand, as %o', (check) => {
  it('runs the rules, and keeps and converts their fields', async () => {
    const env = plainToInstance(Env, { NAME: 'shop', PORT: '80', HOME: '/', broker: { host: 'a' } });
    expect(await check(env, { whitelist: true })).toEqual([]);
    expect({ ...env }).toEqual({ NAME: 'shop', PORT: 80, broker: { host: 'a' } });
    expect(Object.getOwnPropertyNames(env.broker)).toEqual(['host']);
  });

  it('reports both kinds, and checks blank text', async () => {
    const env = plainToInstance(Env, { PORT: '99999', ADMIN: '', broker: { host: 1 } });
    expect(refused(await check(env))).toEqual([
      ['NAME', { isString: 'NAME must be a string' }],
      ['PORT', { rules: expect.stringContaining('65535') }],
      ['ADMIN', { rules: expect.stringContaining('email') }],
      ['broker', { rules: 'host must be a string' }],
    ]);
  });

  it('throws for a rule that needs the module', async () => {
    class User {
      @Rules('unique:users,email') email = 'a@example.com';
    }
    await expect((async () => check(new User()))()).rejects.toThrow(/cannot run the rules of User\.email/);
  });
});

it('waits for an async rule in validate(), and never passes it unasked in validateSync()', async () => {
  class Slow {
    @Rules([async (_value, fail) => fail('No.')]) value = 1;
  }
  expect(refused(await validate(new Slow()))).toEqual([['value', { rules: 'No.' }]]);
  expect(() => validateSync(new Slow())).toThrow('validateSync() cannot wait');
});

it('is refused by compile(), which does not run class-validator', () => {
  expect(() => compile(Env)).toThrow(/Env\.NAME would never run/);
});
