import type { StreamableFile } from '@nestjs/common';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Observable } from 'rxjs';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { RuleSet } from '../../definition/rule-set.js';
import type { CheckedBranch, Or } from '../../infer/check.js';
import type { DtoClass } from '../../infer/nested.js';
import type { Misfits } from '../../infer/response.js';
import { declareResponse } from '../responses/declared.js';
import { closeClass, closeHandler } from '../run/enhancers.js';

/**
 * The options of `@Responds()`.
 *
 * @example
 * @Responds(user, { status: 201, description: 'The new user.' })
 */
export interface RespondsOptions<Status extends number = number> {
  /** Default: the route's own success status, and any 2xx that has no other `@Responds()`. */
  readonly status?: Status;
  /** For the OpenAPI document. */
  readonly description?: string;
}

/** What passes untouched. */
type SentFile = StreamableFile | Uint8Array | { readonly bodyUsed: boolean };

type One<Source> = Source extends readonly [infer Each] ? Each : Source;

/** Each value that a handler may give, as a tuple of the reasons why it cannot be sent. */
type Verdicts<Source, Value> = Value extends SentFile | null | undefined | void
  ? never
  : Value extends Observable<infer Emitted>
    ? | Verdicts<Source, Emitted>
      | (Emitted extends { readonly data?: infer Data } ? Verdicts<Source, Data> : never)
    : Value extends AsyncIterable<infer Chunk>
      ? Verdicts<Chunk extends readonly unknown[] ? Source : One<Source>, Chunk>
      : [Misfits<Source, Value>];

/** With several statuses a handler returns a union, so one member that fits is enough. */
type Reasons<All> = [Extract<All, [never]>] extends [never]
  ? All extends [infer Reason]
    ? Reason
    : never
  : never;

type OfNothing<Value> = [Value] extends [never]
  ? never
  : null extends Value
    ? 'The response may be null. Throw a NotFoundException in its place'
    : [Value] extends [void]
      ? 'The handler returns nothing'
      : never;

/** An error's body is often thrown, and then the return type says nothing of it. */
type ReturnProblem<Source, Status extends number, Value> = unknown extends Value
  ? never
  : number extends Status
    ? Reasons<Verdicts<Source, Value>> | OfNothing<Value>
    : `${Status}` extends `2${string}`
      ? Reasons<Verdicts<Source, Value>>
      : never;

type Returned<Handler> = Handler extends (...args: never[]) => infer Value ? Awaited<Value> : unknown;

/**
 * A decorator that fits only a handler whose return type can be sent under these rules.
 *
 * @example
 * const SendsUser = (): RespondsDecorator<typeof user> => Responds(user);
 */
export interface RespondsDecorator<Source, Status extends number = number> {
  <Handler>(
    target: object,
    key: Or<ReturnProblem<Source, Status, Returned<Handler>>, string | symbol>,
    descriptor: TypedPropertyDescriptor<Handler>,
  ): void;
  /** Never called. With a second signature the compiler lets it be a `MethodDecorator`, as `applyDecorators()` asks. */
  (...unused: [never, never, never, never]): void;
}

type ResponseRules = RuleSet | DtoClass | StandardSchemaV1;

type WithMistakes<Source> = Source extends readonly [infer Each]
  ? readonly [CheckedBranch<Each>]
  : CheckedBranch<Source>;

type CheckedResponse<Source> = [Source] extends [WithMistakes<Source>]
  ? Source
  : NoInfer<WithMistakes<Source>>;

/**
 * Sends only the fields that the rules name, checks their types, and documents the response. It takes a rule set,
 * a DTO or a Standard Schema, alone or in a list of one. It stacks, once for each status.
 *
 * @example
 * @Get(':id')
 * @Responds(user)
 * show(@Param('id') id: string) { return this.users.findOneByOrFail({ id }); }
 */
export function Responds<
  const Source extends ResponseRules | readonly [ResponseRules],
  Status extends number = number,
>(source: CheckedResponse<Source>, options?: RespondsOptions<Status>): RespondsDecorator<Source, Status>;
export function Responds(rules: unknown, { status, description }: RespondsOptions = {}): unknown {
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor): void => {
    const type = typeof target === 'function' ? target : target.constructor;
    const callback: unknown = descriptor?.value;
    if (target === type || typeof key !== 'string' || typeof callback !== 'function') {
      const place = key === undefined ? type.name : `${type.name}.${String(key)}`;
      throw new RuleDefinitionError(
        `@Responds() on ${place} would strip nothing. Put it on a route's method.`,
      );
    }
    const below = Reflect.getMetadata('swagger/apiResponse', callback);
    const response = { key, rules, status, description, below };
    declareResponse(target, response);
    declareResponse(callback, response);
    closeClass(type);
    closeHandler(callback, key);
  };
}
