import { RuleDefinitionError } from '../base/definition-error.js';
import { EACH, formatPath, type Segment } from '../base/path.js';
import { isThenable } from '../base/values.js';
import type { AnyRule } from '../definition/rule.js';
import {
  isRuleClass,
  isRuleSet,
  PARTS,
  ruleCall,
  type AnyOfPart,
  type DynamicPart,
  type EachPart,
  type FieldRules,
  type KeysPart,
  type NestedPart,
  type RuleCall,
  type RuleClosure,
  type RulePart,
  type RuleSet,
  type VariantPart,
} from '../definition/rule-set.js';
import { closureRule } from '../rules/logic/closure.js';
import { transformRule } from '../rules/logic/engine.js';
import { splitParams } from '../syntax/params.js';
import { parsePath } from '../syntax/path.js';
import { splitPipes } from '../syntax/pipes.js';
import type { Registry } from './registry.js';

/** Where rules were written. */
export interface Origin {
  readonly declared: readonly Segment[];
  /** How many leading segments its parameters leave out: a nested DTO names its own fields. */
  readonly scope: number;
  /** How many leading segments lie outside the rule set that it was written in. */
  readonly base: number;
  /** As `base`, for the rule set in which the last `*` of `declared` was written. */
  readonly rowScope: number;
  /** For each shape or variant around it, its rule sets. Recursion is noticed by them. */
  readonly within: readonly (readonly unknown[])[];
  /** Which rules these are among: the innermost shape, and each option or chosen branch on the way from there. */
  readonly source: readonly unknown[];
  /** From a `Rule.message` around it. */
  readonly message?: string;
  /** The rule sets whose keys its parameters may name, where they are known. */
  readonly sets?: readonly RuleSet[];
}

/** A rule call whose name has been looked up. */
export interface KnownCall extends RuleCall {
  readonly rule: AnyRule;
  /** Set on the rules of a tag inside its own option, which only a value that passes them reaches. */
  readonly isMet?: boolean;
}

export type Part = (KnownCall | DynamicPart | AnyOfPart | NestedPart | VariantPart | EachPart | KeysPart) & {
  /** From a `Rule.message` among the same field's rules. */
  readonly message?: string;
};

/** A rule, and where it was written. */
export interface Use<P extends Part = Part> {
  readonly part: P;
  readonly origin: Origin;
  /** Set on a shape or a variant that is to be planned now, even inside itself. */
  readonly isOpen?: boolean;
}

/**
 * The rules as written, sorted into a tree. Here and in the plan, lists are made by `concat`, `map` and `slice`: one
 * that has grown by `push` or a spread keeps room for sixteen more items, which adds up to megabytes in an app.
 */
export interface Draft {
  readonly segments: readonly Segment[];
  uses: Use[];
  children: Map<Segment, Draft> | undefined;
}

const NO_PARAMS: readonly string[] = [];
const NOWHERE: Origin['within'] = [];

/** The origin of rules written at a path of the outermost rule set. */
export function rootOrigin(declared: readonly Segment[]): Origin {
  return { declared, scope: 0, base: 0, rowScope: 0, within: NOWHERE, source: NOWHERE };
}

export function emptyDraft(segments: readonly Segment[]): Draft {
  return { segments, uses: [], children: undefined };
}

/** Adds the field to a definition error; any other error is not ours to reword. */
export function atField(error: unknown, segments: readonly Segment[], rule?: string): unknown {
  if (!(error instanceof RuleDefinitionError)) return error;
  const field = segments.length === 0 ? 'The rule set' : `Field "${formatPath(segments)}"`;
  return new RuleDefinitionError(`${field}${rule === undefined ? '' : `, rule "${rule}"`}: ${error.message}`);
}

function callsIn(text: string, inArray: boolean, registry: Registry): KnownCall[] {
  return splitPipes(text, inArray).map(({ name, argument }) => {
    const rule = registry.find(name);
    const params =
      argument === undefined
        ? NO_PARAMS
        : rule.takes?.[0] === 'raw'
          ? [argument]
          : splitParams(argument).slice();
    return ruleCall(rule, params) as KnownCall;
  });
}

/** An app writes the same few rule strings on thousands of fields. Those with a value in them come and go. */
const texts = new WeakMap<Registry, Map<string, readonly KnownCall[]>>();
const TEXTS_KEPT = 500;
const LONGEST_KEPT = 200;

