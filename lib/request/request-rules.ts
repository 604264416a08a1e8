import type { StandardSchemaV1 } from '@standard-schema/spec';
import { RuleDefinitionError } from '../base/definition-error.js';
import type { Result } from '../base/result.js';
import { isThenable, type MaybePromise } from '../base/values.js';
import type { RuleSet } from '../definition/rule-set.js';
import { classValidatorFields } from '../dto/class-validator.js';
import { isDto, type Class } from '../dto/metadata.js';
import type { Site } from '../validator/engine.js';
import type { Context } from './context.js';
import { isStandardSchema } from './foreign.js';
import { loadingRules, loadRuleOf, sharedSupplier, type Host, type Supplier } from './host.js';
import { andThen } from './maybe.js';
import { HOOKS, type RequestClass } from './request-class.js';
import type { Checker, Rulebook } from './rulebook.js';
import { after, isAuthorized, prepare, REFUSED, type Step } from './step.js';

/**
 * Rules in any form: a request class or an instance of one, a DTO (ours or class-validator's), a rule set,
 * a compiled schema or any Standard Schema.
 *
 * @example
 * const source: RulesSource = { page: 'integer|min:1' };
 */
export type RulesSource = Class | RequestClass | RuleSet | StandardSchemaV1;

/** In a plain object, a function of the value and `fail` is a closure rule on a field of that name. */
function isRequestObject(source: unknown): source is RequestClass {
  if (typeof source !== 'object' || source === null || isStandardSchema(source)) return false;
  const { rules, authorize } = source as RequestClass;
  return [rules, authorize].some((hook) => typeof hook === 'function' && hook.length < 2);
}

/** A DTO may have a field called `messages`, so only its methods count. */
function hasHooks(type: Class): boolean {
  return (
    HOOKS.some(
      (name) => typeof Object.getOwnPropertyDescriptor(type.prototype, name)?.value === 'function',
    ) ||
    (Object.getPrototypeOf(type).prototype !== undefined && hasHooks(Object.getPrototypeOf(type)))
  );
}

/** What one declaration checks, with its rules compiled where they are fixed. */
export class RequestRules {
  #site: Site | undefined;

  private constructor(
    readonly rulebook: Rulebook,
    readonly host: Host,
    /** Absent where `rules()` gives the rules. */
    readonly fixed: Checker | undefined,
    readonly supplier: Supplier<RequestClass> | undefined,
  ) {}

  /** `site` is for a rule set that may be made anew each time; without one it is compiled to be kept. */
  static from(source: unknown, rulebook: Rulebook, host: Host, site?: Site): MaybePromise<RequestRules> {
    if (isRequestObject(source)) return new RequestRules(rulebook, host, undefined, sharedSupplier(source));
    const type = typeof source === 'function' && !isStandardSchema(source) ? (source as Class) : undefined;
    if (type && !type.prototype) {
      throw new RuleDefinitionError('a function is not a rule set. Write a class with a rules() method.');
    }
    if (type && !isDto(type) && classValidatorFields(type).length === 0) {
      return andThen(
        host.supplierOf(type),
        (supplier) => new RequestRules(rulebook, host, undefined, supplier),
      );
    }
    if (typeof type?.prototype.rules === 'function') {
      throw new RuleDefinitionError(`${type.name} has both rules() and rules on its properties. Keep one.`);
    }
    const compile = (): Checker =>
      rulebook.checkerFor(source, site ?? ((rules) => rulebook.engine.compile(rules)));
    return andThen(loadingRules(host, compile), (fixed) => {
      const found = type && hasHooks(type) ? host.supplierOf(type) : undefined;
      return andThen(found, (supplier) => new RequestRules(rulebook, host, fixed, supplier));
    });
  }

  /** Plans what `rules()` returned. */
  checkerOf(source: unknown): MaybePromise<Checker> {
    return loadingRules(this.host, () => this.plan(source));
  }

  /** What `rules()` returns. A class that only authorizes lets no field through. */
  rulesOf(hooks: RequestClass | undefined, context: Context): MaybePromise<unknown> {
    if (typeof hooks?.rules === 'function') return hooks.rules(context);
    if (typeof hooks?.authorize === 'function') return {};
    throw new RuleDefinitionError(
      'the class has no rules. Give it a rules() method, or @Rules() on its properties.',
    );
  }

  /** Runs `prepare()`, the rules and `after()`. */
  validate(step: Step): MaybePromise<Result<unknown>> {
    const { hooks } = step;
    if (!hooks || !(hooks.prepare ?? hooks.messages ?? hooks.attributes ?? hooks.after))
      return this.check(step);
    const checked = andThen(prepare(hooks, step), () => this.check(step));
    // When only some fields were checked there is no data to hand to `after()`.
    if (typeof hooks.after !== 'function' || step.options.only !== undefined) return checked;
    return andThen(checked, (result) => (result.valid ? after(hooks, result, step) : result));
  }

  private check(step: Step): MaybePromise<Result<unknown>> {
    const source = this.fixed ? undefined : this.rulesOf(step.hooks, step.context);
    if (!isThenable(source)) return this.run(step, source);
    return Promise.resolve(source).then((late) => this.run(step, late));
  }

  /** A DTO that `rules()` returns keeps its own methods, `authorize()` above all. */
  private handOver(step: Step, type: Class): MaybePromise<Result<unknown>> {
    return andThen(RequestRules.from(type, this.rulebook, this.host), (rules) =>
      andThen(rules.supplier?.get(step.context.request), (hooks) => {
        const inner = { ...step, hooks };
        return andThen(!step.isRequest || isAuthorized(inner), (allowed) =>
          andThen(allowed ? rules.validate(inner) : REFUSED, (result) => {
            step.checker = inner.checker;
            return result;
          }),
        );
      }),
    );
  }

  private run(step: Step, source: unknown): MaybePromise<Result<unknown>> {
    if (typeof source === 'function' && source.prototype && hasHooks(source as Class)) {
      return this.handOver(step, source as Class);
    }
    try {
      step.checker = this.fixed ?? this.plan(source);
      const result = step.checker.run(step.context.input, step.options);
      return 'valid' in result ? result : result.catch((error) => this.rerun(error, step, source));
    } catch (error) {
      return this.rerun(error, step, source);
    }
  }

  private rerun(error: unknown, step: Step, source: unknown): Promise<Result<unknown>> {
    return loadRuleOf(error, this.host).then(() => this.run(step, source));
  }

  private plan(source: unknown): Checker {
    return this.rulebook.checkerFor(source, (this.#site ??= this.rulebook.engine.site()));
  }
}
