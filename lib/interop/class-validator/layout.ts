import { RuleDefinitionError } from '../../base/definition-error.js';
import { EACH, type Segment } from '../../base/path.js';
import { ruleObject, type DynamicPart, type RuleItem } from '../../definition/rule-set.js';
import { isOwnDto, partOf } from '../../dto/dto.js';
import { dtoRules, isAnyDto, isDto, ownRules, pathOf, propertyOf, type Class } from '../../dto/metadata.js';
import { declaredTypeOf } from '../../dto/properties.js';
import { markedProperties, typedProperties } from '../../host/class-transformer.js';
import { decorationsOf, type Decoration } from '../../host/class-validator.js';
import { transformerStorage } from '../../lazy/peers.cjs';
import { atField } from '../../plan/draft.js';
import { parsePath } from '../../syntax/path.js';
import type { CompiledSchema } from '../../validator/schema.js';
import {
  ALLOWANCE,
  allowProperty,
  CONDITION,
  copiesIn,
  isCheck,
  isDecorator,
  isMapped,
  NESTING,
} from './entries.js';
import { dtosIn, openRules, type OpenedRule } from './nesting.js';

/** Rules for a property, or for a path below it. */
interface PathRules {
  readonly path: string;
  readonly below: readonly Segment[];
  readonly opened: readonly OpenedRule[];
}

/** A property, as both kinds of decorator describe it. */
export interface DtoField {
  readonly name: string;
  readonly rules: readonly PathRules[];
  /** Its `@ValidateIf()`, and an `@IsOptional()` that does not stand beside its rules. */
  readonly conditions: readonly Decoration[];
  /** The DTOs that its rules name. */
  readonly named: readonly Class[];
  /** The classes that its `@Type` or its own type name, if it has `@ValidateNested()`. */
  readonly walked: readonly Class[] | undefined;
}

interface DtoLayout {
  /** In the order in which class-validator reports them. */
  readonly fields: ReadonlyMap<string, DtoField>;
  /** Whether any of class-validator's decorators can refuse a value. */
  readonly hasChecks: boolean;
  readonly needsClassValidator: boolean;
}

type WrittenRules = Map<string, readonly RuleItem[]>;

/** The conditions of `@IsOptional()` written beside `@Rules()`. A mapped type's copy has the same ones. */
const besideRules = new WeakSet<object>();

/** Such a decorator counts as `nullable`, so that a `required_if` beside it is still asked. */
export function isNullable({ constraints }: Decoration): boolean {
  return constraints !== undefined && besideRules.has(constraints);
}

function ruleFor(applies: (value: unknown) => boolean, rule: string): DynamicPart {
  const [rules, none] = [[rule], []];
  return { kind: 'dynamic', choose: ({ value }) => (applies(value) ? rules : none) };
}

/** `nullable` itself would also turn blank text into `null`. */
export const TAKES_NULL = ruleFor((value) => value === null, 'nullable');

/** Without `numeric`, `max:5` counts the characters of a number. Beside these decorators it means the number. */
const NUMBER_CHECKS = ['isInt', 'isNumber', 'min', 'max', 'isPositive', 'isNegative', 'isDivisibleBy'];
const SIZES_NUMBER = ruleFor(Number.isFinite, 'numeric');
const SIZE_RULE = /(?:^|\|)\s*(?:min|max|size|between|gte?|lte?)\s*(?::|$)/;

function hasSize(rule: OpenedRule): boolean {
  if (rule.kind === 'message') return openRules(rule.rules).some(hasSize);
  const named = rule.kind === 'rule' || rule.kind === 'call' ? rule.rule : '';
  return SIZE_RULE.test(typeof named === 'string' ? named : Object(named).name);
}

function sizingNumbers(rules: readonly OpenedRule[]): OpenedRule[] {
  const own = rules.map((rule) => {
    if (rule.kind !== 'each') return rule;
    const items = sizingNumbers(openRules(rule.rules)).map((item) =>
      item.kind === 'rule' ? item.rule : ruleObject(item as never),
    );
    return { ...rule, rules: items };
  });
  return rules.some(hasSize) ? [...own, SIZES_NUMBER] : own;
}

