import 'reflect-metadata';
import { ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { PickType } from '@nestjs/swagger';
import { Expose, plainToInstance, Transform, Type } from 'class-transformer';
import {
  IsInt,
  IsOptional,
  IsString,
  ValidateNested,
  validateSync,
  type ValidationError,
} from 'class-validator';
import { describe, expect, it } from 'vitest';
import { pick, Rule, Rules } from '../../../lib/index.js';
import { dtoWarnings } from '../../../lib/interop/class-validator/index.js';
import { appPipe, asStrictAs, optionPipe } from '../../../lib/nest/class-validator/pipes.js';
import { Rulebook } from '../../../lib/request/rules/rulebook.js';
import { testRequest } from '../../../lib/testing.js';

class Old {
  @IsString() text!: string;
}
class Own {
  @Rules('email') mail?: string;
}
class Nesting extends Own {
  @Rules(() => Old) old?: Old;
}
class Mapped extends PickType(Own, ['mail']) {}
class Waived {
  @IsOptional() @Rules('email') mail?: string;
}
class Both {
  @IsString() @Rules('email') mail?: string;
}

const pathsIn = (errors: ValidationError[], prefix = ''): string[] =>
  errors.flatMap(({ property, constraints, children = [] }) => [
    ...(constraints ? [prefix + property] : []),
    ...pathsIn(children, `${prefix}${property}.`),
  ]);

/** The argument that a pipe gives, or the paths that it refuses. */
const piped = (metatype: new () => object, value: object, options?: ValidationPipeOptions) =>
  new ValidationPipe({ ...options, exceptionFactory: pathsIn })
    .transform(value, { type: 'body', metatype })
    .catch((paths) => paths);

describe('the defaults in the manual', () => {
  it.each([
    [Own, undefined, { skipsBlank: true, keeps: false, isInstance: true }],
    [Waived, undefined, { skipsBlank: true, keeps: false, isInstance: true }],
    [Mapped, undefined, { skipsBlank: false, keeps: false, isInstance: true }],
    [Nesting, undefined, { skipsBlank: false, keeps: false, isInstance: true }],
    [Own, {}, { skipsBlank: false, keeps: false, isInstance: true }],
    [Nesting, {}, { skipsBlank: false, keeps: true, isInstance: false }],
  ])('hold for %o with the classValidator option %j', async (type, classValidator, expected) => {
    const send = (body: object) => testRequest(type, body, { classValidator });
    const { data } = await send({ mail: 'kim@example.com', more: 1 });
    const skipsBlank = (await send({ mail: '' })).valid;
    expect({ skipsBlank, keeps: 'more' in data!, isInstance: data instanceof type }).toEqual(expected);
  });

  it("hold under the app's own pipe and call", async () => {
    expect(await piped(Own, { mail: '' })).toEqual(['mail']);
    const argument = await piped(Own, { more: 1 });
    expect([argument.more, argument instanceof Own]).toEqual([1, false]);
    expect(pathsIn(validateSync(plainToInstance(Own, { mail: '' })))).toEqual(['mail']);
  });
});

describe('the warning of a changed policy', () => {
  it('names the class, the cause and the option', () => {
    expect(dtoWarnings(Nesting, {})).toEqual([
      expect.stringMatching(/^Nesting has only.* Old has.*Set blank/),
    ]);
    expect(dtoWarnings(Mapped, {})).toEqual([
      expect.stringMatching(/Mapped is made by one of Nest's mapped/),
    ]);
    expect(dtoWarnings(Nesting, {}, optionPipe({}))).toEqual([
      expect.stringMatching(/Set unknown.*transform: true/),
    ]);
  });

  it('says that a mapped type has lost authorize()', () => {
    class Guarded {
      @Rules('email') mail?: string;
      authorize() {
        return false;
      }
    }
    class Loose extends PickType(Guarded, ['mail']) {}
    expect(dtoWarnings(Loose, { blank: 'value' })).toEqual([
      expect.stringContaining('lost Guarded.authorize()'),
    ]);
  });

  it('is not given where nothing changes, or the options have settled it', () => {
    expect([Own, Old, Waived, Both, pick(Own, 'mail')].flatMap((type) => dtoWarnings(type, {}))).toEqual([]);
    expect(dtoWarnings(Nesting, { blank: 'value' })).toEqual([]);
    expect(dtoWarnings(Nesting, {}, optionPipe({ whitelist: true, transform: true }))).toEqual([]);
    expect(dtoWarnings(Nesting, {}, appPipe(new ValidationPipe()))).toEqual([]);
  });
});

it('measures the number beside a decorator that asks for one', async () => {
  class Counts {
    @IsInt() @Rules('max:5') count = 1;
    @IsInt() @Rules([Rule.min(10)]) least = 10;
    @IsInt({ each: true }) @Rules(['array|max:2', Rule.each('between:1,5')]) each = [1];
  }
  expect(await piped(Counts, { count: 9000, least: 9, each: [9000] })).toEqual(['count', 'least', 'each']);
  expect(await piped(Counts, { count: 5, least: 10, each: [5, 5] })).toEqual({
    count: 5,
    least: 10,
    each: [5, 5],
  });
});

it('reports a @Transform that throws at its own field', async () => {
  class Cook {
    @Rules('string') title?: string;
    @Transform(({ value }) => value.trim()) @Rules('string') name?: string;
  }
  class Kitchen {
    @ValidateNested() @Type(() => Cook) cooks!: Cook[];
  }
  expect(await piped(Cook, { title: 'Chef', name: 5 })).toEqual(['name']);
  expect(await piped(Kitchen, { cooks: [{ name: 'Kim' }, { name: 5 }] })).toEqual(['cooks.1.name']);
});

it('gives one error for one object in place of a list under Rule.validateNested', async () => {
  class Menu {
    @Rules(['present|array', Rule.validateNested(() => Old)]) @Type(() => Old) dishes!: Old[];
  }
  expect(await piped(Menu, { dishes: { text: 'Soup', note: 'hot' } })).toEqual(['dishes']);
});

it("puts the parent's path before a message of the app's own, as Nest does", async () => {
  class Place {
    @Rules(Rule.message('present', 'Enter an address.')) city!: string;
  }
  class Parcel {
    @ValidateNested() @Type(() => Place) address!: Place;
  }
  const refusal = new ValidationPipe().transform({ address: {} }, { type: 'body', metatype: Parcel });
  await expect(refusal).rejects.toMatchObject({ response: { message: ['address.Enter an address.'] } });
});

it('refuses a list as the body where each field has `present` and an initialiser, as the decorators did', async () => {
  class Before {
    @IsInt() page = 1;
  }
  class After {
    @Rules('present|integer:strict') page = 1;
  }
  const answers = (type: new () => object) =>
    Promise.all([[], {}].map((body) => piped(type, body, { whitelist: true })));
  expect(await answers(Before)).toEqual([['page'], { page: 1 }]);
  expect(await answers(After)).toEqual([['page'], { page: 1 }]);
});

it("drops what a route's own pipe would have, also from a DTO with only rules", async () => {
  class Profile {
    @Expose() @Rules('email') mail?: string;
    @Rules('string') role?: string;
  }
  const pipe = new ValidationPipe({ transformOptions: { excludeExtraneousValues: true } });
  const checker = asStrictAs(new Rulebook({}), pipe, Profile).checkerFor(Profile);
  const { data } = await checker.run({ mail: '', role: 'admin' }, {});
  expect([data instanceof Profile, Object.keys(data!)]).toEqual([true, []]);
});
