import { Inject, Injectable } from '@nestjs/common';
import { RuleDefinitionError } from '../base/definition-error.js';
import type { Result } from '../base/result.js';
import { isThenable, type MaybePromise } from '../base/values.js';
import type { Host } from '../request/host.js';
import { validateData, contextFor, type DataOptions } from '../request/validate-data.js';
import type { RulesSource } from '../request/request-rules.js';
import type { CheckedBranch } from '../infer/check.js';
import type { Infer } from '../infer/infer.js';
import { databaseOf } from '../database/typeorm/discover.js';
import type { Runtime } from './runtime.js';
import { RUNTIME } from './tokens.js';
import { exceptionFor } from './validation-exception.js';

/**
 * The options of one call to the service.
 *
 * @example
 * await validator.validate(row, ruleSet, { manager, locale: 'es' });
 */
export interface ValidatorOptions extends DataOptions {
  /** A TypeORM `EntityManager`. Database rules ask through it, and so see its transaction. */
  manager?: object;
}

/**
 * Validates data that is no request, such as a queued job or a row of a file, with the app's options.
 * A request class's `authorize()` is not asked.
 *
 * @example
 * const row = await this.validator.validateOrFail(data, { email: 'required|email|unique:users' });
 */
@Injectable()
export class ValidatorService {
  readonly #runtime: Runtime;
  readonly #host: Host;

  constructor(@Inject(RUNTIME) runtime: object) {
    this.#runtime = runtime as Runtime;
    this.#host = this.#runtime.hostIn();
  }

  async validate<const Rules extends RulesSource>(
    data: unknown,
    rules: CheckedBranch<Rules>,
    options?: ValidatorOptions,
  ): Promise<Result<Infer<Rules>>> {
    return this.run(data, rules, options);
  }

  /** Throws if a rule or a method of the request class is async. */
  validateSync<const Rules extends RulesSource>(
    data: unknown,
    rules: CheckedBranch<Rules>,
    options?: ValidatorOptions,
  ): Result<Infer<Rules>> {
    const result = this.run<Infer<Rules>>(data, rules, options);
    if (!isThenable(result)) return result;
    result.then(undefined, () => undefined);
    throw new RuleDefinitionError(
      'validateSync() met something async: a rule, a method, or a class that Nest has yet to build. Use validate().',
    );
  }

  /** Gives the data, or throws a `ValidationException`. */
  async validateOrFail<const Rules extends RulesSource>(
    data: unknown,
    rules: CheckedBranch<Rules>,
    options: ValidatorOptions = {},
  ): Promise<Infer<Rules>> {
    const result = await this.run<Infer<Rules>>(data, rules, options);
    if (result.valid) return result.data;
    const { rulebook } = this.#runtime;
    throw exceptionFor(result.errors, contextFor(data, options, rulebook), rulebook);
  }

  private run<T>(data: unknown, rules: unknown, options: ValidatorOptions = {}): MaybePromise<Result<T>> {
    const { rulebook } = this.#runtime;
    const { manager } = options;
    const all = manager ? { ...options, database: databaseOf(manager, rulebook.options.database) } : options;
    return validateData(data, rules, all, rulebook, this.#host) as MaybePromise<Result<T>>;
  }
}