function writtenOn(type: object): WrittenRules {
  if (!isDto(type)) return new Map();
  const own: WrittenRules = ownRules(type) ?? new Map();
  for (const { target, name, propertyName, constraints } of decorationsOf(type)) {
    if (target === type && name === 'isOptional' && own.has(pathOf(propertyName)))
      besideRules.add(constraints as object);
  }
  const copied: WrittenRules = new Map();
  for (const [property, owners] of copiesIn(type)) {
    for (const [path, items] of owners.flatMap((owner) => [...writtenOn(owner)]))
      if (propertyOf(path) === property) copied.set(path, [...(copied.get(path) ?? []), ...items]);
  }
  return new Map([...writtenOn(Object.getPrototypeOf(type)), ...copied, ...own]);
}

/** The class of a property's value, then the subclasses that a discriminator chooses among. */
function typesOf(owner: Class, property: string): Class[] {
  const typed = transformerStorage()?.findTypeMetadata(owner, property);
  const subtypes = typed?.options?.discriminator?.subTypes.map(({ value }) => value) ?? [];
  try {
    const type =
      typed?.typeFunction?.({ newObject: {}, object: {}, property }) ?? declaredTypeOf(owner, property);
    return [type, ...subtypes] as Class[];
  } catch {
    // The function picks a class by the input.
    return [Object, ...subtypes];
  }
}

function closed(rule: OpenedRule): OpenedRule {
  if (rule.kind === 'rule') return rule;
  return { kind: 'rule', rule: ruleObject(rule.kind === 'open' ? partOf(rule.type) : rule) };
}

function pathRulesOf(path: string, items: readonly unknown[], isNumber: boolean): PathRules {
  const [first, ...below] = parsePath(path);
  try {
    if (first === EACH) throw new RuleDefinitionError("a DTO's fields need names.");
    // What is parsed from text does not exist until the engine runs, so its DTO is left to the engine.
    const isParsed = items.some((item) => typeof item === 'string' && /\bparse_json\b/.test(item));
    const opened = isNumber ? sizingNumbers(openRules(items)) : openRules(items);
    return { path, below, opened: isParsed ? opened.map(closed) : opened };
  } catch (error) {
    throw atField(error, [first, ...below]);
  }
}

function fieldOf(
  owner: Class,
  name: string,
  written: WrittenRules,
  entries: readonly Decoration[],
): DtoField {
  const own = new Map<string, readonly unknown[]>([...written].filter(([path]) => propertyOf(path) === name));
  const add = (...items: unknown[]): unknown =>
    own.set(pathOf(name), [...(own.get(pathOf(name)) ?? []), ...items]);
  const isNumber = entries.some((entry) => NUMBER_CHECKS.includes(entry.name ?? ''));
  const read = (): PathRules[] => [...own].map(([path, items]) => pathRulesOf(path, items, isNumber));
  const namedIn = (all: PathRules[]): Class[] => all.flatMap(({ opened }) => dtosIn(opened));
  const types = typesOf(owner, name);
  const isWalked = entries.some(({ type }) => type === NESTING);
  const conditions = entries.filter((entry) => entry.type === CONDITION && !isNullable(entry));
  const hasOwn = own.size > 0;
  if (hasOwn && entries.some(isNullable)) add(TAKES_NULL);
  let rules = read();
  // A DTO that only `@Type` or the property's own type tells of.
  if (!isWalked && namedIn(rules).length === 0 && types.some(hasOwn ? isAnyDto : isDto)) {
    if (!hasOwn && conditions.length > 0) add(TAKES_NULL);
    if (types.length > 1) add({ kind: 'open', type: types[0] });
    else add(partOf(types[0]), ...(declaredTypeOf(owner, name) === Array ? ['array'] : []));
    rules = read();
  }
  const named = namedIn(rules);
  if (!isWalked && named.length > 0) named.push(...types.slice(1));
  return { name, rules, conditions, named, walked: isWalked ? types : undefined };
}

