import type { RuleObject } from '../definition/rule-set.js';
import type { Flat, Remembered } from './cost.js';
import type {
  AnyTransform,
  At,
  Both,
  FieldsOf,
  Items,
  Lacks,
  RulesAt,
  TextFacts,
  Variants,
} from './facts.js';
import type { Droppable, IsCertain, KeyedBy, Null, Whole } from './leaf.js';
import type { Alternatives, KeyRules, Shaped, Tagged } from './marks.js';
import type { Called, DtoClass, Intersected, WithTag } from './nested.js';
import type { Generalised } from './params.js';
import type { AsParent, OfBoth, OfEach, OfNamed, Outcome, ValueOf } from './parent.js';
import type { Cast } from './scalar.js';
import type { AsText, SentInstance, SentScalar } from './sent.js';
import type { Escaped, Head, Tail, Unescaped, WithEscape } from './syntax.js';

// The walk from a rule set's paths down to its fields: the type-level twin of the planner. `Mode` holds the
// facts that options add to every field.

type Unsure = Outcome<unknown, false>;

type OptionsOf<Facts> = Facts extends Alternatives<infer Rules> ? Rules : never;

type FactsOf<Variant> = Variant extends [infer Facts] ? Facts : never;

/** An option may leave the field out: by excluding it, or by taking a `null` that no default fills for absence. */
type Optioned<Facts, Options, Mode> = {
  value:
    | (unknown extends Cast<Facts>
        ? FieldOutput<Options, Mode>
        : 'sent' extends Facts
          ? SentScalar<Facts>
          : Cast<Facts>)
    | Null<Facts>;
  certain: IsCertain<
    Exclude<Facts, 'default' | 'noBlank'> | Extract<FactsOf<Variants<Options>>, Droppable | 'prohibited'>
  >;
};

type Leaf<Facts> = 'opaque' extends Facts
  ? Unsure
  : 'unset' extends Facts
    ? Outcome<never, false>
    : Outcome<Whole<Facts> | Null<Facts>, IsCertain<Facts>>;

type Dotted = `${string}.${string}`;

type Star = '*' | `*.${string}`;

type Below<Rules, Paths extends keyof Rules> =
  Tail<Paths> extends '*' ? Items<Rules[Paths]> : Flat<{ [Path in Paths as Tail<Path>]: Rules[Path] }>;

/** The field at the first key of these paths, some of which go on below it. */
type Parent<Rules, Paths extends keyof Rules, Mode> = Node<
  Variants<RulesAt<Rules, Exclude<Paths, Dotted>>, Mode>,
  Below<Rules, Paths & Dotted>,
  Mode
>;

/** The field at the first key that these paths share. */
type Child<Rules, Paths extends keyof Rules, Mode> = Paths & Dotted extends never
  ? Remembered<Field<Rules[Paths], Mode>>
  : Parent<Rules, Paths, Mode>;

type ByHead<Rules, Mode> = keyof Rules & Dotted extends never
  ? { -readonly [Key in keyof Rules]-?: Field<Rules[Key], Mode> }
  : // Where several paths have one head, `Path` is their union.
    Flat<{ -readonly [Path in keyof Rules as Head<Path>]-?: Child<Rules, Path, Mode> }>;

type ChildrenOf<Rules, Mode> = keyof Rules & WithEscape extends never
  ? ByHead<Rules, Mode>
  : Unescaped<ByHead<Rules, Mode>>;

type ItemOf<Rules, Mode> = Child<Rules, keyof Rules & Star, Mode>;

/** The rules under `*`, written out for each of these keys. */
type Spread<Rules, Keys> = {
  [
    Path in keyof Rules as Path extends `*${infer Rest}` & Star ? `${Keys & (string | number)}${Rest}` : never
  ]: Rules[Path];
};

/** The named children, each with the rules of `*` too. */
type Inheriting<Rules, Mode, Own = Omit<Rules, Star>> = ChildrenOf<
  Both<Own, Spread<Rules, Head<keyof Own>>>,
  Mode
>;

type Branch<Facts, Rules, Mode> = string extends keyof Rules
  ? Unsure
  : keyof Rules & Star extends never
    ? OfNamed<Facts, ChildrenOf<Rules, Mode>>
    : keyof Rules extends Star
      ? OfEach<Facts, ItemOf<Rules, Mode>>
      : OfBoth<Facts, ItemOf<Rules, Mode>, Inheriting<Rules, Mode>>;

export type AsInstance<Instance, Mode> = 'sent' extends Mode ? SentInstance<Instance> : Instance;

/** The object that a rule set or a DTO describes, with the fields that paths beside it add. */
type Described<Source, Added, Mode> = Source extends abstract new (...args: never[]) => infer Instance
  ? keyof Added extends never
    ? AsInstance<Instance, Mode>
    : AsInstance<Instance, Mode> & Output<Added, Mode, 'record'>
  : Output<keyof Added extends never ? Source : Both<Source, Added>, Mode, 'record'>;

type Option<Source, Tag, Key, Added, Mode> = WithTag<
  Described<Source, Added, Mode>,
  Tag,
  Key,
  Source extends DtoClass ? true : false
>;

type Nest = Shaped<unknown> | Tagged<unknown, unknown>;

type OneNest<Mark, Added, Mode> = '~shape' extends keyof Mark
  ? Described<Called<Mark['~shape']>, Added, Mode>
  : OneOf<At<Mark, '~options'>, At<Mark, '~tag'>, Added, Mode>;

type OneOf<Options, Tag, Added, Mode> = {
  [Key in keyof Options]: Option<Called<Options[Key]>, Tag, Key, Added, Mode>;
}[keyof Options];

