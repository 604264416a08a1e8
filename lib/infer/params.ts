import type { IsOpen, Params, Tokens, Trim } from './syntax.js';
import type { EntryNamed } from './table.js';

/** A slot without its suffix. */
export type SlotKind<Slot> = Slot extends `${infer Kind}${'?' | '*' | '+'}` ? Kind : Slot;

/** The words of a slot such as `=a|b`. */
export type WordsOf<Kind> = Kind extends `=${infer Words}` ? Tokens<Words> : never;

type Fits<Kind, Text extends string> = Kind extends 'number'
  ? Text extends `${number}`
    ? true
    : false
  : Kind extends 'count'
    ? Text extends `-${string}`
      ? false
      : Text extends `${bigint}`
        ? true
        : Text extends `0${infer Rest}`
          ? Fits<Kind, Rest>
          : false
    : Kind extends 'field'
      ? Text extends ''
        ? false
        : true
      : Lowercase<Text> extends WordsOf<Kind>
        ? true
        : false;

type Describe<Kind> = Kind extends `=${infer Words}`
  ? `one of ${Words}`
  : Kind extends 'count'
    ? 'a whole number'
    : Kind extends 'number' | 'field'
      ? `a ${Kind}`
      : 'a value';

type Misfit<Kind, Text extends string> = Kind extends 'text'
  ? never
  : true extends Fits<Kind, Trim<Text> & string> | IsOpen<Text>
    ? never
    : `needs ${Describe<Kind>}, not '${Text}'`;

type Mismatch<Slots, Texts> = Slots extends readonly [infer Slot, ...infer Later]
  ? Texts extends [infer Text extends string, ...infer Rest extends string[]]
    ? Slot extends `${infer Kind}${'*' | '+'}`
      ? EachMisfit<Kind, Text | Rest[number]>
      : Misfit<SlotKind<Slot>, Text> | (string extends Text ? never : Mismatch<Later, Rest>)
    : Slot extends `${string}${'?' | '*'}`
      ? never
      : `needs ${Describe<SlotKind<Slot>>}`
  : Texts extends [infer Extra extends string, ...string[]]
    ? `has no use for '${Extra}'`
    : never;

type EachMisfit<Kind, Text> = Text extends string ? Misfit<Kind, Text> : never;

/** The text that fits a rule which takes only numbers. */
type Numbers<Slots> = Slots extends readonly ['number']
  ? `${number}`
  : Slots extends readonly ['number', 'number']
    ? `${number},${number}`
    : never;

type NumbersAfter<Names> = Names extends `${string}|${infer Rest}`
  ? NumbersAfter<Rest>
  : EntryNamed<Names & string> extends { takes: infer Slots }
    ? Numbers<Slots>
    : never;

/**
 * A pipe string with `${number}` for the limit at its end. Most strings differ in nothing else, and the
 * compiler then reads them all once.
 */
export type Generalised<Text> = Text extends `${infer Names}:${infer Rest}`
  ? Rest extends NumbersAfter<Names>
    ? `${Names}:${NumbersAfter<Names>}`
    : Text
  : Text;

/** What is wrong with the text after a rule's colon (`undefined` if it has none), or `never`. */
export type ParamProblem<Slots, Text> = Text extends undefined
  ? Mismatch<Slots, []>
  : Slots extends readonly ['raw' | 'text*' | 'text+']
    ? never
    : Mismatch<Slots, Params<Text>>;
