import { isDeepStrictEqual } from 'node:util';
import { setOwn, type Fields } from '../../../base/values.js';
import type { FieldRef } from '../../../definition/context.js';
import type { AnyRule } from '../../../definition/rule.js';
import {
  ruleCall,
  ruleObject,
  type DynamicPart,
  type FieldRules,
  type NestedPart,
  type RuleObject,
  type RuleSet,
} from '../../../definition/rule-set.js';
import { partOf } from '../../dto.js';
import { pathOf, type Class } from '../../metadata.js';
import { CLAIM, claimOf, type Claim } from './claim.js';
import { layoutOf, treeOf, type Member } from '../layout.js';
import { partsIn, type Part } from '../nesting.js';

// A DTO's rules for objects that class-transformer has made and class-validator has seen. They are one rule set
// for the whole tree, so that the database is asked once, and each property has a gate before its rules.

/** Leaves out a property that class-validator has refused or waived. */
const gate: AnyRule = {
  name: 'gate',
  message: '',
  excludes: true,
  parse: ([name], field) => ({ name, claim: field.ref(CLAIM) }),
  passes(_value, params, context) {
    const { name, claim } = params as { name: string; claim: FieldRef };
    const found = context.get(claim);
    return typeof found !== 'function' || (found as Claim).due.has(name);
  },
};

/** Refuses what stands in a DTO's place but was not shown to class-validator: a list's `null`, or a default. */
const claimed: AnyRule = {
  name: 'object',
  message: 'The :attribute field must be an object.',
  implicit: true,
  parse: (_params, { segments }): FieldRef[] => [{ text: '', segments: segments.slice(0, -1), many: false }],
  passes: (value) => typeof value === 'function',
  reportsOn: (holder) => holder as FieldRef[],
};

/** Follows a value to the objects in it, each with the rules of its own class. */
function following(otherwise: FieldRules): RuleObject {
  const part: DynamicPart = {
    kind: 'dynamic',
    choose({ value }) {
      const claim = claimOf(value);
      if (claim) return gatedRules(claim.type);
      return Array.isArray(value) ? list : otherwise;
    },
  };
  const itself = ruleObject(part);
  const list = ['array', ruleObject({ kind: 'each', rules: itself })];
  return itself;
}

const ANY_VALUE = following([]);
const OBJECTS = following('object');

const shapes = new WeakMap<NestedPart, NestedPart>();

function gatedShape(part: NestedPart): NestedPart {
  if (part.type) return gatedPart(part.type as Class);
  let ruleSet: RuleSet | undefined;
  const gatedSet = (): RuleSet =>
    Object.fromEntries(Object.entries(part.rules()).map(([path, rules]) => [path, gated(partsIn(rules))]));
  const shape = shapes.get(part) ?? { ...part, rules: () => (ruleSet ??= gatedSet()) };
  shapes.set(part, shape);
  return shape;
}

/** The same rules, with each DTO among them in its gated form. */
function gated(parts: readonly Part[]): RuleObject[] {
  return parts.map((part) => {
    if (part.kind === 'rule') return part.rule as RuleObject;
    if (part.kind === 'open') return OBJECTS;
    if (part.kind === 'nested') return ruleObject(gatedShape(part));
    if (part.kind === 'each' || part.kind === 'message')
      return ruleObject({ ...part, rules: gated(partsIn(part.rules)) });
    if (part.kind !== 'variant') return ruleObject(part);
    const options = [...part.options].map(([tag, option]) => [tag, gatedShape(option)] as const);
    return ruleObject({ ...part, options: new Map(options) });
  });
}

function rulesOf({ name, lines, named, walked }: Member): [string, FieldRules][] {
  const own = lines.find(({ below }) => below.length === 0)?.parts ?? [];
  const rules = [ruleObject(ruleCall(gate, [name])), ...gated(own)];
  if (walked && named.length === 0) rules.push(ANY_VALUE);
  const below = lines.filter((line) => line.below.length > 0);
  return [
    [pathOf(name), rules],
    ...below.map(({ path, parts }): [string, FieldRules] => [path, gated(parts)]),
  ];
}

/** The object itself if its rules changed nothing. It is never written to, as the engine may read it again. */
function withOutput(claim: Claim, fields: Fields): Fields {
  const object = claim();
  const changed = [...claim.due].filter((name) => !isDeepStrictEqual(object[name], fields[name]));
  if (changed.length === 0) return object;
  const copy = new claim.type() as Fields;
  for (const key of Object.keys(copy)) if (!Object.hasOwn(object, key)) Reflect.deleteProperty(copy, key);
  for (const key of [...Object.keys(object), claim.tag ?? []].flat()) setOwn(copy, key, object[key]);
  for (const name of changed) {
    if (fields[name] === undefined) Reflect.deleteProperty(copy, name);
    else setOwn(copy, name, fields[name]);
  }
  return copy;
}

function partFor(type: Class): NestedPart {
  const { members } = layoutOf(type);
  let ruleSet: RuleSet | undefined;
  const claimRules = treeOf(type).isShared ? ruleObject(ruleCall(claimed)) : 'sometimes';
  return {
    kind: 'nested',
    name: type.name,
    type,
    rules: () =>
      (ruleSet ??= Object.fromEntries([[CLAIM, claimRules], ...[...members.values()].flatMap(rulesOf)])),
    build({ [CLAIM]: claim, ...fields }) {
      if (typeof claim === 'function') return withOutput(claim as Claim, fields);
      return partOf(type).build?.(fields);
    },
  };
}

const parts = new WeakMap<Class, { readonly part: NestedPart; readonly rules: RuleObject }>();

function gatedFor(type: Class): { readonly part: NestedPart; readonly rules: RuleObject } {
  const known = parts.get(type);
  if (known) return known;
  const part = partFor(type);
  const made = { part, rules: ruleObject(part) };
  parts.set(type, made);
  return made;
}

function gatedPart(type: Class): NestedPart {
  return gatedFor(type).part;
}

/** The same object each time, by which the planner knows what it has planned. */
export function gatedRules(type: Class): RuleObject {
  return gatedFor(type).rules;
}
