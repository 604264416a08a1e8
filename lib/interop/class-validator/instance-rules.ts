import { isDeepStrictEqual } from 'node:util';
import type { Result } from '../../base/result.js';
import { getOwn, setOwn, type Fields } from '../../base/values.js';
import type { FieldRef } from '../../definition/context.js';
import type { AnyRule } from '../../definition/rule.js';
import {
  ruleCall,
  ruleObject,
  type FieldRules,
  type NestedPart,
  type RuleObject,
  type RuleSet,
} from '../../definition/rule-set.js';
import { partOf } from '../../dto/dto.js';
import { pathOf, type Class } from '../../dto/metadata.js';
import { SAYS_LIST } from '../../dto/rule-set.js';
import type { PlanNode } from '../../plan/node.js';
import { nodesOf } from '../../plan/tree-node.js';
import type { Engine } from '../../validator/engine.js';
import type { ValidateOptions } from '../../validator/options.js';
import type { CompiledSchema } from '../../validator/schema.js';
import { layoutOf, TAKES_NULL, treeOf, type DtoField } from './layout.js';
import { openRules, type OpenedRule } from './nesting.js';

// A DTO's rules for instances that class-transformer has made and class-validator has seen. They are one rule set
// for the whole tree, so that the database is asked once.

/** The key of an object's marker while it is checked. Rules can read only string keys. */
export const MARKER = '~rulebase';

/** Says that the engine will run an object's rules. It is a function, which input cannot forge, and gives the object. */
export interface Marker {
  (): Fields;
  type: Class;
  /** The properties that class-validator has refused or switched off. */
  skipped: Set<string> | undefined;
  /** The key that chose its class, where the class itself has no such property. */
  tag: string | undefined;
}

export function markerOf(value: unknown): Marker | undefined {
  const marker = getOwn(value, MARKER);
  return typeof marker === 'function' ? (marker as Marker) : undefined;
}

/** Stands before each property's rules, and leaves out a property that its object's marker skips. */
const unlessSkipped: AnyRule = {
  name: 'unless_skipped',
  message: '',
  excludes: true,
  parse: ([name]) => name,
  passes: (_value, name, context) => !markerOf(context.parent)?.skipped?.has(name as string),
};

/** Refuses what stands in a DTO's place but was not shown to class-validator: a list's `null`, or a default. */
const marked: AnyRule = {
  name: 'object',
  message: 'The :attribute field must be an object.',
  implicit: true,
  parse: (_params, { segments }): FieldRef[] => [{ text: '', segments: segments.slice(0, -1), many: false }],
  passes: (value) => typeof value === 'function',
  reportsOn: (holder) => holder as FieldRef[],
};

const NO_RULES: FieldRules = [];

/** Follows a value to the objects in it, each with the rules of its own class. */
function following(otherwise: FieldRules): RuleObject {
  const itself = ruleObject({
    kind: 'dynamic',
    choose({ value }): FieldRules {
      const marker = markerOf(value);
      if (marker) return instanceRules(marker.type).rules;
      return Array.isArray(value) ? list : otherwise;
    },
  });
  const list = ['array', ruleObject({ kind: 'each', rules: itself })];
  return itself;
}

const ANY_VALUE = following(NO_RULES);
const OBJECTS = following('object');

/** Beside `array`, one object in place of the list is the list's error, and is not searched for items. */
const LISTED_OBJECTS = ruleObject({
  kind: 'dynamic',
  choose: ({ value }) => (Array.isArray(value) ? OBJECTS : NO_RULES),
});

const shapes = new WeakMap<NestedPart, NestedPart>();

function shapeForInstances(part: NestedPart): NestedPart {
  if (part.type) return instanceRules(part.type as Class).part;
  let ruleSet: RuleSet | undefined;
  const convert = (): RuleSet =>
    Object.fromEntries(
      Object.entries(part.rules()).map(([path, rules]) => [path, forInstances(openRules(rules))]),
    );
  const shape = shapes.get(part) ?? { ...part, rules: () => (ruleSet ??= convert()) };
  shapes.set(part, shape);
  return shape;
}

/** The same rules, with each DTO among them in its form for instances. */
function forInstances(rules: readonly OpenedRule[]): RuleObject[] {
  const saysList = (each: OpenedRule): boolean =>
    each.kind === 'rule' && typeof each.rule === 'string' && SAYS_LIST.test(each.rule);
  return rules.map((rule) => {
    if (rule.kind === 'rule') return rule.rule as RuleObject;
    if (rule.kind === 'open') return rules.some(saysList) ? LISTED_OBJECTS : OBJECTS;
    if (rule.kind === 'nested') return ruleObject(shapeForInstances(rule));
    if (rule.kind === 'each' || rule.kind === 'message')
      return ruleObject({ ...rule, rules: forInstances(openRules(rule.rules)) });
    if (rule.kind !== 'variant') return ruleObject(rule);
    const options = [...rule.options].map(([tag, option]) => [tag, shapeForInstances(option)] as const);
    return ruleObject({ ...rule, options: new Map(options) });
  });
}

function entriesOf({ name, rules, named, walked }: DtoField): [string, FieldRules][] {
  const own = rules.find(({ below }) => below.length === 0)?.opened ?? [];
  const first = [ruleObject(ruleCall(unlessSkipped, [name])), ...forInstances(own)];
  if (walked && named.length === 0) first.push(ANY_VALUE);
  const deeper = rules.filter(({ below }) => below.length > 0);
  return [
    [pathOf(name), first],
    ...deeper.map(({ path, opened }): [string, FieldRules] => [path, forInstances(opened)]),
  ];
}