function readText(text: string, inArray: boolean, registry: Registry, parts: Part[]): void {
  let known = texts.get(registry);
  if (known === undefined || known.size >= TEXTS_KEPT) texts.set(registry, (known = new Map()));
  // Only a pattern is read otherwise in an array.
  const isKept = text.length <= LONGEST_KEPT && !/regex/i.test(text);
  const calls = (isKept && known.get(text)) || callsIn(text, inArray, registry);
  if (isKept) known.set(text, calls);
  for (const call of calls) parts.push(call);
}

function readParts(item: FieldRules | RulePart, inArray: boolean, registry: Registry, parts: Part[]): void {
  if (typeof item === 'string') return readText(item, inArray, registry, parts);
  if (typeof item === 'function' && !isRuleClass(item)) {
    parts.push(ruleCall(closureRule, [], item as RuleClosure) as KnownCall);
  } else if (item instanceof RegExp) {
    parts.push(ruleCall(registry.find('regex'), [String(item)], item) as KnownCall);
  } else if (typeof item !== 'object' || item === null || 'passes' in item || 'passesAll' in item) {
    parts.push(ruleCall(registry.adopt(item as AnyRule)) as KnownCall);
  } else if (Array.isArray(item) || PARTS in item) {
    for (const inner of PARTS in item ? item[PARTS]() : item) readParts(inner, true, registry, parts);
  } else if ('kind' in item && item.kind === 'call') {
    const { rule, params, payload } = item;
    parts.push(ruleCall(typeof rule === 'string' ? registry.find(rule) : rule, params, payload) as KnownCall);
  } else if ('kind' in item && item.kind === 'transform') {
    parts.push(ruleCall(transformRule, [], item) as KnownCall);
  } else if ('kind' in item && item.kind === 'message') {
    for (const part of partsOf(item.rules, true, registry)) parts.push({ message: item.message, ...part });
  } else if (
    'kind' in item &&
    ['dynamic', 'anyOf', 'nested', 'variant', 'each', 'keys'].includes(item.kind)
  ) {
    parts.push(item);
  } else {
    throw new RuleDefinitionError(
      'an object is not a rule. Write nested fields as paths, such as "address.city", or with Rule.shape().',
    );
  }
}

export function partsOf(rules: FieldRules, inArray: boolean, registry: Registry): Part[] {
  const parts: Part[] = [];
  readParts(rules, inArray, registry, parts);
  return parts;
}

export function isCall(use: Use): use is Use<KnownCall> {
  return use.part.kind === 'call';
}

export function addFieldRules(draft: Draft, rules: FieldRules, origin: Origin, registry: Registry): void {
  try {
    const uses = partsOf(rules, false, registry).map((part) => ({
      part,
      origin: part.message === undefined ? origin : { ...origin, message: part.message },
    }));
    draft.uses = draft.uses.concat(uses);
  } catch (error) {
    throw atField(error, draft.segments);
  }
}

export function childOf(parent: Draft, segment: Segment): Draft {
  parent.children ??= new Map();
  const child = parent.children.get(segment) ?? emptyDraft(parent.segments.concat([segment]));
  parent.children.set(segment, child);
  return child;
}

/** The draft of a field's own rules, or of a rule set for what it holds. */
export function draftOf(rules: FieldRules | RuleSet, origin: Origin, registry: Registry): Draft {
  const draft = emptyDraft(origin.declared);
  if (isThenable(rules)) {
    throw atField(
      new RuleDefinitionError('rules must be known at once, but here is a promise.'),
      draft.segments,
    );
  }
  if (!isRuleSet(rules)) {
    addFieldRules(draft, rules, origin, registry);
    return draft;
  }
  const sets = [...(origin.sets ?? []), rules];
  const base = origin.declared.length;
  for (const path of Object.keys(rules)) {
    const segments = parsePath(path);
    const field = segments.reduce(childOf, draft);
    const rowScope = segments.includes(EACH) ? base : origin.rowScope;
    addFieldRules(
      field,
      rules[path],
      { ...origin, declared: field.segments, base, rowScope, sets },
      registry,
    );
  }
  return draft;
}

export function namedKeys(drafts: readonly Draft[]): string[] {
  const keys = new Set<string>();
  for (const { children } of drafts)
    for (const key of children?.keys() ?? []) if (key !== EACH) keys.add(key);
  return [...keys];
}
