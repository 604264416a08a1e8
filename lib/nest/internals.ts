import {
  ParseArrayPipe,
  ValidationPipe,
  type ArgumentMetadata,
  type Type,
  type ValidationPipeOptions,
} from '@nestjs/common';
import type { ValidatorOptions } from '../dto/bridge/run/claim.js';
import type { PropertyError } from '../dto/bridge/run/errors.js';
import { oneForAllCopies } from './shared.js';

export * from '../host/nest/graphql.js';
export * from '../host/nest/injector.js';
export * from '../host/nest/metadata.js';
export * from '../host/nest/modules.js';

// ---- `ValidationPipe`. It has no option that adds a check to class-validator's, and a global one cannot be
// replaced. test/e2e/class-validator/differential.test.ts holds these against the pipe left alone.

type Transform = (this: ValidationPipe, value: unknown, metadata: ArgumentMetadata) => Promise<unknown>;

/** The protected members that stand between a pipe's steps. */
export interface PipeHooks {
  validate(object: object, options: ValidatorOptions): Promise<PropertyError[]> | PropertyError[];
  exceptionFactory(errors: PropertyError[]): unknown;
}

interface PipeMembers extends PipeHooks {
  readonly transformOptions: ValidationPipeOptions['transformOptions'];
  readonly expectedType: unknown;
  toValidate(metadata: ArgumentMetadata): boolean;
}

const pipeTransform = oneForAllCopies<Transform>('pipe-transform', ValidationPipe.prototype.transform);

export function partsOfPipe(pipe: ValidationPipe): PipeHooks & Pick<PipeMembers, 'transformOptions'> {
  const members = pipe as unknown as PipeMembers;
  return {
    transformOptions: members.transformOptions,
    validate: (object, options) => members.validate(object, options),
    exceptionFactory: (errors) => members.exceptionFactory(errors),
  };
}

/** The class that a pipe would check a parameter against. */
export function typeCheckedBy(pipe: ValidationPipe, metadata: ArgumentMetadata): unknown {
  const members = pipe as unknown as PipeMembers;
  const metatype = (members.expectedType ?? metadata.metatype) as Type;
  return members.toValidate({ ...metadata, metatype }) ? metatype : undefined;
}

/** One run of a pipe with other hooks. The pipe itself serves many requests at once, so it is left as it is. */
export function transformWith(
  pipe: ValidationPipe,
  hooks: PipeHooks,
  value: unknown,
  metadata: ArgumentMetadata,
): Promise<unknown> {
  return pipeTransform.call(Object.assign(Object.create(pipe), hooks), value, metadata);
}

/** Offers each value of every `ValidationPipe` to `take`, subclasses and the one in `ParseArrayPipe` included. */
export function divertValidationPipes(
  take: (pipe: ValidationPipe, value: unknown, metadata: ArgumentMetadata) => Promise<unknown> | undefined,
): void {
  if (ValidationPipe.prototype.transform !== pipeTransform) return;
  ValidationPipe.prototype.transform = function transform(value, metadata) {
    return take(this, value, metadata) ?? pipeTransform.call(this, value, metadata);
  };
}

/** The class of the items of a `ParseArrayPipe`. */
export function itemTypeOf(pipe: unknown): unknown {
  return pipe instanceof ParseArrayPipe ? Object(Reflect.get(pipe, 'options')).items : undefined;
}
