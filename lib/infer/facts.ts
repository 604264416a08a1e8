import type { PARTS, RuleObject } from '../definition/rule-set.js';
import type { Flat, Remembered } from './cost.js';
import type { IfSent, Shaped, Transformed } from './marks.js';
import type { Callable } from './nested.js';
import type { Generalised } from './params.js';
import type { EachParam, IsOpen, ItemTokens, Squash, Tokens, Trim } from './syntax.js';
import type { BuiltInEntry, CustomEntry, EntryNamed } from './table.js';

// What a field's rules say about its type is a union of facts: a rule's `gives` and `presence`, the
// wrappers below, and a few more words. A union forgets order and parameters, so most fields share their
// facts with many others and the type checker works out their type once.
//
// `opaque`  a rule is only known at run time, so nothing is certain
// `picky`   a rule may refuse a blank string
// `names`   a rule names keys that a list cannot have
// `indexes` a rule names keys that a list can have
// `anyKeys` the `arrays` option lets an object stand for a list
// `noBlank` the `blank` option lets no blank string skip a rule
// `split`   it may be a list by `split` alone, to which `null` is absence
// `blank`   its default is blank text
// `holds`, `nests`, `changes`: it has `HasFields`, a shape or a variant, a transform; a word is quicker to look for
// `unset`   the rule set may not have this field at all
// `sent`    the type is that of what a client sends
// `recased` a rule changes the case of its text
// `confirmed:other` names the field that confirms it

export type At<Mark, Key> = Mark[Key & keyof Mark];

export type Lacks<Facts, Words> = Extract<Words, Facts> extends never ? true : false;

/** The value is one of these; beside `array`, each item is. */
export interface Members<Member> {
  readonly '~members': Member;
}

/** A rule vouches for this type. */
export interface Vouched<Output> {
  readonly '~vouched': Output;
}

/** The value has these fields, besides those that the rule set names. */
export interface HasFields<Rules> {
  readonly '~fields': Rules;
}

/** The `rules` option has rules of its own under these built-in names, which are squashed. */
export interface Replaced<Names> {
  readonly '~replaced': Names;
}

type InRow = '*' | `*.${string}` | `${string}.*` | `${string}.*.${string}`;

export type PartialRules<Rules> = {
  [Path in keyof Rules]: Path extends InRow ? Rules[Path] : RuleObject<'', Flat<IfSent<Rules[Path]>>>;
} & {};

type WaivedFact<Fact> =
  Fact extends HasFields<infer Rules> ? HasFields<PartialRules<Rules>> : Exclude<Fact, 'default'>;

type Waived<Variant, Known> = Variant extends [infer Facts]
  ? [Known | 'sometimes' | WaivedFact<Facts>]
  : never;

type Vouch<Output> = unknown extends Output ? never : Vouched<Output>;

/** Their casts outrank others that give the same type, so `gives` alone does not tell enough. */
type Ranked = 'date_format' | 'decimal';

type Lenient =
  'present' | 'string' | 'max' | 'bail' | 'trim' | 'to_lower' | 'to_upper' | 'normalize' | 'parse_json';

/** The rules whose own name is a fact. */
type Named = 'split' | 'parse_json' | 'confirmed' | 'object_id' | 'iso_datetime' | 'prohibited';

type EntryFacts<Entry extends BuiltInEntry> =
  | (Entry['name'] extends Ranked ? Entry['name'] : NonNullable<Entry['gives']>)
  | NonNullable<Entry['presence']>
  | (Entry['name'] & Named)
  | (Entry['name'] extends 'to_lower' | 'to_upper' ? 'recased' : never)
  | (Entry['name'] extends Lenient ? never : 'picky');

type NameFacts<Name extends string> =
  EntryNamed<Name> extends infer Entry
    ? Entry extends CustomEntry<infer Output, unknown>
      ? 'picky' | Vouch<Output>
      : Entry extends BuiltInEntry
        ? EntryFacts<Entry>
        : Trim<Name> extends ''
          ? never
          : IsOpen<Name> extends true
            ? 'opaque'
            : 'picky' | Vouched<unknown> // a custom rule that has not said what it gives
    : never;

/** A blank default is like a blank that was sent, which not every field lets out. */
type DefaultFacts<Text> = Text extends ` ${infer Rest}`
  ? DefaultFacts<Rest>
  : Text extends ''
    ? 'present' | 'blank'
    : 'default';

type ParamFacts<Known, Text> = 'default' extends Known
  ? DefaultFacts<Text>
  : 'member' extends Known
    ? Known | Members<EachParam<Text>>
    : Lacks<Known, 'array' | 'keyed' | 'confirmed'> extends true
      ? Known
      : 'confirmed' extends Known
        ? 'picky' | `confirmed:${Text & string}`
        : Known | (EachParam<Text> extends `${bigint}` ? 'indexes' : 'names');

type TokenFacts<Token> = Token extends `${infer Name}:${infer Text}`
  ? ParamFacts<NameFacts<Name>, Text>
  : NameFacts<Token & string>;

type EachToken<Token> = Token extends string ? Remembered<TokenFacts<Token>> : never;

type NameOf<Token> = Token extends `${infer Name}:${string}` ? Name : Token & string;

type UnlessReplaced<Token, Names> = Token extends string
  ? Squash<NameOf<Token>> extends Names
    ? 'picky' | Vouched<unknown>
    : TokenFacts<Token>
  : never;

