import type { Slot } from '../definition/rule.js';
import type { builtInRules } from '../rules/index.js';
import type { Flat } from './cost.js';
import type { Squash } from './syntax.js';

/**
 * The custom rules that strings may name, each with the type of the values it lets out (`unknown` if it
 * does not say). To have its parameters checked too, write `{ gives: number; takes: ['count'] }`.
 *
 * @example
 * declare module 'nestjs-rulebase/core' {
 *   interface CustomRules { sku: string }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by module augmentation
export interface CustomRules {}

/** The name, parameters and effect on the type of each built-in rule, as a union. */
export type BuiltInEntry = NonNullable<(typeof builtInRules)[number]['types']>;

type BySpelling = Flat<{
  [Entry in BuiltInEntry as Squash<Entry['name'] | Entry['aliases'][number]>]: Entry;
}>;

export interface CustomEntry<Output, Takes> {
  output: Output;
  takes: Takes;
}

type CustomTable = Flat<{
  [Name in keyof CustomRules as Squash<Name>]: CustomRules[Name] extends { takes: readonly Slot[] } & {
    takes: infer Takes;
    gives?: infer Output;
  }
    ? CustomEntry<Output, Takes>
    : CustomEntry<CustomRules[Name], ['text*']>;
}>;

/** The built-in rules by their usual spelling, which need not be squashed. */
type Unshadowed = Flat<{
  [
    Entry in BuiltInEntry as keyof CustomRules extends never ? Entry['name'] : UnlessCustom<Entry['name']>
  ]: Entry;
}>;

/** What a rule string may name, in the usual spelling. */
export type RuleName = BuiltInEntry['name'] | (keyof CustomRules & string);

type UnlessCustom<Name extends string> = Squash<Name> extends keyof CustomTable ? never : Name;

/** Those of these names that a built-in rule has too, and of which `CustomRules` says nothing. */
export type Shadowing<Names extends string> = Names extends unknown
  ? Exclude<Extract<Squash<Names>, keyof BySpelling>, keyof CustomTable>
  : never;

/** The entry of a rule in any spelling, or `undefined`. A custom rule goes before a built-in one. */
export type EntryNamed<Name extends string> = Name extends keyof Unshadowed
  ? Unshadowed[Name]
  : Name extends ''
    ? undefined
    : Squash<Name> extends infer Key
      ? Key extends keyof CustomTable
        ? CustomTable[Key]
        : Key extends keyof BySpelling
          ? BySpelling[Key]
          : undefined
      : never;