function readLayout(type: Class): DtoLayout {
  const written = writtenOn(type);
  const ruled = new Set([...written.keys()].map(propertyOf));
  const lost = markedProperties(type).find((name) => !ruled.has(name));
  if (lost !== undefined) {
    throw new RuleDefinitionError(
      `${type.name} has lost the rules of "${lost}": without class-validator, Nest's mapped types do not copy ` +
        "@Rules(). Use partial(), pick(), omit() or merge() from 'nestjs-rulebase'.",
    );
  }
  const typed = isDto(type) ? typedProperties(type).filter((name) => isDto(typesOf(type, name)[0])) : [];
  for (const name of typed) if (!ruled.has(name)) allowProperty(type, name);
  const entries = decorationsOf(type);
  const fields = new Map<string, DtoField>();
  for (const name of new Set([...entries.map(({ propertyName }) => propertyName), ...ruled, ...typed])) {
    const own = entries.filter(({ propertyName }) => propertyName === name);
    fields.set(name, fieldOf(type, name, written, own));
  }
  const hasDecorators = entries.some((entry) => isDecorator(entry) && entry.type !== ALLOWANCE);
  return {
    fields,
    hasChecks: entries.some(isCheck),
    needsClassValidator: !isDto(type) || hasDecorators || isMapped(type),
  };
}

const layouts = new WeakMap<Class, DtoLayout>();

export function layoutOf(type: Class): DtoLayout {
  if (!layouts.has(type)) layouts.set(type, readLayout(type));
  return layouts.get(type) as DtoLayout;
}

/** A DTO with those nested in it, at any depth. */
export interface DtoTree {
  readonly types: readonly Class[];
  readonly hasRules: boolean;
  /** Whether all its checks are rules. It may still need class-validator for `@IsOptional()` or `@ValidateIf()`. */
  readonly hasOnlyRules: boolean;
  readonly needsClassValidator: boolean;
}

/** Whether a DTO has nothing but rule strings. Most have, and the boot then spares them their layout. */
function hasOnlyStrings(type: Class): boolean {
  if (!isDto(type) || decorationsOf(type).some(isDecorator) || isMapped(type)) return false;
  const isPlain = ([path, items]: [string, readonly RuleItem[]]): boolean =>
    items.every((item) => typeof item === 'string') && !isAnyDto(declaredTypeOf(type, propertyOf(path)));
  return typedProperties(type).length === 0 && Object.entries(dtoRules(type)).every(isPlain);
}

const trees = new WeakMap<Class, DtoTree>();

export function treeOf(root: Class): DtoTree {
  const known = trees.get(root);
  if (known) return known;
  const found = new Set(isAnyDto(root) ? [root] : []);
  const isAlone = hasOnlyStrings(root);
  for (const type of isAlone ? [] : found) {
    for (const { named, walked = [] } of layoutOf(type).fields.values())
      for (const each of [...named, ...walked]) if (isAnyDto(each)) found.add(each);
  }
  const types = [...found];
  const needsClassValidator = !isAlone && types.some((type) => layoutOf(type).needsClassValidator);
  const hasOnlyRules = !needsClassValidator || types.every(isOwnDto);
  const tree = { types, hasRules: types.some(isDto), hasOnlyRules, needsClassValidator };
  trees.set(root, tree);
  return tree;
}

/** Whether it is a class with `@Rules()`, or one that nests such a class. */
export function hasRules(type: unknown): type is Class {
  return typeof type === 'function' && treeOf(type as Class).hasRules;
}

/** Whether every check of a DTO, and of those nested in it, is a rule. */
export function hasOnlyRules(type: Class): boolean {
  return treeOf(type).hasOnlyRules;
}

/** Whether a DTO or a rule set checks one of its fields as this class. */
export function nestsAt(
  checker: { rules: unknown; schema?: CompiledSchema },
  name: string,
  type: Class,
): boolean {
  if (!isAnyDto(checker.rules))
    return checker.schema?.plan.children.find(({ key }) => key === name)?.nested?.type === type;
  const { named = [], walked = [] } = layoutOf(checker.rules).fields.get(name) ?? {};
  return named.includes(type) || walked.includes(type);
}
