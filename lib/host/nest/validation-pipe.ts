import { ParseArrayPipe, ValidationPipe, type ArgumentMetadata, type Type } from '@nestjs/common';

// Why: `ValidationPipe` has no option that adds a check to class-validator's, and a library cannot replace an app's
// global pipe. So `transform` is wrapped, and some protected members are read.
// Test: test/host/validation-pipe.test.ts.

type PipeTransform = (this: ValidationPipe, value: unknown, metadata: ArgumentMetadata) => Promise<unknown>;

/** The protected members of a pipe that are used. */
interface PipeMembers {
  readonly transformOptions: object | undefined;
  readonly validatorOptions: object;
  readonly expectedType: unknown;
  toValidate(metadata: ArgumentMetadata): boolean;
  validate(object: object, options: object): unknown;
  exceptionFactory(errors: object[]): unknown;
}

/** The two steps that one run of a pipe takes in place of its own. */
type PipeSteps = Pick<PipeMembers, 'validate' | 'exceptionFactory'>;

// The wrapper keeps Nest's own method, so that the ES-module and CommonJS copies of this package wrap it only once.
const ORIGINAL = Symbol.for('nestjs-rulebase.pipe-transform');

const { prototype } = ValidationPipe;
const original: PipeTransform = Reflect.get(prototype.transform, ORIGINAL) ?? prototype.transform;

export function membersOf(pipe: ValidationPipe): PipeMembers {
  return pipe as unknown as PipeMembers;
}

/** An instance, or a class that Nest is to build. */
export function isValidationPipe(pipe: unknown): boolean {
  return (
    pipe === ValidationPipe || (typeof pipe === 'function' ? pipe.prototype : pipe) instanceof ValidationPipe
  );
}

/** The class that a pipe would check a parameter against. */
export function typeCheckedBy(pipe: ValidationPipe, metadata: ArgumentMetadata): unknown {
  const members = membersOf(pipe);
  const metatype = members.expectedType as Type | undefined;
  const asked = metatype ? { ...metadata, metatype } : metadata;
  return asked.metatype && members.toValidate(asked) ? asked.metatype : undefined;
}

/** The class of the items of a `ParseArrayPipe`. */
export function itemTypeOf(pipe: unknown): unknown {
  return pipe instanceof ParseArrayPipe ? Object(Reflect.get(pipe, 'options')).items : undefined;
}

/** Offers each value of every `ValidationPipe` to `take`, subclasses and the one in `ParseArrayPipe` included. */
export function wrapValidationPipes(
  take: (pipe: ValidationPipe, value: unknown, metadata: ArgumentMetadata) => Promise<unknown> | undefined,
): void {
  if (prototype.transform !== original) return;
  const transform: PipeTransform = function (value, metadata) {
    return take(this, value, metadata) ?? original.call(this, value, metadata);
  };
  prototype.transform = Object.assign(transform, { [ORIGINAL]: original });
}

/**
 * Gives a function that runs Nest's own `transform` for a pipe, with other steps. The pipe serves many requests at
 * once, so the steps go on an object that inherits from it. A subclass's methods are bound to the pipe itself, since
 * only that has their `#private` fields.
 */
export function runnerOf(
  pipe: ValidationPipe,
): (steps: PipeSteps, value: unknown, metadata: ArgumentMetadata) => Promise<unknown> {
  const base = Object.create(pipe);
  for (let level = Object.getPrototypeOf(pipe); level !== prototype; level = Object.getPrototypeOf(level)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (['constructor', 'validate', 'exceptionFactory'].includes(name)) continue;
      const bound = (...args: unknown[]): unknown => Reflect.get(pipe, name).apply(pipe, args);
      const get = (): unknown => (typeof value === 'function' ? bound : Reflect.get(pipe, name));
      Object.defineProperty(base, name, { get, configurable: true });
    }
  }
  function Run(this: PipeSteps, steps: PipeSteps): void {
    this.validate = steps.validate;
    this.exceptionFactory = steps.exceptionFactory;
  }
  Run.prototype = base;
  const WithSteps = Run as unknown as new (steps: PipeSteps) => ValidationPipe;
  return (steps, value, metadata) => original.call(new WithSteps(steps), value, metadata);
}
