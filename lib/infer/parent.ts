import type { Lacks } from './facts.js';
import type { ListOrRecord, Declared, Droppable, IsCertain, IsList, Null } from './leaf.js';
import type { AsText } from './sent.js';

// A parent's type, from its facts and the outcomes of its children.

/**
 * A field's type, and whether it always comes out. Where the type depends on other fields, the outcome is
 * written as an object type instead, whose members the compiler works out only when asked: so a rule set can
 * hold itself.
 */
export interface Outcome<Value = unknown, Certain = boolean> {
  value: Value;
  certain: Certain;
}

export type ValueOf<Result> = Result['value' & keyof Result];

/** Beside this, a child can be read with no test of its key, which the compiler would run for every field. */
type Outcomes = Record<PropertyKey, Outcome>;

type KeyIf<Certain> = false extends Certain ? never : unknown;

type KeysIfCertain<Children, Lookup extends Outcomes> = {
  [Key in keyof Children]: Key & KeyIf<Lookup[Key]['certain']>;
}[keyof Children];

type CertainKeys<Children> = KeysIfCertain<Children, Children & Outcomes>;

/** `Keys` gives the order and the question marks. */
type Values<Lookup extends Outcomes, Keys> = { [Key in keyof Keys]: Lookup[Key]['value'] } & {};

type Named<Children, Certain extends PropertyKey> = Values<
  Children & Outcomes,
  keyof Children extends Certain ? Children : { [Key in keyof Children]?: unknown } & Record<Certain, unknown>
>;

/** To a parent with no container rule of its own, `null` is absence, and no default fills it. */
export type AsParent<Facts> =
  | 'picky'
  | (Lacks<Facts, Declared | 'nullable'> extends true ? Exclude<Facts, 'default' | 'noBlank'> : Facts);

/** A child that is certain makes its parent so. */
type ParentIsCertain<Facts, Certain> = [Certain] extends [never]
  ? IsCertain<AsParent<Facts>>
  : Lacks<Facts, Droppable | ('sent' extends Facts ? 'default' : 'prohibited')>;

/** What may stand in place of a parent of named children. */
type Instead<Facts, Certain> = AsText<Facts> | ([Certain] extends [never] ? Null<Facts> : never);

type Index = number | `${bigint}`;

/** A list takes no default under a name. */
type Needed<Facts, Children> =
  true extends IsList<Facts> ? Extract<CertainKeys<Children>, Index> : CertainKeys<Children>;

/** Keys that are all indexes allow a list, which fits the object type as soon as it must have one of them. */
type Holding<Facts, Fields, Keys, Certain> =
  true extends IsList<Facts>
    ? Fields & unknown[]
    : [Keys] extends [Index]
      ? [Certain, Lacks<Facts, 'record' | 'names'>] extends [never, true]
        ? Fields | (Fields & unknown[])
        : Fields
      : Fields;

/** A parent of named children. */
export type OfNamed<Facts, Children, Certain extends PropertyKey = Needed<Facts, Children>> = {
  value: Holding<Facts, Named<Children, Certain>, keyof Children, Certain> | Instead<Facts, Certain>;
  certain: ParentIsCertain<Facts, Certain>;
};

/** A parent of `*`, whose outcome is `Item`. */
export type OfEach<Facts, Item> = {
  value: ListOrRecord<Exclude<Facts, 'indexes'>, ValueOf<Item>> | Instead<Facts, never>;
  certain: IsCertain<AsParent<Facts>>;
};

/** In a list an index says nothing of a position, as an item that does not come out leaves no hole. */
type Beside<All, Children> = All extends unknown[] ? All : Named<Children, CertainKeys<Children>> & All;

/** A parent of both. */
export type OfBoth<Facts, Item, Children> = {
  value:
    | Beside<
        ListOrRecord<
          keyof Children extends Index ? Exclude<Facts, 'indexes'> : Facts | 'names',
          ValueOf<Item | Children[keyof Children]>
        >,
        Children
      >
    | Instead<Facts, Needed<Facts, Children>>;
  certain: ParentIsCertain<Facts, Needed<Facts, Children>>;
};
