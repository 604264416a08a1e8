import type { Result } from '../../base/result.js';
import type { MaybePromise } from '../../base/values.js';
import type { ValidateOptions } from '../../validator/options.js';
import type { CompiledSchema } from '../../validator/schema.js';
import type { Source } from '../options.js';

/** What a transport has read for one declaration. */
export interface Input {
  /** A message's payload and a resolver's arguments count as the body. */
  readonly source: Source;
  readonly value: unknown;
  /** The same as the adapter gives it to a pipe, before brackets are nested and files put in. */
  readonly sent?: unknown;
  /** Its key in what was sent, where it is only a part of that. */
  readonly under?: string;
  readonly form?: ValidateOptions['form'];
  /** A body that no parser has taken, on which `prepare()` is not run. */
  readonly isUnparsed?: boolean;
  /** What the rules are given, where that depends on the fields that they name. An `ErrorBag` refuses it. */
  fit?(value: unknown, checker: Checker): unknown;
}

/** Rules of any kind, ready to run. */
export interface Checker {
  /** What it was made from. */
  readonly rules: unknown;
  /** Absent for another library's schema. */
  readonly schema?: CompiledSchema;
  /** The `@Rules()` of each class in a DTO that class-validator checks first. Only `run` can run them. */
  readonly parts?: readonly CompiledSchema[];
  /** The keys that it names at the top of the input, where that can be known. */
  readonly fields: readonly string[] | undefined;
  /** What the rules see of a value, where a DTO converts it first. */
  transform?(value: unknown): unknown;
  /** `input` is where the value came from, unless `prepare()` has made another. */
  run(value: unknown, options: ValidateOptions, input?: Input): MaybePromise<Result<unknown>>;
}

export class SchemaChecker implements Checker {
  #fields: string[] | undefined;

  constructor(
    readonly rules: unknown,
    readonly schema: CompiledSchema,
  ) {}

  get fields(): readonly string[] {
    return (this.#fields ??= this.schema.plan.children.map(({ key }) => key));
  }

  run(value: unknown, options: ValidateOptions): MaybePromise<Result<unknown>> {
    return this.schema.run(value, options);
  }
}

/** Whether it looks at the input at all. One that does not leaves the body to the handler, which may stream it. */
export function asksForInput({ schema, fields }: Checker): boolean {
  return (
    !schema || fields?.length !== 0 || schema.plan.each !== undefined || schema.plan.field.checks.length > 0
  );
}
