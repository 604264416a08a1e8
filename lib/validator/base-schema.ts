import { RuleDefinitionError } from '../base/definition-error.js';
import type { Result } from '../base/result.js';
import type { MaybePromise } from '../base/values.js';
import type { PlanNode } from '../plan/node.js';
import type { Shortcuts } from '../runtime/run.js';
import { execute, type Environment } from './execute.js';
import type { ValidateOptions } from './options.js';
import { standardProps, type ValidatingProps } from './standard.js';

/**
 * A rule set as `nestjs-rulebase/lite` compiles it. It is also a Standard Schema.
 *
 * @example
 * const form = useForm({ resolver: standardSchemaResolver(compile(signUp)) });
 */
export interface LiteSchema<T = unknown, Input = unknown> {
  validate(input: unknown, options?: ValidateOptions): Promise<Result<T>>;
  /** Throws if a rule is async. */
  validateSync(input: unknown, options?: ValidateOptions): Result<T>;
  readonly '~standard': ValidatingProps<T, Input>;
  /** For the type checker only. `Infer` reads it, and so has no need of the input type. */
  readonly '~data'?: [T];
}

function refuseToWait(): never {
  throw new RuleDefinitionError(
    'One of these rules is async, so validateSync() cannot run them. Use validate().',
  );
}

/** A schema that only validates. */
export class BaseSchema<T = unknown> implements LiteSchema<T> {
  declare readonly plan: PlanNode;
  declare private readonly shortcuts: Shortcuts | undefined;
  declare protected readonly environment: Environment;
  declare protected standard: ValidatingProps<T> | undefined;

  constructor(plan: PlanNode, shortcuts: Shortcuts | undefined, environment: Environment) {
    this.plan = plan;
    this.shortcuts = shortcuts;
    this.environment = environment;
    this.standard = undefined;
  }

  get isAsync(): boolean {
    return this.plan.isAsync;
  }

  get '~standard'(): ValidatingProps<T> {
    return (this.standard ??= standardProps((input) => this.run(input)));
  }

  /** The result, as a promise only if a rule answered with one. */
  run(input: unknown, options?: ValidateOptions): MaybePromise<Result<T>> {
    return execute(this.plan, this.shortcuts, input, options, this.environment) as MaybePromise<Result<T>>;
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
    return execute(this.plan, this.shortcuts, input, options, this.environment, refuseToWait) as Result<T>;
  }
}
