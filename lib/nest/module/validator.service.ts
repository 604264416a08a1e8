import { Inject, Injectable, NotFoundException } from '@nestjs/common';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen, raise } from '../../base/maybe.js';
import type { Result } from '../../base/result.js';
import { isThenable, type MaybePromise } from '../../base/values.js';
import type { InputCheck } from '../../request/check.js';
import { checkData, type DataOptions } from '../../request/data.js';
import type { RulesSource } from '../../request/rules/declaration.js';
import type { CheckedBranch } from '../../infer/check.js';
import type { Infer } from '../../infer/infer.js';
import { databaseOf } from '../../database/typeorm/discover.js';
import type { App } from './app.js';
import { APP } from '../shared.js';
import { exceptionFor } from '../run/validation-exception.js';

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
 * A request class's `authorize()` is not asked. Its `storedRecord()` is, unless the call passes `stored`.
 *
 * @example
 * const row = await this.validator.validateOrFail(data, { email: 'required|email|unique:users' });
 */
@Injectable()
export class ValidatorService {
  readonly #app: App;

  constructor(@Inject(APP) app: object) {
    this.#app = app as App;
  }

  async validate<const Rules extends RulesSource>(
    data: unknown,
    rules: CheckedBranch<Rules>,
    options?: ValidatorOptions,
  ): Promise<Result<Infer<Rules>>> {
    return (await this.check(data, rules, options)).result as Result<Infer<Rules>>;
  }

  /** Throws if a rule or a method of the request class is async. */
  validateSync<const Rules extends RulesSource>(
    data: unknown,
    rules: CheckedBranch<Rules>,
    options?: ValidatorOptions,
  ): Result<Infer<Rules>> {
    const check = this.check(data, rules, options);
    if (!isThenable(check)) return check.result as Result<Infer<Rules>>;
    check.then(undefined, () => undefined);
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
    const check = await this.check(data, rules, options);
    if (!check.result.valid) throw exceptionFor(check.result.errors, check);
    return check.result.data as Infer<Rules>;
  }

  private check(data: unknown, rules: unknown, options: ValidatorOptions = {}): MaybePromise<InputCheck> {
    const rulebook = this.#app.rulebookIn(undefined);
    const { manager } = options;
    const all = manager
      ? { ...options, database: databaseOf(manager, rulebook.compileOptions.database) }
      : options;
    return andThen(checkData(data, rules, all, rulebook, true), (check) =>
      check.record === 'missing' ? raise(new NotFoundException()) : check,
    );
  }
}
