import type { Rows, Segment } from '../base/path.js';
import type { Services } from './services.js';

/** Another field, named by a parameter and parsed once. */
export interface FieldRef {
  /** The parameter as it was written. */
  readonly text: string;
  /** The path from the root of the input. */
  readonly segments: readonly Segment[];
  /** Whether it has a `*` for which the field has no row, and so means any row. */
  readonly many: boolean;
}

/** What the rule set says about a field. */
export interface FieldFacts {
  readonly segments: readonly Segment[];
  /** Whether one of its rules converts the output, as `date` does. */
  readonly casts: boolean;
  /** Whether blank text comes out as `null`. */
  readonly makesNull: boolean;
  /** Whether the field has this rule, by its snake_case name. */
  has(rule: string): boolean;
  /** The parameters of the field's first rule of this name. */
  paramsOf(rule: string): readonly string[] | undefined;
}

/** What blank text is: a reason to skip the rules, `null`, or text like any other. */
export type Blank = 'skip' | 'null' | 'value';

/** Whether `array` and `*` take only a list, or an object too. */
export type Arrays = 'list' | 'keyed';

/** Which containers a field takes. */
export type Shape = 'list' | 'record' | 'either';

/** What a rule's `parse` knows about the field it is written on. */
export interface FieldInfo extends FieldFacts {
  /** The path where the rule was written: `items.*` also for the `items.0` that inherits it. */
  readonly declared: readonly Segment[];
  /** How many leading segments lie outside the rule set in which the last `*` of `declared` was written. */
  readonly rowScope: number;
  /** The container that the field must be, if any: what `array` means here. */
  readonly shape: Shape | undefined;
  /** Whether a built-in rule makes a number of the value. */
  readonly givesNumber: boolean;
  /** Whether `trim`, `blank: 'null'` and `arrays: 'keyed'` are all set, so that input is read as in a Laravel app. */
  readonly asLaravel: boolean;
  /** The services given to `compile`. A single call may still bring others. */
  readonly services: Services;
  ref(path: string): FieldRef;
  /** False if the rule sets around this rule surely have no such key, which tells a typo from a field's name. */
  declares(path: string): boolean;
}

/**
 * Where a value stands in the input. It stays true after an `await`.
 *
 * @example
 * passes: (value, params, context) => value !== context.get('items.*.sku')
 */
export interface RuleContext {
  /** The value's dotted path, such as `items.3.qty`. */
  readonly path: string;
  readonly rows: Rows;
  readonly value: unknown;
  /** The value as it will come out: a `Date` beside `date`. Only meaningful while no rule has failed. */
  readonly output: unknown;
  /** The whole input. */
  readonly input: unknown;
  /** The object or list that holds the field; `undefined` where that is absent, and for the input itself. */
  readonly parent: unknown;
  readonly user: unknown;
  readonly request: unknown;
  readonly locale: string;
  /** Another field, trimmed, converted and defaulted. A `*` is this field's row; with no such row, the result is a list. */
  get(path: string | FieldRef): unknown;
  /**
   * `derive(context.get(ref))`, remembered while the other value stays the same. Use it when `derive` takes
   * time that grows with the value, or every row of a list pays that time again. One `ref` serves one `derive`.
   */
  about<T>(ref: FieldRef, derive: (other: unknown) => T): T;
  /** Every value at a path, with the first `pinned` wildcards held to this field's rows. */
  all(ref: FieldRef, pinned: number): readonly unknown[];
  /** As `all`, with each value as it will come out if it passes, before any `Rule.transform`. */
  outputs(ref: FieldRef, pinned: number): readonly unknown[];
  /** `value` as this field would give it, where it fits the field's type: `'5.0'` is 5 beside `numeric`. */
  cast(value: unknown): unknown;
  /** The rules of another field, if it has any. */
  factsOf(ref: FieldRef): FieldFacts | undefined;
  service<K extends keyof Services>(name: K): Services[K];
  /** One value per key for the whole validation, shared by all rows. */
  memo<T>(key: unknown, create: () => T): T;
}