function isSame(one: unknown, other: unknown): boolean {
  if (Object.is(one, other)) return true;
  if (!Array.isArray(one) || !Array.isArray(other)) return isDeepStrictEqual(one, other);
  return one.length === other.length && one.every((item, index) => isSame(item, other[index]));
}

/** The object itself if its rules changed nothing. It is never written to, as the engine may read it again. */
function withOutput(marker: Marker, names: readonly string[], fields: Fields): Fields {
  const object = marker();
  const changed = names.filter((name) => !isSame(object[name], fields[name]) && !marker.skipped?.has(name));
  if (changed.length === 0) return object;
  const copy = new marker.type() as Fields;
  for (const key of Object.keys(copy)) if (!Object.hasOwn(object, key)) Reflect.deleteProperty(copy, key);
  for (const key of [...Object.keys(object), marker.tag ?? []].flat()) setOwn(copy, key, object[key]);
  for (const name of changed) {
    if (fields[name] === undefined) Reflect.deleteProperty(copy, name);
    else setOwn(copy, name, fields[name]);
  }
  return copy;
}

const made = new WeakMap<Class, { readonly part: NestedPart; readonly rules: RuleObject }>();

/** The same objects each time, by which the planner knows what it has planned. */
function instanceRules(type: Class): { readonly part: NestedPart; readonly rules: RuleObject } {
  const known = made.get(type);
  if (known) return known;
  const all = [...layoutOf(type).fields.values()];
  const names = all.filter(({ rules, walked }) => rules.length > 0 || walked).map(({ name }) => name);
  const markerRules = treeOf(type).needsClassValidator ? ruleObject(ruleCall(marked)) : 'sometimes';
  let ruleSet: RuleSet | undefined;
  const part: NestedPart = {
    kind: 'nested',
    name: type.name,
    type,
    rules: () => (ruleSet ??= Object.fromEntries([[MARKER, markerRules], ...all.flatMap(entriesOf)])),
    build(fields) {
      const marker = markerOf(fields);
      if (marker) return withOutput(marker, names, fields);
      const { [MARKER]: _forged, ...own } = fields;
      return partOf(type).build?.(own);
    },
  };
  made.set(type, { part, rules: ruleObject(part) });
  return instanceRules(type);
}

const schemas = new WeakMap<Engine, WeakMap<Class, CompiledSchema>>();

export function instanceSchema(engine: Engine, type: Class): CompiledSchema {
  const known = schemas.get(engine) ?? new WeakMap<Class, CompiledSchema>();
  if (!known.has(type)) schemas.set(engine, known.set(type, engine.compile(instanceRules(type).rules)));
  return known.get(type) as CompiledSchema;
}

const flatSchemas = new WeakMap<Engine, WeakMap<Class, CompiledSchema | undefined>>();

/**
 * A class's own rules as an ordinary rule set, if each of them looks only at its own value. Such an object needs no
 * marker, and a plain copy of it can take the engine's generated code. Without this, a migrated DTO would take more
 * time than its decorators did.
 */
export function flatSchema(engine: Engine, type: Class): CompiledSchema | undefined {
  const known = flatSchemas.get(engine) ?? new WeakMap<Class, CompiledSchema | undefined>();
  if (known.has(type)) return known.get(type);
  const fields = [...layoutOf(type).fields.values()];
  const entries = fields.flatMap(({ rules, conditions }) =>
    rules.map(({ path, opened }) => {
      const own = forInstances(opened.filter((rule) => rule !== TAKES_NULL));
      return [path, conditions.length > 0 ? ['sometimes', ...own] : own];
    }),
  );
  const isFlat = fields.every(
    ({ named, rules }) => named.length === 0 && rules.every(({ below }) => below.length === 0),
  );
  const schema = isFlat ? engine.compile(Object.fromEntries(entries)) : undefined;
  const isPure = ({ field, resolve, unfold, variant }: PlanNode): boolean =>
    !(resolve ?? unfold ?? variant) &&
    !field.computed &&
    field.transforms.length === 0 &&
    field.checks.every(({ pure }) => pure);
  flatSchemas.set(engine, known.set(type, schema && nodesOf(schema.plan).every(isPure) ? schema : undefined));
  return known.get(type);
}

/** What `flatSchema` says of an object. It gives `undefined` if the rules convert a value, or one must be left out. */
export function checkFlat(
  { type, skipped }: Marker,
  object: Fields,
  engine: Engine,
  call: ValidateOptions,
): Result<unknown> | undefined {
  const copy: Fields = {};
  const names: string[] = [];
  for (const { name, rules, conditions } of layoutOf(type).fields.values()) {
    if (rules.length === 0) continue;
    const value = getOwn(object, name);
    // A property with a condition has `sometimes`, so leaving it out of the copy is what skips it.
    if (skipped?.has(name) ? conditions.length === 0 : value === undefined && conditions.length > 0)
      return undefined;
    if (skipped?.has(name)) continue;
    if (value === null && rules[0].opened.includes(TAKES_NULL)) return undefined;
    if (value !== undefined) setOwn(copy, name, value);
    names.push(name);
  }
  const result = (flatSchema(engine, type) as CompiledSchema).validateSync(copy, call);
  return !result.valid || names.every((name) => isSame(object[name], (result.data as Fields)[name]))
    ? result
    : undefined;
}
