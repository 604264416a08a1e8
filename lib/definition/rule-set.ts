import type { Fields } from '../base/values.js';
import type { RuleContext } from './context.js';
import type { AnyRule, RuleDefinition } from './rule.js';

/** The method by which a builder hands over its rules. */
export const PARTS: unique symbol = Symbol.for('nestjs-rulebase.parts');

/**
 * A rule written in place. It may be async.
 *
 * @example
 * const notRoot: RuleClosure = (value, fail) => { if (value === 'root') fail(':attribute is reserved.'); };
 */
export type RuleClosure = (value: unknown, fail: (message?: string) => void, context: RuleContext) => unknown;

/** A class whose instances are rules. Under Nest it can inject. */
export type RuleClass = new (...dependencies: never[]) => RuleDefinition<unknown>;

/**
 * What a `Rule.*` builder returns. For the output type it counts as the rule string `Text`, narrowed to `Output`.
 *
 * @example
 * const adult: RuleObject = Rule.min(18);
 */
export interface RuleObject<Text extends string = string, Output = unknown> {
  [PARTS](): readonly RulePart[];
  /** For the type checker only. */
  readonly '~types'?: { readonly text: Text; readonly output: Output };
}

export type RuleItem = string | RegExp | RuleObject | RuleDefinition<unknown> | RuleClass | RuleClosure;

/**
 * The rules of one field.
 *
 * @example
 * const title: FieldRules = ['required|string', Rule.max(255)];
 */
export type FieldRules = RuleItem | readonly RuleItem[];

/**
 * Paths and their rules.
 *
 * @example
 * const ruleSet: RuleSet = { name: 'required|string', 'tags.*': 'integer' };
 */
export type RuleSet = { readonly [path: string]: FieldRules };

/** One rule with its parameters. `payload` reaches its `parse` untouched. */
export interface RuleCall {
  readonly kind: 'call';
  readonly rule: string | AnyRule;
  readonly params: readonly string[];
  readonly payload?: unknown;
}

/** Rules that are chosen for each value. A rule set describes the value's own fields. */
export interface DynamicPart {
  readonly kind: 'dynamic';
  choose(context: RuleContext): FieldRules | RuleSet;
  /** What `choose` may return, where that is known, so that a mistake in it is found by `compile`. */
  readonly branches?: readonly (FieldRules | RuleSet)[];
  /** Set where it chooses only whether the field is required, which a response may leave unasked. */
  readonly onlyRequires?: boolean;
}

/** Alternatives, of which the first that passes makes the output. */
export interface AnyOfPart {
  readonly kind: 'anyOf';
  readonly options: readonly (FieldRules | RuleSet)[];
}

/**
 * An object with rules of its own: `Rule.shape`, or a DTO. Its fields are checked only when it is there, and
 * their parameters name its own fields. Beside `array` or `list` it describes each item. `rules` is the
 * identity by which recursion is noticed, so it must be the same function each time.
 */
export interface NestedPart {
  readonly kind: 'nested';
  /** What a JSON Schema calls it. */
  readonly name?: string;
  /** The DTO that it was read from. */
  readonly type?: object;
  readonly rules: () => RuleSet;
  /** Gives the object that the rules read, in place of the one that was sent. Doing it twice changes nothing. */
  readonly prepare?: (fields: Fields, limits: { readonly depth: number; readonly items: number }) => Fields;
  /** Makes the output from the validated fields, which hold no `undefined`. */
  readonly build?: (fields: Fields) => unknown;
  /** For a response: the property that holds each key, or `undefined` for a hidden one. Other keys are their own. */
  readonly output?: () => ReadonlyMap<string, string | undefined>;
}

/** An object whose `tag` field says which of the options it is. Beside `array` or `list` it describes each item. */
export interface VariantPart {
  readonly kind: 'variant';
  /** A key, not a path. */
  readonly tag: string;
  /** Never empty. An option may have rules for the tag too. */
  readonly options: ReadonlyMap<string, NestedPart>;
}

/** The rules of what the field holds, as if written under its path and `.*`. */
export interface EachPart {
  readonly kind: 'each';
  readonly rules: FieldRules;
}

/** The rules of an object's keys. */
export interface KeysPart {
  readonly kind: 'keys';
  readonly rules: FieldRules;
}

/** Changes the output of a field that passed. Several run in the order written. */
export interface TransformPart {
  readonly kind: 'transform';
  readonly transform: (value: unknown, context: RuleContext) => unknown;
  /** Whether an error of `transform` is the value's fault. The field then fails the rule `transform`. */
  readonly refuses?: (error: unknown) => boolean;
}

/** Rules that fail with this message in place of their own. */
export interface MessagePart {
  readonly kind: 'message';
  readonly rules: FieldRules;
  readonly message: string;
}

/** The payload of a `default` from `Rule.default`. A computed one has no parameters. */
export type DefaultPayload = { readonly value: unknown } | { readonly compute: () => unknown };

export type RulePart =
  | RuleItem
  | RuleCall
  | DynamicPart
  | AnyOfPart
  | NestedPart
  | VariantPart
  | EachPart
  | KeysPart
  | TransformPart
  | MessagePart;

/** Tells a rule set from one field's rules, where either may stand. */
export function isRuleSet(rules: FieldRules | RuleSet): rules is RuleSet {
  if (typeof rules !== 'object' || rules === null || Array.isArray(rules) || rules instanceof RegExp)
    return false;
  const { passes, passesAll } = rules as AnyRule;
  return !(PARTS in rules) && !('message' in rules && typeof (passes ?? passesAll) === 'function');
}

/** Tells a rule class from a closure. `passes` may be an instance property, so the source is the last resort. */
export function isRuleClass(item: object): item is RuleClass {
  const prototype = (item as { prototype?: object }).prototype;
  if (typeof item !== 'function' || prototype === undefined) return false;
  return 'passes' in prototype || /^class\b/.test(Function.prototype.toString.call(item));
}

export function ruleCall(
  rule: string | AnyRule,
  params: readonly string[] = [],
  payload?: unknown,
): RuleCall {
  return { kind: 'call', rule, params, payload };
}

class Parts {
  constructor(private readonly parts: readonly RulePart[]) {}

  [PARTS](): readonly RulePart[] {
    return this.parts;
  }
}

/** A builder with nothing to chain. */
export function ruleObject<Text extends string = '', Output = unknown>(
  ...parts: RulePart[]
): RuleObject<Text, Output> {
  return new Parts(parts);
}

/**
 * A builder whose parts are made when the rules are planned. By then what it names has been declared, and a
 * mistake that it finds is reported with its field.
 */
export function lateRuleObject<Text extends string = '', Output = unknown>(
  parts: () => readonly RulePart[],
): RuleObject<Text, Output> {
  return { [PARTS]: parts };
}
