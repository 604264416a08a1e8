import 'reflect-metadata';
import { ValidationPipe } from '@nestjs/common';
import { getMetadataStorage, IsEmail, IsInt, IsString, ValidateBy, validateSync } from 'class-validator';
import { expect, it } from 'vitest';
import { decorationsOf, runningOnly } from '../../lib/host/class-validator.js';
import { Rules } from '../../lib/index.js';

class Base {
  @IsString() name: unknown = 1;
  @IsInt({ groups: ['staff'] }) rank: unknown = 'a';
}

class Child extends Base {
  @IsEmail() override name: unknown = 1;
}

it.each([undefined, ['staff']])(
  "lists a class's decorators as class-validator does, for the groups %j",
  (groups) => {
    const expected = getMetadataStorage().getTargetValidationMetadatas(Child, '', false, false, groups);
    expect(decorationsOf(Child, { groups })).toEqual(expected);
    expect(expected).not.toEqual([]);
  },
);

it('has one call pass over a property that whitelist still keeps', () => {
  const storage = getMetadataStorage();
  const withoutName = runningOnly((all) => all.filter(({ propertyName }) => propertyName !== 'name'));
  const child = Object.assign(new Child(), { more: 1 });
  const failed = () => validateSync(child, { whitelist: true }).map(({ property }) => property);
  expect(withoutName(failed)).toEqual(['rank']);
  expect(Object.keys(child)).toEqual(['name', 'rank']);
  expect(failed()).toEqual(['name', 'rank']);
  expect(() => withoutName(() => expect.unreachable())).toThrow();
  expect(getMetadataStorage()).toBe(storage);
});

it("hides no rule from a validator of the app's that calls class-validator itself", async () => {
  class Inner {
    @Rules('required|integer') qty = 'x';
  }
  class Outer {
    @Rules('required') name!: string;
    @ValidateBy({ name: 'inner', validator: { validate: () => validateSync(new Inner()).length === 0 } })
    inner: unknown;
  }
  const piped = new ValidationPipe().transform({ name: 'Kim' }, { type: 'body', metatype: Outer });
  await expect(piped).rejects.toMatchObject({ status: 400 });
});
