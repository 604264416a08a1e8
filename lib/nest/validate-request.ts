import { RuleDefinitionError } from '../base/definition-error.js';
import type { RuleSet } from '../definition/rule-set.js';
import type { ValidateRequestOptions } from '../request/options.js';
import { isStandardSchema } from '../request/foreign.js';
import type { RulesSource } from '../request/request-rules.js';
import type { CheckedEach, CheckedRules } from '../infer/check.js';
import { isRuleSet } from '../plan/draft.js';
import { requireModule } from './module-check.js';

/** One use of the decorator for one handler. */
export interface Declared {
  readonly key: string;
  readonly source: unknown;
  readonly options: ValidateRequestOptions;
  /** The class that it was written in. */
  readonly owner: object;
}

// Kept on the class and not on the method, which a decorator above ours may replace.
const DECLARED = Symbol.for('nestjs-rulebase.declared');

function ownDeclared(type: object): Declared[] {
  return Reflect.getOwnMetadata(DECLARED, type) ?? [];
}

/** A class's declarations. Its own replace those that a base class has for the same handler and source. */
export function declaredOn(type: object | null): Declared[] {
  if (type === null || !Reflect.hasMetadata(DECLARED, type)) return [];
  const own = ownDeclared(type);
  const inherited = declaredOn(Object.getPrototypeOf(type)).filter(
    ({ key, options }) => !own.some((each) => each.key === key && each.options.source === options.source),
  );
  return [...inherited, ...own];
}

/**
 * Authorizes and validates a request before its handler runs. On a controller it takes a map from the names
 * of handlers to their rules. It stacks, once for each source.
 *
 * @example
 * @Put(':id')
 * @ValidateRequest(UpdatePost)
 * update(@Validated() post: Infer<UpdatePost>) {}
 */
export function ValidateRequest<const Rules extends RuleSet>(
  ruleSet: CheckedRules<Rules>,
  options?: ValidateRequestOptions,
): MethodDecorator & ClassDecorator;
export function ValidateRequest(
  source: Exclude<RulesSource, RuleSet>,
  options?: ValidateRequestOptions,
): MethodDecorator;
export function ValidateRequest<const Handlers extends Readonly<Record<string, RulesSource>>>(
  handlers: CheckedEach<Handlers>,
  options?: ValidateRequestOptions,
): ClassDecorator;
export function ValidateRequest(source: unknown, options: ValidateRequestOptions = {}): unknown {
  return (target: object, key?: string | symbol): void => {
    const owner = typeof target === 'function' ? target : target.constructor;
    if (key === undefined && (isStandardSchema(source) || !isRuleSet(source as RuleSet))) {
      throw new RuleDefinitionError(
        `@ValidateRequest() on the class ${owner.name} takes a map of handlers, such as { create: StorePost }.`,
      );
    }
    if (key !== undefined && (target === owner || typeof key !== 'string')) {
      throw new RuleDefinitionError(
        `@ValidateRequest() on ${owner.name}.${String(key)} would never be checked.`,
      );
    }
    const entries = key === undefined ? Object.entries(source as object) : [[key, source] as const];
    const added = entries.map(([name, rules]): Declared => ({ key: name, source: rules, options, owner }));
    // Decorators run from the bottom up, so the later one was written first.
    Reflect.defineMetadata(DECLARED, [...added, ...ownDeclared(owner)], owner);
    requireModule(owner);
  };
}
