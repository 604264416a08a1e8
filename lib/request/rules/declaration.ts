import type { StandardSchemaV1 } from '@standard-schema/spec';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen, attempt, raise } from '../../base/maybe.js';
import type { MaybePromise } from '../../base/values.js';
import type { RuleObject, RuleSet } from '../../definition/rule-set.js';
import { isAnyDto } from '../../interop/class-validator/index.js';
import type { Class } from '../../dto/metadata.js';
import type { Site } from '../../validator/engine.js';
import { SOURCES, type ValidateRequestOptions } from '../options.js';
import { hasMethods, isRequestObject, type RequestClass, type RequestContext } from '../request-class.js';
import type { Checker } from './checker.js';
import { isStandardSchema } from './foreign.js';
import { shared, withRuleClasses, type Provider } from './injector.js';
import type { Rulebook } from './rulebook.js';

/**
 * Rules in any form: a request class or an instance of one, a DTO (ours or class-validator's), a rule set,
 * a builder such as `Rule.variant()`, a compiled schema or any Standard Schema.
 *
 * @example
 * const source: RulesSource = { page: 'integer|min:1' };
 */
export type RulesSource = Class | RequestClass | RuleSet | RuleObject | StandardSchemaV1;

function assertOptions({ source, onFail = 'throw' }: ValidateRequestOptions): void {
  if (source !== undefined && !SOURCES.includes(source))
    throw new RuleDefinitionError(`"${source}" is no source. Use one of ${SOURCES.join(', ')}.`);
  if (onFail !== 'throw' && onFail !== 'continue')
    throw new RuleDefinitionError(`onFail is "throw" or "continue", not "${String(onFail)}".`);
}

/** Marks a context whose `input` a guard's `authorize()` has read. A pipe may change that input, so it is asked again. */
export const READ_INPUT = Symbol.for('nestjs-rulebase.read-input');

function authorizationIn(
  instance: RequestClass | undefined,
  isJudged: (input: unknown) => boolean,
): RequestClass {
  const authorize = (context: RequestContext): unknown => {
    if (typeof instance?.authorize !== 'function') return true;
    const get = (_: object, key: string | symbol): unknown => {
      if (key === 'input') Reflect.set(context, READ_INPUT, true);
      return Reflect.get(context, key);
    };
    const isLeftToPipe = (): boolean => READ_INPUT in context && !isJudged(context.input);
    return attempt(
      () =>
        andThen(
          instance.authorize?.(new Proxy<RequestContext>(context, { get })),
          (answer) => answer === true || isLeftToPipe(),
        ),
      (error) => isLeftToPipe() || raise(error),
    );
  };
  return { authorize };
}

function admits(members: RequestClass | undefined): boolean {
  return typeof members?.authorize === 'function' || typeof members?.storedRecord === 'function';
}

const kept = new WeakMap<Rulebook, WeakMap<object, Declaration>>();

/** Rules as they were declared, compiled where they are fixed, with their request class if they have one. */
export class Declaration {
  #site: Site | undefined;
  /** The request class's instance, if it is one for all requests. It tells which methods there are. */
  readonly members: RequestClass | undefined;

  private constructor(
    readonly rules: unknown,
    readonly options: ValidateRequestOptions,
    readonly rulebook: Rulebook,
    /** Absent where `rules()` gives the rules. */
    readonly fixed: Checker | undefined,
    readonly provider: Provider<RequestClass> | undefined,
  ) {
    this.members = provider?.isShared ? (provider.get(undefined) as RequestClass) : undefined;
    const { authorize } = this.members ?? {};
    if (!fixed && authorize !== undefined && typeof authorize !== 'function')
      throw new RuleDefinitionError(
        'authorize is no function, so it would never be asked. Make it a method.',
      );
  }

  /** With `isPassing`, a rule set is taken for one that is made anew for each call. */
  static of(
    rules: unknown,
    app: Rulebook,
    options: ValidateRequestOptions = {},
    isPassing = false,
  ): MaybePromise<Declaration> {
    assertOptions(options);
    // Every request has headers, and every route its own parameters, that the rules do not speak of.
    const isOpen = options.source === 'headers' || options.source === 'params';
    const rejects = (options.unknown ?? app.options.unknown) === 'reject';
    const rulebook = app.with(isOpen && rejects ? { ...options, unknown: 'strip' } : options);
    const declare = (
      fixed?: Checker,
      provider?: MaybePromise<Provider<RequestClass>>,
    ): MaybePromise<Declaration> =>
      andThen(provider, (found) => new Declaration(rules, options, rulebook, fixed, found));

    if (isRequestObject(rules)) return declare(undefined, shared(rules));
    const type = typeof rules === 'function' && !isStandardSchema(rules) ? (rules as Class) : undefined;
    if (type && !type.prototype)
      throw new RuleDefinitionError('a function is not a rule set. Write a class with a rules() method.');
    if (type && 'authorize' in type)
      throw new RuleDefinitionError('authorize() is static, so it would never be asked. Make it a method.');
    if (type && !isAnyDto(type)) return declare(undefined, rulebook.injector.provide(type));
    if (typeof type?.prototype.rules === 'function')
      throw new RuleDefinitionError(`${type.name} has both rules() and rules on its properties. Keep one.`);
    const site: Site | undefined = isPassing ? undefined : (set) => rulebook.engine.compile(set);
    return andThen(
      withRuleClasses(() => rulebook.checkerFor(rules, site)),
      (fixed) => declare(fixed, type && hasMethods(type) ? rulebook.injector.provide(type) : undefined),
    );
  }

  /** For rules that come with each call. A class's declaration is kept, as it holds what has been compiled. */
  static kept(rules: unknown, rulebook: Rulebook): MaybePromise<Declaration> {
    if (typeof rules !== 'function') return Declaration.of(rules, rulebook, {}, true);
    const known = kept.get(rulebook) ?? new WeakMap<object, Declaration>();
    kept.set(rulebook, known);
    return (
      known.get(rules) ?? andThen(Declaration.of(rules, rulebook), (made) => (known.set(rules, made), made))
    );
  }

  /** Whether it is a class that only decides who may call, and has no rules. */
  get onlyAuthorizes(): boolean {
    const members = this.members ?? ((this.rules as Class).prototype as RequestClass | undefined);
    return !this.fixed && admits(members) && typeof members?.rules !== 'function';
  }

  /**
   * Its `authorize()` alone, for a guard to ask where the rules are left to a pipe. `isJudged` says whether the guard's
   * input is what the pipe will check. If not, a refusal that depends on the input is left to the pipe.
   */
  authorization(isJudged: (input: unknown) => boolean): Declaration {
    const { provider } = this;
    return new Declaration(this.rules, {}, this.rulebook, undefined, {
      isShared: provider?.isShared ?? true,
      get: (request) => andThen(provider?.get(request), (instance) => authorizationIn(instance, isJudged)),
    });
  }

  /** What `rules()` returns. */
  rulesFor(instance: RequestClass | undefined, context: RequestContext): MaybePromise<unknown> {
    if (typeof instance?.rules === 'function') return instance.rules(context);
    if (admits(instance)) return {};
    throw new RuleDefinitionError(
      'the class has no rules. Give it a rules() method, or @Rules() on its properties.',
    );
  }

  checkerOf(returned: unknown): Checker {
    return this.fixed ?? this.rulebook.checkerFor(returned, (this.#site ??= this.rulebook.engine.site()));
  }
}
