import type { Walk } from '../compiler/compiler.js';
import { RuleDefinitionError } from '../base/definition-error.js';
import type { Result } from '../base/result.js';
import type { MaybePromise } from '../base/values.js';
import type { JsonSchema } from '../definition/rule.js';
import type { RuleObject, RuleSet } from '../definition/rule-set.js';
import { toJsonSchema, type JsonSchemaOptions } from '../json-schema/to-json-schema.js';
import type { PlanNode } from '../plan/node.js';
import { execute, type Environment } from './execute.js';
import type { CompileOptions, ValidateOptions } from './options.js';
import { standardProps, type StandardProps } from './standard.js';

const BRAND = Symbol.for('nestjs-rulebase.schema');

/** A rule set, or the rules of the input as a whole. */
export type Source = RuleSet | RuleObject;

/**
 * A compiled rule set. It is also a Standard Schema and a Standard JSON Schema.
 *
 * @example
 * const result = compile({ age: 'required|integer' }).validateSync({ age: '42' });
 */
export interface Schema<T = unknown> {
  validate(input: unknown, options?: ValidateOptions): Promise<Result<T>>;
  /** Throws if a rule is async. */
  validateSync(input: unknown, options?: ValidateOptions): Result<T>;
  toJsonSchema(options?: JsonSchemaOptions): JsonSchema;
  readonly '~standard': StandardProps<T>;
}

function refuseToWait(): never {
  throw new RuleDefinitionError(
    'One of these rules is async, so validateSync() cannot run them. Use validate().',
  );
}

export class CompiledSchema<T = unknown> implements Schema<T> {
  declare readonly source: Source;
  declare readonly plan: PlanNode;
  declare private readonly walk: Walk;
  declare private readonly environment: Environment;
  declare private standard: StandardProps<T> | undefined;

  constructor(source: Source, plan: PlanNode, walk: Walk, environment: Environment) {
    this.source = source;
    this.plan = plan;
    this.walk = walk;
    this.environment = environment;
    this.standard = undefined;
  }

  get [BRAND](): true {
    return true;
  }

  get options(): CompileOptions {
    return this.environment.options;
  }

  get isAsync(): boolean {
    return this.plan.isAsync;
  }

  get '~standard'(): StandardProps<T> {
    return (this.standard ??= standardProps(
      (input) => this.run(input),
      (options) => this.toJsonSchema(options),
    ));
  }

  /** The result, as a promise only if a rule answered with one. */
  run(input: unknown, options?: ValidateOptions): MaybePromise<Result<T>> {
    return execute(this.plan, this.walk, input, options, this.environment) as MaybePromise<Result<T>>;
  }

  validate(input: unknown, options?: ValidateOptions): Promise<Result<T>> {
    try {
      return Promise.resolve(this.run(input, options));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  validateSync(input: unknown, options?: ValidateOptions): Result<T> {
    if (this.isAsync) refuseToWait();
    return execute(this.plan, this.walk, input, options, this.environment, refuseToWait) as Result<T>;
  }

  toJsonSchema(options: JsonSchemaOptions = {}): JsonSchema {
    return toJsonSchema(this.plan, options, this.environment.settings.unknown);
  }
}

export function isSchema(value: unknown): value is CompiledSchema {
  return typeof value === 'object' && value !== null && BRAND in value;
}
