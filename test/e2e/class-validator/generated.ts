// Random DTOs, options and requests, for comparing us with Nest's ValidationPipe.
import { HttpException, UnprocessableEntityException, type ValidationPipeOptions } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import fc from 'fast-check';
import { defineRule, Rules } from '../../../lib/index.js';

const CHECKS = {
  isString: { decorator: cv.IsString, passes: cv.isString, good: 'text' },
  isInt: { decorator: cv.IsInt, passes: cv.isInt, good: 7 },
  isBoolean: { decorator: cv.IsBoolean, passes: cv.isBoolean, good: true },
  isNotEmpty: { decorator: cv.IsNotEmpty, passes: cv.isNotEmpty, good: 'x' },
  isArray: { decorator: cv.IsArray, passes: cv.isArray, good: [1] },
  isEmail: {
    decorator: (options: object) => cv.IsEmail({}, options),
    passes: cv.isEmail,
    good: 'a@example.com',
  },
};

const NAMES = ['a', 'b', 'c', 'd'];

interface Property {
  check: keyof typeof CHECKS;
  waiver: 'none' | 'optional' | 'if';
  extra: 'none' | 'number' | 'trim' | 'initialiser';
  nested: { shape: Shape; isList: boolean } | undefined;
  /** Whether the half-moved twin has this check as a rule. */
  isMoved: boolean;
}

export type Shape = Property[];

export function shapes(depth = 2): fc.Arbitrary<Shape> {
  const nested = depth === 0 ? undefined : fc.record({ shape: shapes(depth - 1), isList: fc.boolean() });
  const property = fc.record({
    check: fc.constantFrom(...(Object.keys(CHECKS) as Property['check'][])),
    waiver: fc.constantFrom('none', 'optional', 'if'),
    extra: fc.constantFrom('none', 'none', 'number', 'trim', 'initialiser'),
    nested: nested ? fc.option(nested, { nil: undefined, freq: 2 }) : fc.constant(undefined),
    isMoved: fc.boolean(),
  });
  return fc.array(property as fc.Arbitrary<Property>, { minLength: 1, maxLength: NAMES.length });
}

function checkOf({ check, waiver, isMoved }: Property, moves: boolean) {
  const { decorator, passes } = CHECKS[check];
  const message = `fails ${check}`;
  if (!moves || !isMoved) return decorator({ message });
  const rule = defineRule({
    name: check,
    message,
    implicit: waiver !== 'optional',
    passes: (value) => passes(value),
  });
  return Rules([rule]) as PropertyDecorator;
}

export function classOf(shape: Shape, moves: boolean): new () => object {
  class Dto {
    constructor() {
      for (const [index, { extra, nested }] of shape.entries()) {
        Reflect.set(this, NAMES[index], extra === 'initialiser' && !nested ? 'initial' : undefined);
      }
    }
  }
  // One decorator stays, since a class with only @Rules() is always instantiated and stripped.
  cv.IsOptional()(Dto.prototype, 'z');
  for (const [index, property] of shape.entries()) {
    const { waiver, extra, nested } = property;
    const inner = nested && classOf(nested.shape, moves);
    const decorators = [
      waiver === 'optional' && cv.IsOptional(),
      waiver === 'if' && cv.ValidateIf((object) => object.z !== 'skip'),
      ...(inner
        ? [cv.ValidateNested({ each: nested.isList }), Type(() => inner)]
        : [checkOf(property, moves)]),
      !inner && extra === 'number' && Type(() => Number),
      !inner &&
        extra === 'trim' &&
        Transform(({ value }) => (typeof value === 'string' ? value.trim() : value)),
    ];
    for (const decorator of decorators) if (decorator) decorator(Dto.prototype, NAMES[index]);
  }
  return Dto;
}

const junk = fc.constantFrom<unknown>(
  undefined,
  null,
  '',
  ' ',
  ' 7 ',
  'text',
  0,
  1.5,
  false,
  [],
  [null],
  {},
  { x: 1 },
);

export function inputs(shape: Shape): fc.Arbitrary<unknown> {
  const mostly = (usual: fc.Arbitrary<unknown>) =>
    fc.oneof({ arbitrary: usual, weight: 7 }, { arbitrary: junk, weight: 1 });
  const fields = shape.map(({ check, nested }, index) => {
    if (!nested) return [NAMES[index], mostly(fc.constant(CHECKS[check].good))];
    const one = inputs(nested.shape);
    return [NAMES[index], nested.isList ? mostly(fc.array(one, { maxLength: 2 })) : one];
  });
  const others = {
    z: fc.constantFrom(undefined, 'skip', 'skip', 1),
    extra: fc.constantFrom(undefined, undefined, undefined, 1),
  };
  return mostly(fc.record({ ...Object.fromEntries(fields), ...others }));
}

/** A rule's key is its own name, in snake case. */
function renamed(key: string, value: unknown) {
  if (key !== 'constraints') return value;
  return Object.entries(value as object).map(([name, text]) => [
    name.replaceAll('_', '').toLowerCase(),
    text,
  ]);
}

const plain = (errors: object) => JSON.parse(JSON.stringify(errors, renamed));

function byField(errors: cv.ValidationError[]): object {
  return Object.fromEntries(
    errors.map(({ property, children, constraints }) => [
      property,
      children?.length ? byField(children) : constraints,
    ]),
  );
}

export const OPTIONS: ValidationPipeOptions[] = [
  {},
  { transform: true },
  { whitelist: true },
  { whitelist: true, transform: true, errorHttpStatusCode: 422 },
  { whitelist: true, forbidNonWhitelisted: true, transform: true },
  { skipMissingProperties: true, transformOptions: { enableImplicitConversion: true }, transform: true },
  { skipNullProperties: true, stopAtFirstError: true, disableErrorMessages: false },
  { skipUndefinedProperties: true, disableErrorMessages: true, forbidUnknownValues: true },
  {
    transform: true,
    exceptionFactory: (errors) => new UnprocessableEntityException({ errors: byField(plain(errors)) }),
  },
  {
    validationError: { target: false },
    exceptionFactory: async (errors) =>
      new HttpException({ errors: plain(errors), typed: errors.map((each) => each.constructor.name) }, 409),
  },
];

/** A value with what JSON would hide: its classes, its undefined fields, and numbers such as NaN. */
export function exactly(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return `${typeof value} ${value}`;
  return [value.constructor?.name, Object.entries(value).map(([key, item]) => [key, exactly(item)])];
}
