import { RuleDefinitionError } from '../../base/definition-error.js';
import { isRuleSet, type RuleSet } from '../../definition/rule-set.js';
import type { ValidateRequestOptions } from '../../request/options.js';
import { isStandardSchema } from '../../request/rules/foreign.js';
import type { RulesSource } from '../../request/rules/declaration.js';
import type { CheckedEach, CheckedRules } from '../../infer/check.js';
import { declare } from '../metadata/declared.js';
import { closeClass, closeHandler } from '../run/enhancers.js';
import { ownHandlers } from './inherited.js';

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
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor): void => {
    const type = typeof target === 'function' ? target : target.constructor;
    if (key === undefined && (isStandardSchema(source) || !isRuleSet(source as RuleSet))) {
      throw new RuleDefinitionError(
        `@ValidateRequest() on the class ${type.name} takes a map of handlers, such as { create: StorePost }.`,
      );
    }
    if (key !== undefined && (target === type || typeof key !== 'string')) {
      throw new RuleDefinitionError(
        `@ValidateRequest() on ${type.name}.${String(key)} would never be checked.`,
      );
    }
    const entries = key === undefined ? Object.entries(source as object) : [[key, source] as const];
    const owner: object = type.prototype;
    const added = entries.map(([name, rules]) => ({ key: name, rules, options, owner }));
    declare(owner, added);
    closeClass(type);
    if (key === undefined)
      ownHandlers(
        owner,
        entries.map(([name]) => name),
      );
    for (const each of added) {
      const callback: unknown = (descriptor ?? Object.getOwnPropertyDescriptor(owner, each.key))?.value;
      if (typeof callback !== 'function') continue;
      declare(callback, [each]);
      closeHandler(callback, each.key);
    }
  };
}
