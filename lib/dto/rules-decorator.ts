import { RuleDefinitionError } from '../base/definition-error.js';
import { isThunk, nestedPart } from '../builders/nested.js';
import { readDtosWith } from '../definition/models.js';
import {
  isRuleSet,
  lateRuleObject,
  type FieldRules,
  type RuleClosure,
  type RuleItem,
  type RuleSet,
} from '../definition/rule-set.js';
import { addToPluginMetadata } from '../host/derived-class.js';
import type { CheckedField, CheckedRules } from '../infer/check.js';
import type { RulesDecorator } from '../infer/property.js';
import { readDto } from './dto.js';
import { addDtoRules, isAnyDto, ownRules, pathOf, type Class } from './metadata.js';
import { limitsOf } from './swagger-limits.js';

/** A DTO, or a function that returns one, stands for its `Rule.shape`. */
function itemOf(item: RuleItem): RuleItem {
  return isAnyDto(item) || isThunk(item) ? lateRuleObject(() => [nestedPart(item, 'A nested object')]) : item;
}

function itemsOf(rules: unknown): RuleItem[] {
  return ([rules].flat(Infinity) as RuleItem[]).map(itemOf);
}

/**
 * Gives a DTO's property its rules, or a DTO class a whole rule set. `() => Address` names a nested DTO;
 * beside `array` it describes each item.
 *
 * @example
 * class SignUp {
 *   @Rules('required|email') email!: string;
 *   @Rules('required|array|max:3', () => Address) addresses!: Address[];
 * }
 */
export function Rules<const Field extends FieldRules, Nested = unknown>(
  rules: CheckedField<Field>,
  nested?: () => Class<Nested>,
): RulesDecorator<Field, Nested>;
export function Rules<Nested extends object>(
  nested: (() => Class<Nested>) & RuleClosure,
): RulesDecorator<string, Nested>;
export function Rules<const Set extends RuleSet>(ruleSet: CheckedRules<Set>): ClassDecorator;
export function Rules(...args: unknown[]): unknown {
  readDtosWith(readDto);
  return (target: object, property?: string | symbol): void => {
    const type = typeof target === 'function' ? target : target.constructor;
    if (!ownRules(type))
      addToPluginMetadata(type, (name) => limitsOf(ownRules(type)?.get(pathOf(name)) ?? []));
    const [first] = args as (FieldRules | RuleSet)[];
    if (property === undefined && isRuleSet(first)) {
      const entries = Object.entries(first).map(([path, rules]) => [path, itemsOf(rules)]);
      return addDtoRules(type, Object.fromEntries(entries));
    }
    if (typeof property !== 'string' || target === type || isRuleSet(first)) {
      throw new RuleDefinitionError(
        `@Rules() on ${type.name}${property ? `.${String(property)}` : ''} would never be checked. ` +
          "Give a class a rule set, and an instance property that field's own rules.",
      );
    }
    if (typeof Object.getOwnPropertyDescriptor(target, property)?.value === 'function') {
      throw new RuleDefinitionError(
        `@Rules() is on the method ${type.name}.${property}. Use @ValidateRequest().`,
      );
    }
    addDtoRules(type, { [pathOf(property)]: itemsOf(args.filter((arg) => arg !== undefined)) });
  };
}
