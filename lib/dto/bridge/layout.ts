import { RuleDefinitionError } from '../../base/definition-error.js';
import { EACH, type Segment } from '../../base/path.js';
import { ruleObject, type RuleItem } from '../../definition/rule-set.js';
import { transformerStorage } from '../../lazy/peers.cjs';
import { atField } from '../../plan/draft.js';
import { parsePath } from '../../syntax/path.js';
import { isAnyDto } from '../class-validator.js';
import { isOwnDto, partOf } from '../dto.js';
import { markedProperties } from '../mapped-types.js';
import { isDto, ownRules, pathOf, propertyOf, type Class } from '../metadata.js';
import { declaredTypeOf } from '../properties.js';
import { typedProperties } from '../transformer.js';
import { ALLOWANCE, allowProperty, CONDITION, copiesIn, hasCopies, isDecorator, NESTING } from './entries.js';
import { dtosIn, partsIn, type Part } from './nesting.js';
import { entriesOf, type Entry } from './storage.js';

/** Rules for a property, or for a path below it. */
export interface Line {
  readonly path: string;
  readonly below: readonly Segment[];
  readonly parts: readonly Part[];
}

/** A property, as both kinds of decorator describe it. */
export interface Member {
  readonly name: string;
  readonly lines: readonly Line[];
  /** The DTOs that its rules name. */
  readonly named: readonly Class[];
  /** The classes that its `@Type` or its own type name, if it has `@ValidateNested()`. */
  readonly walked: readonly Class[] | undefined;
}

export interface Layout {
  /** In the order in which class-validator reports them. */
  readonly members: ReadonlyMap<string, Member>;
  /** Whether the engine cannot check this class alone. */
  readonly isShared: boolean;
}

type Written = Map<string, readonly RuleItem[]>;

/** The conditions of `@IsOptional()` written beside `@Rules()`. A mapped type's copy has the same ones. */
const besideRules = new WeakSet<object>();

/** Such a decorator counts as `nullable`, so that a `required_if` beside it is still asked. */
export function isNullable({ constraints }: Entry): boolean {
  return constraints !== undefined && besideRules.has(constraints);
}

const NULLABLE = ['nullable'];
const NOTHING: string[] = [];

/** `nullable` itself would also turn blank text into `null`. */
const TAKES_NULL = ruleObject({
  kind: 'dynamic',
  choose: ({ value }) => (value === null ? NULLABLE : NOTHING),
});

function copiedRules(type: object): Written {
  const rules: Written = new Map();
  for (const [property, owners] of copiesIn(type)) {
    for (const [path, items] of owners.flatMap((owner) => [...writtenOn(owner)])) {
      if (propertyOf(path) === property) rules.set(path, [...(rules.get(path) ?? []), ...items]);
    }
  }
  return rules;
}

function writtenOn(type: object): Written {
  if (!isDto(type)) return new Map();
  const own: Written = ownRules(type) ?? new Map();
  for (const { target, name, propertyName, constraints } of entriesOf(type)) {
    if (target === type && name === 'isOptional' && own.has(pathOf(propertyName)))
      besideRules.add(constraints as object);
  }
  return new Map([...writtenOn(Object.getPrototypeOf(type)), ...copiedRules(type), ...own]);
}

/** The class of a property's value, then the subclasses that a discriminator chooses among. */
function typesOf(owner: Class, property: string): Class[] {
  const typed = transformerStorage().findTypeMetadata(owner, property);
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

function unopened(part: Part): Part {
  if (part.kind === 'rule') return part;
  return { kind: 'rule', rule: ruleObject(part.kind === 'open' ? partOf(part.type) : part) };
}

function lineOf(path: string, items: readonly unknown[]): Line {
  const [first, ...below] = parsePath(path);
  try {
    if (first === EACH) throw new RuleDefinitionError("a DTO's fields need names.");
    // What is parsed from text does not exist until the engine runs, so its DTO is left to the engine.
    const isParsed = items.some((item) => typeof item === 'string' && /\bparse_json\b/.test(item));
    const parts = partsIn(items);
    return { path, below, parts: isParsed ? parts.map(unopened) : parts };
  } catch (error) {
    throw atField(error, [first, ...below]);
  }
}

/** The rules of a DTO that only `@Type` or the property's own type tells of. */
function impliedBy(types: readonly Class[], isList: boolean): unknown[] {
  if (types.length > 1) return [{ kind: 'open', type: types[0] }];
  return isList ? [partOf(types[0]), 'array'] : [partOf(types[0])];
}

function memberOf(owner: Class, name: string, written: Written, entries: readonly Entry[]): Member {
  const own = new Map<string, readonly unknown[]>([...written].filter(([path]) => propertyOf(path) === name));
  const add = (...items: unknown[]): unknown =>
    own.set(pathOf(name), [...(own.get(pathOf(name)) ?? []), ...items]);
  const lines = (): Line[] => [...own].map(([path, items]) => lineOf(path, items));
  const named = (): Class[] => lines().flatMap(({ parts }) => dtosIn(parts));
  const types = typesOf(owner, name);
  const isWalked = entries.some(({ type }) => type === NESTING);
  const isRuled = own.size > 0;
  if (isRuled && entries.some(isNullable)) add(TAKES_NULL);
  if (!isWalked && named().length === 0 && types.some(isRuled ? isAnyDto : isDto)) {
    if (!isRuled && entries.some(({ type }) => type === CONDITION)) add(TAKES_NULL);
    add(...impliedBy(types, declaredTypeOf(owner, name) === Array));
  }
  const subtypes = isWalked || named().length === 0 ? [] : types.slice(1);
  return { name, lines: lines(), named: [...named(), ...subtypes], walked: isWalked ? types : undefined };
}

function read(type: Class): Layout {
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
  const entries = entriesOf(type);
  const members = new Map<string, Member>();
  for (const name of new Set([...entries.map(({ propertyName }) => propertyName), ...ruled, ...typed])) {
    const own = entries.filter(({ propertyName }) => propertyName === name);
    members.set(name, memberOf(type, name, written, own));
  }
  const isShared = !isDto(type) || entries.some((entry) => isDecorator(entry) && entry.type !== ALLOWANCE);
  return { members, isShared: isShared || hasCopies(type) };
}

const layouts = new WeakMap<Class, Layout>();

export function layoutOf(type: Class): Layout {
  const layout = layouts.get(type) ?? read(type);
  layouts.set(type, layout);
  return layout;
}

/** A DTO with those nested in it, at any depth. */
export interface Tree {
  readonly types: readonly Class[];
  readonly hasRules: boolean;
  /** Whether all its checks are rules. It may still have an `@IsOptional()` or a `@ValidateIf()`. */
  readonly isOwn: boolean;
  /** Whether it takes class-validator to check it. */
  readonly isShared: boolean;
}

const trees = new WeakMap<Class, Tree>();

export function treeOf(root: Class): Tree {
  const known = trees.get(root);
  if (known) return known;
  const found = new Set(isAnyDto(root) ? [root] : []);
  for (const type of found) {
    for (const { named, walked = [] } of layoutOf(type).members.values()) {
      for (const each of [...named, ...walked]) if (isAnyDto(each)) found.add(each);
    }
  }
  const types = [...found];
  const tree = {
    types,
    hasRules: types.some(isDto),
    isOwn: types.every(isOwnDto),
    isShared: types.some((type) => layoutOf(type).isShared),
  };
  trees.set(root, tree);
  return tree;
}

/** Whether it is a class with `@Rules()`, or one that nests such a class. */
export function hasRules(type: unknown): type is Class {
  return typeof type === 'function' && treeOf(type as Class).hasRules;
}
