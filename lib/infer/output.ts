import type { Flat, Remembered } from './cost.js';
import type { Alternatives, Fields, TextFacts, Variants } from './facts.js';
import type { Droppable, IsCertain, Null, Whole } from './leaf.js';
import type { Generalised } from './params.js';
import type { OfBoth, OfEach, OfNamed, Outcome, ValueOf } from './parent.js';
import type { Cast } from './scalar.js';
import type { Escaped, Head, Tail, Unescaped } from './syntax.js';

// The walk from a rule set's paths down to its fields: the type-level twin of the planner.

type Unsure = Outcome<unknown, false>;

type OptionsOf<Facts> = Facts extends Alternatives<infer Rules> ? Rules : never;

type FactsOf<Variant> = Variant extends [infer Facts] ? Facts : never;

/** An option may leave the field out: by excluding it, or by taking a `null` that no default fills for absence. */
type Optioned<Facts, Options> = Outcome<
  (unknown extends Cast<Facts> ? FieldOutput<Options> : Cast<Facts>) | Null<Facts>,
  IsCertain<Exclude<Facts, 'default'> | Extract<FactsOf<Variants<Options>>, Droppable>>
>;

type Leaf<Facts> = 'opaque' extends Facts
  ? Unsure
  : 'unset' extends Facts
    ? Outcome<never, false>
    : [OptionsOf<Facts>] extends [never]
      ? Outcome<Whole<Facts> | Null<Facts>, IsCertain<Facts>>
      : Optioned<Facts, OptionsOf<Facts>>;

type Dotted = `${string}.${string}`;

type Star = '*' | `*.${string}`;

type RulesAt<Rules, Path> = [Path] extends [never] ? [] : Rules[Path & keyof Rules];

/** The rules of a plain list. Unlike a mapped type, it is one type for all lists of such items. */
interface Items<Rules> {
  '*': Rules;
}

type Below<Rules, Paths extends keyof Rules> =
  Tail<Paths> extends '*' ? Items<Rules[Paths]> : Flat<{ [Path in Paths as Tail<Path>]: Rules[Path] }>;

/** The field at the first key that these paths share. */
type Child<Rules, Paths extends keyof Rules> = [Paths & Dotted] extends [never]
  ? Field<Rules[Paths]>
  : Node<Variants<RulesAt<Rules, Exclude<Paths, Dotted>>>, Below<Rules, Paths & Dotted>>;

type ChildrenOf<Rules> = Unescaped<
  [keyof Rules & Dotted] extends [never]
    ? { -readonly [Key in keyof Rules]-?: Field<Rules[Key]> }
    : // Where several paths have one head, `Path` is their union.
      Flat<{ -readonly [Path in keyof Rules as Head<Path>]-?: Child<Rules, Path> }>
>;

type ItemOf<Rules> = ValueOf<Child<Rules, keyof Rules & Star>>;

/** Two rule sets that both apply. */
type Both<A, B> = { [Path in keyof A | keyof B]: [RulesAt<A, Path & keyof A>, RulesAt<B, Path & keyof B>] };

/** The rules under `*`, written out for each of these keys. */
type Spread<Rules, Keys> = {
  [
    Path in keyof Rules as Path extends `*${infer Rest}` & Star ? `${Keys & (string | number)}${Rest}` : never
  ]: Rules[Path];
};

/** The named children, each with the rules of `*` too. */
type Inheriting<Rules, Own = Omit<Rules, Star>> = ChildrenOf<Both<Own, Spread<Rules, Head<keyof Own>>>>;

type Branch<Facts, Rules> = string extends keyof Rules
  ? Unsure
  : [keyof Rules & Star] extends [never]
    ? OfNamed<Facts, ChildrenOf<Rules>>
    : keyof Rules extends Star
      ? OfEach<Facts, ItemOf<Rules>>
      : OfBoth<Facts, ItemOf<Rules>, Inheriting<Rules>>;

type FieldsOf<Facts> = Facts extends Fields<infer Rules> ? Escaped<Rules> : never;

type Resolved<Facts, Rules> = 'opaque' extends Facts
  ? Unsure
  : [FieldsOf<Facts>] extends [never]
    ? [keyof Rules] extends [never]
      ? Leaf<Facts>
      : Branch<Facts, Rules>
    : Resolved<Exclude<Facts, Fields<unknown>>, Both<Rules, FieldsOf<Facts>>>;

type Node<Variant, Rules> = Variant extends [infer Facts] ? Resolved<Facts, Rules> : never;

type Field<Rules> = 0 extends 1 & Rules
  ? Unsure
  : Rules extends string
    ? Remembered<Leaf<TextFacts<Generalised<Rules>>>>
    : Node<Variants<Rules>, unknown>;

/** The type of one field's value, where it is there. */
export type FieldOutput<Rules> = ValueOf<Field<Rules>>;

type Four = `${string}.${string}.${string}.${string}`;

type Cut<Path> = Path extends `${Four}.${Four}.${infer Rest}`
  ? Path extends `${infer Kept}.${Rest}`
    ? Kept
    : never
  : Path;

/** The compiler gives up on deep recursion, so a field at the eighth key that holds more is `unknown`. */
type Shallow<Rules> = [keyof Rules & `${Four}.${Four}.${string}`] extends [never]
  ? Rules
  : {
      [Path in keyof Rules as Cut<Path>]: [Path & `${Four}.${Four}.${string}`] extends [never]
        ? Rules[Path]
        : string;
    };

/** The type of what a rule set lets out. */
export type Output<Rules> = Rules extends unknown
  ? string extends keyof Rules
    ? Record<string, unknown>
    : ValueOf<Branch<never, Shallow<Escaped<Rules>>>>
  : never;
