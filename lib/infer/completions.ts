import type { RuleName } from './table.js';

// An editor offers the string literals that the compiler expects where the cursor is. It cannot tell us where in
// the string that is, so each completion is the whole string, with one unfinished rule finished.

/**
 * Says what is wrong, as the type that the compiler expected. It is no string literal, which an editor would
 * offer as a completion.
 */
export interface Mistake<Sentence> {
  readonly '~mistake': Sentence;
}

/** Stands among a string's problems where a rule is yet to be written. That is no mistake. */
export type Unwritten = '';

/** As `NoInfer`, behind which an editor finds no completions. */
export type Uninferred<Type> = [Type][Type extends unknown ? 0 : never];

type Longer<Start extends string> = Exclude<Extract<RuleName, `${Start}${string}`>, Start>;

/** The text with each name that the first unfinished rule may become. `Unfinished` has those that are wrong. */
export type Completions<
  Text,
  Unfinished,
  Before extends string = '',
> = Text extends `${infer First}|${infer Rest}`
  ? First extends Unfinished
    ? `${Before}${Longer<First>}|${Rest}`
    : Completions<Rest, Unfinished, `${Before}${First}|`>
  : Text extends Unfinished
    ? `${Before}${Longer<Text & string>}`
    : never;