type AnyReplaced = Replaced<unknown>;

type TokensFacts<Token, Known> = [Known] extends [string]
  ? EachToken<Token>
  : UnlessReplaced<Token, Extract<Known, AnyReplaced>['~replaced']>;

export type TextFacts<Text, Known = never> = TokensFacts<Tokens<Text>, Known>;

export type FieldsOf<Facts> = Facts extends HasFields<infer Rules> ? Rules : never;

export type RulesAt<Rules, Path> = [Path] extends [never] ? [] : Rules[Path & keyof Rules];

/** Two rule sets that both apply. */
export type Both<A, B> = {
  [Path in keyof A | keyof B]: [RulesAt<A, Path & keyof A>, RulesAt<B, Path & keyof B>];
};

/** The rules of a plain list. Unlike a mapped type, it is one type for all lists of such items. */
export interface Items<Rules> {
  '*': Rules;
}

type WithFields<Known, Rules> = 'holds' extends Known
  ? Exclude<Known, HasFields<unknown>> | HasFields<Both<FieldsOf<Known>, Rules>>
  : Known | 'holds' | HasFields<Rules>;

export type AnyTransform = Transformed<unknown, unknown>;

/** The first transform is given the field's value, and the last one makes its output. */
type WithTransform<Known, Mark> = 'changes' extends Known
  ? | Exclude<Known, AnyTransform>
    | Transformed<At<Extract<Known, AnyTransform>, '~input'>, At<Mark, '~output'>>
  : Known | 'changes' | Mark;

// A mark is told by its keys, as comparing it with each kind would make the compiler read all that it holds.
type MarkFacts<Mark, Known, Key = keyof Mark> = '~shape' extends Key
  ? Known | 'nests' | Mark
  : '~each' extends Key
    ? WithFields<Known, Items<At<Mark, '~each'>>>
    : '~tag' extends Key
      ? Known | 'nests' | Mark
      : '~output' extends Key
        ? WithTransform<Known, Mark>
        : '~keys' extends Key
          ? WithFields<Known, Items<[]>> | 'names' | Mark
          : Known | ('~alternatives' extends Key ? Mark : Vouch<Mark>);

type BuilderVariants<Text, Output, Known> = string extends keyof Output
  ? [Known | TextFacts<Text, Known> | ([Output] extends [never] ? never : Vouch<Output>)]
  : '~choice' extends keyof Output
    ? Variants<Output['~choice'], Known>
    : '~ifSent' extends keyof Output
      ? Waived<Variants<Output['~ifSent'], Extract<Known, AnyReplaced>>, Known>
      : Text extends ''
        ? ['picky' | MarkFacts<Output, Known>]
        : [
            | Known
            | TextFacts<Text, Known>
            | ('member' extends TextFacts<Text> ? Members<Output> : Vouch<Output>),
          ];

type Definition = { readonly name: string; readonly message: unknown } & (
  { readonly passes?: Callable } | { readonly passesAll?: Callable }
);

type DefinitionFacts<Rule> = Rule extends { cast(...args: never[]): infer Output }
  ? Vouched<Awaited<Output>>
  : Rule extends { readonly name: infer Name extends string }
    ? EntryNamed<Name> extends CustomEntry<infer Output, unknown>
      ? Vouch<Output>
      : never
    : never;

type ItemVariants<Item, Known> = Item extends string
  ? [Known | TokensFacts<ItemTokens<Generalised<Item>>, Known>]
  : Variants<Item, Known>;

type WithItem<Found, Item> = Found extends [infer Known] ? ItemVariants<Item, Known> : never;

type LongListVariants<Items, Found> = Items extends readonly [infer First, ...infer Rest]
  ? LongListVariants<Rest, WithItem<Found, First>>
  : Items extends readonly never[]
    ? Found
    : ['opaque'];

/** Taking a tuple apart is dear to the compiler, and most have two items. */
type ListVariants<Items extends readonly unknown[], Known> = `${Items['length']}` extends '2'
  ? WithItem<ItemVariants<Items[0], Known>, Items[1]>
  : LongListVariants<Items, [Known]>;

/**
 * The facts of a field's rules, in a tuple of one. Rules that may be one thing or another
 * (`admin ? 'required' : 'nullable'`) give a union of such tuples.
 */
export type Variants<Rules, Known = never> = Rules extends string
  ? [Known | TextFacts<Rules, Known>]
  : Rules extends readonly unknown[]
    ? ListVariants<Rules, Known>
    : Rules extends { [PARTS]: unknown }
      ? Rules extends RuleObject<infer Text, infer Output>
        ? BuilderVariants<Text, Output, Known>
        : ['opaque']
      : Rules extends RegExp
        ? [Known | NameFacts<'regex'>]
        : Rules extends Callable
          ? [Known | 'picky']
          : Rules extends new (...args: never[]) => infer Instance
            ? [
                | Known
                | 'picky'
                | ('passes' | 'passesAll' extends Exclude<'passes' | 'passesAll', keyof Instance>
                    ? 'nests' | Shaped<Rules>
                    : DefinitionFacts<Instance>),
              ]
            : Rules extends undefined | void
              ? [Known | 'unset']
              : Rules extends Definition
                ? [Known | 'picky' | DefinitionFacts<Rules>]
                : [WithFields<Known, Rules>];
