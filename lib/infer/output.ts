import type { Alternatives, Fields, Lacks, Variants } from './facts.js';
import type { Cast, MembersOf, Scalar } from './scalar.js';
import type { Head, Tail } from './syntax.js';

/** A field's type, and whether it always comes out. */
interface Outcome<Value = unknown, Certain = boolean> {
  value: Value;
  certain: Certain;
}

type Outcomes = Record<PropertyKey, Outcome>;

type Droppable = 'excludable' | 'absent' | 'unset';

type IsCertain<Facts> =
  Lacks<Facts, Droppable> extends true
    ? 'default' extends Facts
      ? true
      : 'sometimes' extends Facts
        ? false
        : 'required' extends Facts
          ? true
          : 'present' extends Facts
            ? KeepsBlank<Facts>
            : false
    : false;

type KeepsBlank<Facts> = 'nullable' extends Facts ? true : 'picky' extends Facts ? false : true;

type Null<Facts> = 'nullable' extends Facts ? ('required' extends Facts ? never : null) : never;

type Declared = 'array' | 'list' | 'record';

type Container<Facts, Item> = 'list' extends Facts
  ? Item[]
  : Lacks<Facts, 'record' | 'names'> extends true
    ? 'indexes' extends Facts
      ? Item[] | Record<string, Item>
      : Item[]
    : Record<string, Item>;

/** `in` casts the items of a list, but not the fields of an object. */
type ItemIn<Facts> = 'member' extends Facts
  ? Container<Facts, unknown> extends unknown[]
    ? MembersOf<Facts>
    : unknown
  : unknown;

type OptionsOf<Facts> = Facts extends Alternatives<infer Rules> ? Rules : never;

type Whole<Facts> = [OptionsOf<Facts>] extends [never]
  ? Lacks<Facts, Declared> extends true
    ? 'keyed' extends Facts
      ? unknown[] | Record<string, unknown>
      : Scalar<Facts>
    : Container<Facts, ItemIn<Facts>>
  : unknown extends Cast<Facts>
    ? FieldOutput<OptionsOf<Facts>>
    : Cast<Facts>;

type Leaf<Facts> = [Facts] extends ['unset']
  ? Outcome<[Facts] extends [never] ? unknown : never, false>
  : Outcome<Whole<Facts> | Null<Facts>, IsCertain<Facts>>;

type CertainKeys<Children> = {
  [Key in keyof Children]: Children[Key] extends Outcome<unknown, true> ? Key : never;
}[keyof Children];

// `& {}` makes an editor show the fields in place of this alias.
type Plain<Children, Keys> = {
  [Key in keyof Keys]: (Children & Outcomes)[Key]['value'];
} & {};

type Named<Children> = Plain<
  Children,
  { [Key in keyof Children]?: unknown } & Record<CertainKeys<Children>, unknown>
>;

type Below<Rules, Path extends keyof Rules> = { [Key in Path as Tail<Key>]: Rules[Key] };

type Own<Path> = Path extends unknown ? ([Tail<Path>] extends [never] ? Path : never) : never;

type OwnRules<Rules, Path> = [Path] extends [never] ? [] : Rules[Path & keyof Rules];

// Where several paths have one head, `Path` is their union.
type ChildrenOf<Rules> = {
  -readonly [Path in keyof Rules as Head<Path>]-?: [Tail<Path>] extends [never]
    ? Field<Rules[Path]>
    : Node<Variants<OwnRules<Rules, Own<Path>>>, Below<Rules, Path>>;
};

/** Two rule sets that both apply. */
type Both<A, B> = {
  [Path in keyof A | keyof B]: [OwnRules<A, Path & keyof A>, OwnRules<B, Path & keyof B>];
};

type Starred<Rules> = keyof Rules & ('*' | `*.${string}`);

type NamedHeads<Rules> = Head<Exclude<keyof Rules, Starred<Rules>>>;

/** The rules under `*`, written out for each named key. */
type Spread<Rules> = {
  [
    Path in Starred<Rules> as Path extends `*${infer Rest}` ? `${NamedHeads<Rules>}${Rest}` : never
  ]: Rules[Path];
};

type ItemOf<Rules> = (ChildrenOf<Pick<Rules, Starred<Rules>>> & Outcomes)['*']['value'];

/** To a parent with no container rule of its own, `null` is absence, and no default fills it. */
type AsParent<Facts> =
  'picky' | (Lacks<Facts, Declared | 'nullable'> extends true ? Exclude<Facts, 'default'> : Facts);

type Parent<Facts, Value, Needed> = [Needed] extends [never]
  ? Outcome<Value | Null<Facts>, IsCertain<AsParent<Facts>>>
  : Outcome<Value, Lacks<Facts, Droppable>>;

type IsIndexed<Children> = keyof Children extends number | `${bigint}` ? true : false;

type ValueOf<Children> = (Children & Outcomes)[keyof Children]['value'];

/** Keys that are all indexes allow a list, which fits the object type as soon as it must have one of them. */
type Holding<Facts, Children> = 'list' extends Facts
  ? Named<Children> & unknown[]
  : [IsIndexed<Children>, CertainKeys<Children>, Lacks<Facts, 'record' | 'names'>] extends [true, never, true]
    ? Named<Children> | (Named<Children> & unknown[])
    : Named<Children>;

/** Beside `*`, an index says nothing of a position: an item that does not come out leaves no hole. */
type Mixed<Facts, Item, Children> = Parent<
  Facts,
  Container<
    IsIndexed<Children> extends true ? Exclude<Facts, 'indexes'> : Facts | 'names',
    Item | ValueOf<Children>
  > extends infer All
    ? All extends unknown[]
      ? All
      : Named<Children> & All
    : never,
  CertainKeys<Children>
>;

type Branch<Facts, Rules> = string extends keyof Rules
  ? Outcome<unknown, false>
  : [Starred<Rules>] extends [never]
    ? Parent<Facts, Holding<Facts, ChildrenOf<Rules>>, CertainKeys<ChildrenOf<Rules>>>
    : [NamedHeads<Rules>] extends [never]
      ? Parent<Facts, Container<Exclude<Facts, 'indexes'>, ItemOf<Rules>>, never>
      : Mixed<Facts, ItemOf<Rules>, ChildrenOf<Both<Omit<Rules, Starred<Rules>>, Spread<Rules>>>>;

type FieldsOf<Facts> = Facts extends Fields<infer Rules> ? Rules : never;

type Resolved<Facts, Rules> = 'opaque' extends Facts
  ? Outcome<unknown, false>
  : [FieldsOf<Facts>] extends [never]
    ? [keyof Rules] extends [never]
      ? Leaf<Facts>
      : Branch<Facts, Rules>
    : Resolved<Exclude<Facts, Fields<unknown>>, Both<Rules, FieldsOf<Facts>>>;

type Node<Variant, Rules> = Variant extends [infer Facts] ? Resolved<Facts, Rules> : never;

type Field<Rules> = 0 extends 1 & Rules ? Outcome<unknown, false> : Node<Variants<Rules>, unknown>;

/** The type of one field's value, where it is there. */
export type FieldOutput<Rules> = Field<Rules> extends Outcome<infer Value> ? Value : never;

/** The type of what a rule set lets out. */
export type Output<Rules> = Rules extends unknown
  ? string extends keyof Rules
    ? Record<string, unknown>
    : Branch<never, Rules>['value']
  : never;
