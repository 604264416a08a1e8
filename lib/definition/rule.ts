import type { MaybePromise } from '../base/values.js';
import type { FieldInfo, FieldRef, RuleContext } from './context.js';
import type { Inlined } from './inline.js';

/**
 * One parameter: a `number`, a `count` (a whole number from 0), a `field`, any `text`, or one word of
 * `=a|b`. A suffix of `?`, `*` or `+` repeats it as in a pattern. `raw` is all the text after the colon.
 */
export type Slot = `${'number' | 'count' | 'field' | 'text'}${'' | '?' | '*' | '+'}` | `=${string}` | 'raw';

/** What a rule makes of the output type. `text` is a string or a number; `member` is one of the parameters. */
export type Gives =
  | 'string'
  | 'text'
  | 'scalar'
  | 'number'
  | 'bigint'
  | 'boolean'
  | 'date'
  | 'file'
  | 'member'
  | 'array'
  | 'list'
  | 'record'
  | 'keyed';

/** What a rule says about whether the field comes out. */
export type Presence =
  'required' | 'present' | 'nullable' | 'sometimes' | 'default' | 'excludable' | 'absent';

/** Fixed text, fields to show by their names, or text that depends on the input. */
export type Placeholder = string | FieldRef | readonly FieldRef[] | ((context: RuleContext) => string);

export type JsonSchema = { [keyword: string]: unknown };

/** One value waiting for `passesAll`. */
export interface BatchItem<Params> {
  readonly value: unknown;
  readonly params: Params;
  readonly context: RuleContext;
}

/** A rule's entry in the reference. The example is a field named `value`, beside the fields in `with`. */
export interface RuleDoc {
  readonly summary: string;
  readonly example: string;
  readonly with?: Readonly<Record<string, unknown>>;
  readonly passes: unknown;
  readonly fails?: unknown;
}

/**
 * A rule. `name`, `passes` and `message` are enough; the rest is for rules that want more.
 *
 * @example
 * class Even implements RuleDefinition {
 *   name = 'even';
 *   message = ':attribute must be even.';
 *   passes(value: unknown): boolean { return Number(value) % 2 === 0; }
 * }
 */
export interface RuleDefinition<Params = readonly string[]> {
  readonly name: string;
  /** The English text, or one text per `variant`. */
  readonly message:
    | string
    | Readonly<Record<string, string>>
    | { text(value: unknown, params: Params, context: RuleContext): string }['text'];
  /** Only `true` passes. Absent and blank values do not get here unless the rule is `implicit`. */
  passes?(value: unknown, params: Params, context: RuleContext): MaybePromise<boolean>;
  /** In place of `passes`: judges in one call all values of a validation whose fields have not failed yet. */
  passesAll?(items: readonly BatchItem<Params>[]): Promise<readonly boolean[]>;
  /** A presence rule: it also sees absent, blank and null values, and its failure ends the field. */
  readonly implicit?: boolean;
  /** The parameters, checked by `compile` and by the type checker. */
  readonly takes?: readonly Slot[];
  /**
   * Turns the parameters into what `passes` gets, once. `payload` is what a `Rule.*` builder carried.
   * Throw a `RuleDefinitionError` to refuse them; the field and the rule are added to its message.
   */
  parse?(params: readonly string[], field: FieldInfo, payload: unknown): Params;
  /** Converts a value that passed. */
  cast?(value: unknown, params: Params, context: RuleContext): unknown;
  /** Which of the messages applies, as `string` in `min.string`. */
  variant?(value: unknown, params: Params, context: RuleContext): string | undefined;
  /** Values for the message's `:names`. */
  placeholders?(params: Params): Readonly<Record<string, Placeholder>>;
  /** The keywords that say this rule for a value of the given JSON type. With none, it is described in words. */
  jsonSchema?(params: Params, type: string | undefined): JsonSchema | undefined;
}

/** What a conversion gives for a value that it cannot read. */
export const UNREADABLE: unique symbol = Symbol('unreadable');