type EachNest<Marks, Added, Mode> = Marks extends unknown ? [OneNest<Marks, Added, Mode>] : never;

/** What all of a field's shapes and variants describe. Nearly always there is one. */
type Nested<Marks, Added, Mode, All = Marks> = Marks extends unknown
  ? [All] extends [Marks]
    ? OneNest<Marks, Added, Mode>
    : Intersected<EachNest<All, Added, Mode>>
  : never;

/** Its fields are only asked for when it is there, so they do not make it certain. */
type OfNest<Facts, Added, Mode> = {
  value: Nested<Extract<Facts, Nest>, Added, Mode> | Null<Facts> | AsText<Facts>;
  certain: IsCertain<AsParent<Words<Facts>>>;
};

/** The marks of a list's shapes, as the rules of its items. */
type AsItems<Facts> = Items<RuleObject<'', Extract<Facts, Nest>>>;

type Joined<Rules, More> = keyof Rules extends never ? More : Both<Rules, More>;

type Untransformed<Facts, Rules, Mode> = 'holds' extends Facts
  ? Untransformed<Exclude<Facts, 'holds'>, Joined<Rules, Escaped<FieldsOf<Facts>>>, Mode>
  : 'nests' extends Facts
    ? Lacks<Facts, 'array' | 'list'> extends true
      ? OfNest<Facts, Rules, Mode>
      : Branch<Words<Facts>, Joined<Rules, AsItems<Facts>>, Mode>
    : keyof Rules extends never
      ? OptionsOf<Facts> extends never
        ? Leaf<Facts>
        : 'unset' extends Facts
          ? Leaf<Facts>
          : Optioned<Facts, OptionsOf<Facts>, Mode>
      : Branch<Words<Facts> | ('names' extends Facts ? KeysAllowed<Facts> : never), Rules, Mode>;

/** A parent needs no other facts, and shares these with many. */
type Words<Facts> = Extract<Facts, string>;

type KeysAllowed<Facts> = Facts extends KeyRules<infer Rules> ? Spelt<FieldOutput<Rules>> : never;

/** Only text is sure to be spelt as its member is: the key `01` is the integer 1. */
type Spelt<Key> = [Key] extends [string] ? (string extends Key ? never : KeyedBy<Key>) : never;

/** A `null` that passed comes out as it is. */
type AfterTransform<Facts, Before> = {
  value:
    | Awaited<Extract<Facts, AnyTransform>['~output']>
    | ('required' extends Facts ? never : null extends ValueOf<Before> ? null : never);
  certain: [
    Before,
    undefined extends Awaited<Extract<Facts, AnyTransform>['~output']> ? false : true,
  ] extends [{ certain: true }, true]
    ? true
    : false;
};

/** Most fields have only facts that are words, and nothing of the rest applies to them. */
type Resolved<Facts, Rules, Mode> = 'opaque' extends Facts
  ? Unsure
  : [Facts] extends [string]
    ? keyof Rules extends never
      ? Leaf<Facts>
      : Branch<Facts, Rules, Mode>
    : 'changes' extends Facts
      ? 'sent' extends Facts
        ? Untransformed<Facts, Rules, Mode>
        : AfterTransform<Facts, Untransformed<Facts, Rules, Mode>>
      : Untransformed<Facts, Rules, Mode>;

type Node<Variant, Rules, Mode> = Variant extends [infer Facts] ? Resolved<Facts, Rules, Mode> : never;

type Field<Rules, Mode> = 0 extends 1 & Rules
  ? Unsure
  : Rules extends string
    ? Remembered<Leaf<TextFacts<Generalised<Rules>, Mode> | Mode>>
    : Node<Variants<Rules, Mode>, unknown, Mode>;

/** The type of one field's value, where it is there. */
export type FieldOutput<Rules, Mode = never> = ValueOf<Field<Rules, Mode>>;

type Four = `${string}.${string}.${string}.${string}`;

type Cut<Path> = Path extends `${Four}.${Four}.${infer Rest}`
  ? Path extends `${infer Kept}.${Rest}`
    ? Kept
    : never
  : Path;

/** The compiler gives up on deep recursion, so a field at the eighth key that holds more is `unknown`. */
type Shallow<Rules> = keyof Rules & `${Four}.${Four}.${string}` extends never
  ? Rules
  : {
      [Path in keyof Rules as Cut<Path>]: Path & `${Four}.${Four}.${string}` extends never
        ? Rules[Path]
        : string;
    };

type TwinPath<Path, Facts> = Facts extends 'confirmed'
  ? Path extends '*' | `${string}.*`
    ? never
    : `${Path & (string | number)}_confirmation`
  : Facts extends `confirmed:${infer Other}`
    ? Other
    : never;

/** The confirmations that have no rules of their own, each with the rules of the field that it confirms. */
type Twins<Rules> = {
  [Path in keyof Rules as Exclude<TwinPath<Path, FactsOf<Variants<Rules[Path]>>>, keyof Rules>]: Rules[Path];
};

type WithTwins<Rules> = keyof Twins<Rules> extends never ? Rules : Flat<Rules & Twins<Rules>>;

/** The type of what a rule set lets out, or with the mode `sent`, of what it takes. */
export type Output<Rules, Mode = never, Facts = never> = Rules extends unknown
  ? string extends keyof Rules
    ? Record<string, unknown>
    : ValueOf<Branch<Facts | Mode, Shallow<Escaped<'sent' extends Mode ? WithTwins<Rules> : Rules>>, Mode>>
  : never;
