import { setOwn, type Class } from '../base/values.js';
import type { RuleItem } from '../definition/rule-set.js';
import { markedProperties, markProperty } from '../host/class-transformer.js';
import { parsePath } from '../syntax/path.js';

export type { Class } from '../base/values.js';

/** The rules of a DTO by path. A path starts with a property's name, whatever the client calls it. */
export type DtoRules = Readonly<Record<string, readonly RuleItem[]>>;

/** What there is to know of another library whose decorators may stand beside `@Rules()`. interop/ has one. */
interface OtherDecorators {
  areOn(type: unknown): boolean;
  /** Names a decorator that the engine cannot run. */
  firstCheckOn(type: Class): string | undefined;
  /** Whether the class has its rules only as that library's copies. */
  isMapped(type: Class): boolean;
  /** Tells the library that a property has rules. */
  announce(type: object, property: string): void;
}

export let otherDecorators: OtherDecorators | undefined;

export function knowOtherDecorators(library: OtherDecorators): void {
  otherDecorators = library;
}

const OWN_RULES = Symbol.for('nestjs-rulebase.dto-rules');

type OwnRules = Map<string, readonly RuleItem[]>;

export function ownRules(type: object): OwnRules | undefined {
  return Object.getOwnPropertyDescriptor(type, OWN_RULES)?.value;
}

/** The property that a path starts with. */
export function propertyOf(path: string): string {
  return /^\w+$/.test(path) ? path : String(parsePath(path)[0]);
}

export function addDtoRules(type: object, rules: DtoRules): void {
  const own: OwnRules = ownRules(type) ?? new Map();
  Object.defineProperty(type, OWN_RULES, { value: own });
  for (const [path, items] of Object.entries(rules)) {
    const property = propertyOf(path);
    if (![...own.keys()].some((known) => propertyOf(known) === property)) {
      otherDecorators?.announce(type, property);
      markProperty(type, property);
    }
    // Decorators run from the bottom up, so the later one was written first.
    own.set(path, items.concat(own.get(path) ?? []));
  }
}

/** Also true of a class that has lost its rules to Nest's `PartialType`, so that it is refused and not skipped. */
export function isDto(value: unknown): value is Class {
  return typeof value === 'function' && (OWN_RULES in value || markedProperties(value as Class).length > 0);
}

/** Whether a class has checks on its properties, ours or another library's. */
export function isAnyDto(value: unknown): value is Class {
  // This is asked of every property's type, which is mostly one of these.
  if (value === String || value === Number || value === Boolean || value === Object) return false;
  return isDto(value) || otherDecorators?.areOn(value) === true;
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
