import 'reflect-metadata';
import { PickType } from '@nestjs/swagger';
import { Exclude, Expose, plainToClass, Transform, Type } from 'class-transformer';
import { expect, it } from 'vitest';
import {
  copyTransformations,
  markedProperties,
  markProperty,
  typedProperties,
} from '../../lib/host/class-transformer.js';

class Base {
  @Type(() => Number) count?: number;
  @Exclude() secret?: string;
}

class Child extends Base {
  @Expose({ name: 'full_name' }) @Transform(({ value }) => `${value}!`) name?: string;
  @Type(() => Date) at?: Date;
}

it('lists the properties that have @Type', () => expect(typedProperties(Child)).toEqual(['count', 'at']));

it('copies each kind of decorator to a class that does not extend the source', () => {
  class Copy {}
  copyTransformations(Copy, { source: Child, keeps: (name) => name !== 'at' });
  const copy = plainToClass(Copy, { count: '2', secret: 'a', full_name: 'Kim', at: 0 });
  expect({ ...copy }).toEqual({ count: 2, name: 'Kim!', at: 0 });
});

it("finds its mark again on one of Nest's mapped types", () => {
  markProperty(Child, 'name');
  expect(markedProperties(PickType(Child, ['name']))).toEqual(['name']);
  expect(markedProperties(PickType(Child, ['at']))).toEqual([]);
});
