import type { StreamableFile } from '@nestjs/common';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Observable } from 'rxjs';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { RuleSet } from '../../definition/rule-set.js';
import type { CheckedRules, Or } from '../../infer/check.js';
import type { DtoClass } from '../../infer/nested.js';
import type { Misfits } from '../../infer/response.js';
import { declareResponse } from '../responses/declared.js';
import { closeClass, closeHandler } from './enhancers.js';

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
type File = StreamableFile | Uint8Array | { readonly bodyUsed: boolean };

type One<Source> = Source extends readonly [infer Each] ? Each : Source;

/** Each value that a handler may give, as a tuple of the reasons why it cannot be sent. */
type Verdicts<Source, Value> = Value extends File | null | undefined | void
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
type Problem<Source, Status extends number, Value> = unknown extends Value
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
export type RespondsDecorator<Source, Status extends number = number> = <Handler>(
  target: object,
  key: Or<Problem<Source, Status, Returned<Handler>>, string | symbol>,
  descriptor: TypedPropertyDescriptor<Handler>,
) => void;

type Model = DtoClass | StandardSchemaV1;

/**
 * Sends only the fields that the rules name, checks their types, and documents the response. It takes a rule set,
 * a DTO or a Standard Schema, alone or in a list of one. It stacks, once for each status.
 *
 * @example
 * @Get(':id')
 * @Responds(user)
 * show(@Param('id') id: string) { return this.users.findOneByOrFail({ id }); }
 */
export function Responds<const Source extends Model | readonly [Model], Status extends number = number>(
  source: Source,
  options?: RespondsOptions<Status>,
): RespondsDecorator<Source, Status>;
export function Responds<const Rules extends RuleSet, Status extends number = number>(
  list: readonly [CheckedRules<Rules>],
  options?: RespondsOptions<Status>,
): RespondsDecorator<readonly [Rules], Status>;
export function Responds<const Rules extends RuleSet, Status extends number = number>(
  ruleSet: CheckedRules<Rules>,
  options?: RespondsOptions<Status>,
): RespondsDecorator<Rules, Status>;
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
