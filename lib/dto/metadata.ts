import { setOwn } from '../base/values.js';
import type { RuleItem } from '../definition/rule-set.js';
import { parsePath } from '../syntax/path.js';
import { fileProperty } from './bridge/entries.js';
import { markedProperties, markProperty } from './mapped-types.js';

/** Any class. */
export type Class<Instance = object> = new (...dependencies: never[]) => Instance;

/** The rules of a DTO by path. A path starts with a property's name, whatever the client calls it. */
export type DtoRules = Readonly<Record<string, readonly RuleItem[]>>;

const OWN_RULES = Symbol.for('nestjs-rulebase.dto-rules');

type OwnRules = Map<string, readonly RuleItem[]>;

export function ownRules(type: object): OwnRules | undefined {
  return Object.getOwnPropertyDescriptor(type, OWN_RULES)?.value;
}

/** The property that a path starts with. */
export function propertyOf(path: string): string {
  return String(parsePath(path)[0]);
}

export function addDtoRules(type: object, rules: DtoRules): void {
  const own: OwnRules = ownRules(type) ?? new Map();
  Object.defineProperty(type, OWN_RULES, { value: own });
  for (const [path, items] of Object.entries(rules)) {
    const property = propertyOf(path);
    if (![...own.keys()].some((known) => propertyOf(known) === property)) fileProperty(type, property);
    // Decorators run from the bottom up, so the later one was written first.
    own.set(path, [...items, ...(own.get(path) ?? [])]);
    markProperty(type, property);
  }
}

/** Also true of a class that has lost its rules to Nest's `PartialType`, so that it is refused and not skipped. */
export function isDto(value: unknown): value is Class {
  return typeof value === 'function' && (OWN_RULES in value || markedProperties(value).length > 0);
}

/** A class's rules. Where it and a base class both have rules for a path, its own replace the base's. */
export function dtoRules(type: object): DtoRules {
  if (!isDto(type)) return {};
  const rules = dtoRules(Object.getPrototypeOf(type));
  for (const [path, items] of ownRules(type) ?? []) setOwn(rules, path, items);
  return rules;
}

/** The path that names exactly this key. */
export function pathOf(key: string): string {
  return key.replace(/[.*]/g, '\\$&');
}
