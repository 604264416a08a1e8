import { setOwn } from '../base/values.js';
import { shape } from '../builders/contents.js';
import { ruleObject, type RuleItem, type RuleObject, type RuleSet } from '../definition/rule-set.js';
import { dtoRules, isAnyDto, pathOf, type Class } from './metadata.js';
import { nestingsIn } from './nesting.js';
import { transformCheck } from './prepare.js';
import { subtypeOf, type Property } from './properties.js';
import { convert, isCausedByInput } from './transformer.js';

type RulesByPath = Map<string, RuleItem[]>;

export const SAYS_LIST = /(?:^|\|)\s*(?:array|list|split)\b/i;

function discriminated(property: Property): RuleObject {
  const rulesOf = (type: unknown): RuleItem => (isAnyDto(type) ? shape(type) : 'object');
  // The planner knows a choice that it has seen before by its identity.
  const types = [property.type, ...(property.discriminator?.subTypes.map(({ value }) => value) ?? [])];
  const choices = new Map(types.map((type) => [type, rulesOf(type)]));
  return ruleObject({
    kind: 'dynamic',
    choose: ({ value }) => choices.get(subtypeOf(property, value)) as RuleItem,
  });
}

function add(rules: RulesByPath, path: string, item: RuleItem): void {
  rules.set(path, [...(rules.get(path) ?? []), item]);
}

/** Adds the nested DTO that only `@Type` or the property's own type tells of. */
function addNested(rules: RulesByPath, property: Property): void {
  const path = pathOf(property.key);
  const items = rules.get(path) ?? [];
  const saysList = items.some((item) => typeof item === 'string' && SAYS_LIST.test(item));
  const isList = saysList || property.declaredType === Array;
  const type = property.type ?? property.declaredType;
  const own = nestingsIn(items);
  const isWritten = own.length > 0 || nestingsIn(rules.get(`${path}.*`) ?? []).length > 0;

  if (!isWritten && property.discriminator)
    return add(rules, isList ? `${path}.*` : path, discriminated(property));
  const isImplied = !isWritten && isAnyDto(type);
  if (isImplied) add(rules, path, shape(type));
  if (isList && !saysList && (isImplied || own.some(({ place }) => place === 'own')))
    add(rules, path, 'array');
}

/** With `@Transform`, `@Type` is applied before the rules. Alone, it converts what passed, before any `Rule.transform`. */
function addConversion(rules: RulesByPath, property: Property): void {
  const { key, type, transform, discriminator, excluded } = property;
  const path = pathOf(key);
  if (transform) return add(rules, path, transformCheck(property));
  if (!type || discriminator || excluded || isAnyDto(type)) return;
  const part = {
    kind: 'transform',
    transform: (value: unknown) => convert(type, value),
    refuses: isCausedByInput,
  } as const;
  rules.set(path, [ruleObject(part), ...(rules.get(path) ?? [])]);
}

/** A DTO's rules by the keys that the client sends, with what class-transformer's decorators add to them. */
export function ruleSetOf(type: Class, properties: readonly Property[]): RuleSet {
  const rules: RulesByPath = new Map();
  for (const [path, items] of Object.entries(dtoRules(type))) {
    const owner = properties.find(({ name }) => `${path}.`.startsWith(`${pathOf(name)}.`));
    rules.set(owner ? pathOf(owner.key) + path.slice(pathOf(owner.name).length) : path, [...items]);
  }
  for (const property of properties) {
    addNested(rules, property);
    addConversion(rules, property);
  }
  const ruleSet = {};
  for (const [path, items] of rules) setOwn(ruleSet, path, items);
  return ruleSet;
}
