import type { FieldRules, RuleObject } from '../definition/rule-set.js';
import type { Flat } from './cost.js';
import type { Shaped } from './marks.js';

// What `Rule.shape` and `Rule.variant` are given, and how the objects that they describe are put together.

/** Any function. Returning `void`, it fits one without the compiler asking what that returns. */
export type Callable = (...args: never[]) => void;

/** Any class. Whether it has rules is only known at run time. */
export type DtoClass = abstract new (...args: never[]) => object;

export type Called<Source> = Source extends () => infer Returned ? Returned : Source;

type AsShape<Source> = RuleObject<'', Flat<Shaped<Source>>>;

/** A function that takes nothing names a rule set or a DTO. */
export type AsOption<Rules> = Rules extends Callable
  ? Parameters<Rules> extends []
    ? AsShape<Rules>
    : Rules
  : Rules;

/** A field's rules, with `Rule.shape` around each rule set and each function that takes nothing. */
export type WithShapes<Rules> = Rules extends readonly unknown[]
  ? { readonly [Index in keyof Rules]: AsOption<Rules[Index]> }
  : Rules extends FieldRules
    ? AsOption<Rules>
    : AsShape<Rules>;

/** What is each of these types, which come in tuples of one so that unions stay whole. */
export type Intersected<Boxed> = (
  Boxed extends [infer Type] ? (boxed: { type: Type }) => void : never
) extends (boxed: infer Every) => void
  ? Every['type' & keyof Every]
  : never;

/** The member of a declared type that is spelt as this text, as an enum's is. */
type MemberSpelt<Declared, Text> = Declared extends string
  ? `${Declared}` extends Text
    ? Declared
    : never
  : never;

type TagValue<Declared, Key, Text = `${Key & (string | number)}`> = [MemberSpelt<Declared, Text>] extends [
  never,
]
  ? Key extends string
    ? Key
    : Text
  : MemberSpelt<Declared, Text>;

type Marker<Data, Tag, Key> = { [Name in Tag & string]: TagValue<Data[Tag & keyof Data], Key> };

/** An option's data with its tag. A DTO stays its class, and needs no more if it declares just this tag. */
export type WithTag<Data, Tag, Key, IsInstance> = string extends Tag
  ? Data
  : IsInstance extends true
    ? Data extends Marker<Data, Tag, Key>
      ? Data
      : Data & Flat<Marker<Data, Tag, Key>>
    : Flat<Marker<Data, Tag, Key> & Omit<Data, Tag & string>>;