/** What only built-in rules say: their part in the types and the reference, and hints for the planner. */
export interface RuleTraits<Params> extends Inlined<Params> {
  readonly doc?: RuleDoc;
  readonly aliases?: readonly string[];
  readonly gives?: Gives;
  readonly presence?: Presence;
  /** Of a field's casts the highest wins. Default: 0. */
  readonly precedence?: number;
  /** Gives the value that the field's rules, and other fields, see in place of this one; or `UNREADABLE`. */
  convert?(value: unknown, params: Params): unknown;
  /** When it fails, the field is left out in place of being reported. */
  readonly excludes?: boolean;
  /** Not asked where its field has failed, as the other rule says better what is wrong. */
  readonly lastResort?: boolean;
  /** The option without which it cannot answer. */
  readonly needs?: 'database' | 'can' | 'currentPassword';
  /** Whether `passes` returns a promise for these parameters, though it is no `async` function. */
  isAsync?(params: Params): boolean;
  /** Whether `passes` does without its context for these parameters, though it declares one. */
  isPure?(params: Params): boolean;
  /** The fields that get the issue, in place of this one. */
  reportsOn?(params: Params): readonly FieldRef[];
  /** The other fields that it reads. */
  involves?(params: Params): readonly FieldRef[];
  /**
   * In a PATCH, a `requirement` holds for a field that is left out once a field it involves is sent. A
   * `prohibition` is only about a value that is sent. With no stored record, an `ordering` passes beside a field
   * that is left out.
   */
  readonly inPatch?: 'requirement' | 'prohibition' | 'ordering';
  /** Its field never comes out. */
  readonly withholds?: boolean;
}

/** Any rule, with its parameters' type erased. */
export type AnyRule = RuleDefinition<unknown> & RuleTraits<unknown>;

/** Keeps what `cast` returns, for the output type. */
type Casting<Params, Output> = { cast(value: unknown, params: Params, context: RuleContext): Output };

/**
 * Defines a custom rule. Put it in a field's array, or list it in the `rules` option to use it in strings.
 *
 * @example
 * const even = defineRule({
 *   name: 'even',
 *   passes: (value) => Number(value) % 2 === 0,
 *   message: ':attribute must be even.',
 * });
 */
export function defineRule<const Name extends string, Params = readonly string[], Output = never>(
  rule: RuleDefinition<Params> & { readonly name: Name } & Partial<Casting<Params, Output>>,
): RuleDefinition<Params> & { readonly name: Name } & ([Output] extends [never]
    ? unknown
    : Casting<Params, Output>);
export function defineRule(rule: RuleDefinition<unknown>): RuleDefinition<unknown> {
  return rule;
}

/** Gives all built-in rules one hidden class, so that the planner and the walk read them at full speed. */
const BLANK_RULE: Record<keyof AnyRule, undefined> = {
  name: undefined,
  message: undefined,
  passes: undefined,
  passesAll: undefined,
  implicit: undefined,
  takes: undefined,
  parse: undefined,
  cast: undefined,
  variant: undefined,
  placeholders: undefined,
  jsonSchema: undefined,
  doc: undefined,
  aliases: undefined,
  gives: undefined,
  presence: undefined,
  precedence: undefined,
  convert: undefined,
  excludes: undefined,
  lastResort: undefined,
  needs: undefined,
  isAsync: undefined,
  isPure: undefined,
  reportsOn: undefined,
  involves: undefined,
  inPatch: undefined,
  withholds: undefined,
  lane: undefined,
  inline: undefined,
  excludesIf: undefined,
  read: undefined,
  texts: undefined,
  convertText: undefined,
  keepsText: undefined,
};

/** A built-in rule, with the literals from which the type map is derived. */
export type BuiltIn<Name, Takes, G, P, Aliases> = AnyRule & {
  readonly types?: { name: Name; takes: Takes; gives: G; presence: P; aliases: Aliases };
};

/**
 * `defineRule` for the built-in rules. No context is made for one whose `passes` and `cast` do not
 * declare that parameter.
 */
export function builtIn<
  const Name extends string,
  const Takes extends readonly Slot[],
  Params = readonly string[],
  const G extends Gives | undefined = undefined,
  const P extends Presence | undefined = undefined,
  const Aliases extends readonly string[] = [],
>(
  rule: RuleDefinition<Params> &
    Omit<RuleTraits<Params>, 'gives' | 'presence' | 'aliases'> & {
      readonly name: Name;
      readonly takes: Takes;
      readonly gives?: G;
      readonly presence?: P;
      readonly aliases?: Aliases;
    },
): BuiltIn<Name, Takes, G, P, Aliases> {
  return { ...BLANK_RULE, ...rule };
}
