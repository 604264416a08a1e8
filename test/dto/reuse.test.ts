import 'reflect-metadata';
import { Body, Controller, Patch } from '@nestjs/common';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import { Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { describe, expect, it, vi } from 'vitest';
import {
  merge,
  omit,
  partial,
  pick,
  RuleBaseModule,
  Rules,
  RulesPipe,
  ValidateRequest,
  type ErrorBag,
} from '../../lib/index.js';
import { testRequest } from '../../lib/testing.js';

class Address {
  @Rules('required|string') city!: string;
}

class Named {
  @Transform(({ value }) => value.toLowerCase())
  @Rules('required|string')
  name!: string;
}

@Rules({ 'size.width': 'required|integer', 'size.unit': 'string|default:cm' })
class CreateUser extends Named {
  @Expose({ name: 'user_role' }) @Rules('in:admin,guest') role: string = 'guest';
  @Rules('integer|default:1') page!: number;
  @Rules('required|array', () => Address) homes!: Address[];
  @Type(() => Address) work?: Address;
  size!: { width: number; unit: string };

  authorize({ user }: { user: unknown }) {
    return user !== 'banned';
  }
}

class Paged {
  @Rules('required|boolean') name!: boolean;
  @Rules('integer') limit = 20;

  async authorize({ user }: { user: unknown }) {
    return user !== 'guest';
  }

  after(data: Paged, errors: ErrorBag) {
    if (data.limit > 50) errors.add('limit', 'Too many.');
  }
}

async function outcome(dto: new () => object, input: unknown, user?: string) {
  const { authorized, data, errors } = await testRequest(dto, input, { user });
  if (!authorized) return 'forbidden';
  return errors ? errors.issues.map(({ path, rule }) => `${path}:${rule}`) : { ...data };
}

const whole = { name: 'KIM', homes: [{ city: 'Porto' }], size: { width: 1 } };

describe('partial', () => {
  class UpdateUser extends partial(CreateUser) {
    @Rules('integer') version?: number;
  }

  it('lets every property be left out, with no default and no initialiser', async () => {
    expect(await outcome(UpdateUser, {})).toStrictEqual({});
    expect(await outcome(CreateUser, whole)).toMatchObject({ role: 'guest', page: 1 });
  });

  it('keeps transforms, renames, nested instances and authorize()', async () => {
    const { data } = await testRequest(UpdateUser, {
      ...whole,
      user_role: 'admin',
      work: { city: 'Faro' },
      version: '2',
    });
    expect(data).toBeInstanceOf(UpdateUser);
    expect(data).toMatchObject({ name: 'kim', role: 'admin', version: 2, size: { width: 1, unit: 'cm' } });
    expect([data!.homes![0], data!.work]).toEqual([expect.any(Address), expect.any(Address)]);
    expect(await outcome(UpdateUser, {}, 'banned')).toBe('forbidden');
  });

  it('wants an object that is sent to be whole', async () => {
    expect(await outcome(UpdateUser, { name: '', homes: [{}], work: {}, size: {} })).toEqual(
      expect.arrayContaining([
        'name:required',
        'homes.0.city:required',
        'work.city:required',
        'size.width:required',
      ]),
    );
  });

  it('makes one class, however often it is called', () => {
    expect(partial(CreateUser)).toBe(partial(CreateUser));
    expect(pick(CreateUser, 'name')).not.toBe(pick(CreateUser, 'page'));
  });
});

describe('pick and omit', () => {
  const input = { ...whole, user_role: 'admin', work: { city: 'Faro' } };

  it('leave the other properties out, in subclasses too', async () => {
    class Small extends omit(CreateUser, 'role', 'work', ['homes', 'size']) {}
    expect(await outcome(class extends Small {}, input)).toStrictEqual({ name: 'kim', page: 1 });
    expect(await outcome(pick(CreateUser, 'role'), {})).toStrictEqual({ role: 'guest' });
    expect(await outcome(partial(pick(CreateUser, 'role', 'page')), input)).toStrictEqual({ role: 'admin' });
  });

  it('refuse a class with no rules', () =>
    expect(() => omit(class Bare {})).toThrow('Bare is no class with @Rules()'));
});

it('makes no DTO from a class whose class-validator decorators would be lost', () => {
  class Mixed extends Address {
    @IsEmail() email!: string;
  }
  expect(() => partial(Mixed)).toThrow('would never run');
});

describe('merge', () => {
  const Both = merge(pick(CreateUser, 'name', 'page'), Paged);

  it("takes a shared property's rules and transforms from the later class", async () => {
    expect(await outcome(Both, { name: true })).toStrictEqual({ name: true, page: 1, limit: 20 });
  });

  it("runs every class's authorize() and after()", async () => {
    expect(await outcome(Both, { name: true }, 'banned')).toBe('forbidden');
    expect(await outcome(Both, { name: true }, 'guest')).toBe('forbidden');
    expect(await outcome(Both, { name: true, limit: 99 })).toEqual(['limit:custom']);
  });
});

describe("Nest's own mapped types, with no class-validator to copy the rules", () => {
  vi.stubGlobal('classValidatorMetadataStorage', undefined);
  const mapped = [
    ['PartialType', PartialType(Address)],
    ['PickType', PickType(CreateUser, ['name'])],
    ['OmitType', OmitType(CreateUser, ['name'])],
    ['IntersectionType', IntersectionType(Address, Named)],
  ] as [string, new () => object][];
  vi.unstubAllGlobals();

  async function boot(controller: new () => object) {
    const module = await Test.createTestingModule({
      imports: [RuleBaseModule.forRoot()],
      controllers: [controller],
    }).compile();
    const app = module.createNestApplication({ logger: false }).useGlobalPipes(new RulesPipe());
    await app.init().finally(() => app.close().catch(() => undefined));
  }

  it.each(mapped)('%s stops the boot, and names the helper to use', async (_name, Base) => {
    class Update extends Base {
      @Rules('integer') version?: number;
    }
    class Bare extends Base {}

    @Controller()
    class Declared {
      @Patch()
      @ValidateRequest(Update)
      update() {}
    }

    @Controller()
    class Piped {
      @Patch()
      update(@Body() _body: Bare) {}
    }

    await expect(boot(Declared)).rejects.toThrow(/Update has lost the rules of .* Use partial\(\)/);
    await expect(boot(Piped)).rejects.toThrow(/Bare has lost the rules/);
  });

  it('are fine once every property has rules again', async () => {
    @Rules(partial({ city: 'required|string' }))
    class Update extends PartialType(Address) {}
    expect(await outcome(Update, { city: 1 })).toEqual(['city:string']);
  });

  it('are noticed without changing how a DTO is serialised', () => {
    const address = Object.assign(new Address(), { city: 'Porto' });
    expect(instanceToPlain(Object.assign(new CreateUser(), { name: 'kim', homes: [address] }))).toMatchObject(
      {
        homes: [{ city: 'Porto' }],
      },
    );
  });
});
