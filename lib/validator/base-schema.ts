import { RuleDefinitionError } from '../base/definition-error.js';
import { NO_ROWS } from '../base/path.js';
import type { Result } from '../base/result.js';
import type { MaybePromise } from '../base/values.js';
import type { PlanNode } from '../plan/node.js';
import type { Shortcuts, Sprint } from '../runtime/run.js';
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
  /** The plan's sprint, once it has one that needs no run. For a small input, a run would cost as much as the checks. */
  declare private sprint: Sprint | undefined;
  declare protected readonly environment: Environment;
  declare protected standard: ValidatingProps<T> | undefined;

  constructor(plan: PlanNode, shortcuts: Shortcuts | undefined, environment: Environment) {
    this.plan = plan;
    this.shortcuts = shortcuts;
    this.environment = environment;
    this.standard = this.sprint = undefined;
  }

  get isAsync(): boolean {
    return this.plan.isAsync;
  }

  get '~standard'(): ValidatingProps<T> {
    return (this.standard ??= standardProps((input) => this.run(input)));
  }

  /** The result, as a promise only if a rule answered with one. */
  run(input: unknown, options?: ValidateOptions): MaybePromise<Result<T>> {
    const data =
      options === undefined ? this.sprint?.attempt(input, undefined, NO_ROWS, this.plan) : undefined;
    return data === undefined ? this.execute(input, options) : { valid: true, data: data as T };
  }

  validate(input: unknown, options?: ValidateOptions): Promise<Result<T>> {
    try {
      return Promise.resolve(this.run(input, options));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  validateSync(input: unknown, options?: ValidateOptions): Result<T> {
    const data =
      options === undefined ? this.sprint?.attempt(input, undefined, NO_ROWS, this.plan) : undefined;
    if (data !== undefined) return { valid: true, data: data as T };
    if (this.isAsync) refuseToWait();
    return this.execute(input, options, refuseToWait) as Result<T>;
  }

  private execute(input: unknown, options?: ValidateOptions, onWait?: () => never): MaybePromise<Result<T>> {
    const { plan, shortcuts } = this;
    const tried = options === undefined ? this.sprint : undefined;
    const known = options === undefined && tried === undefined ? shortcuts?.knownSprintOf(plan) : undefined;
    if (known?.needsRun === false) this.sprint = known;
    return execute(plan, shortcuts, input, options, this.environment, onWait, tried) as MaybePromise<
      Result<T>
    >;
  }
}
