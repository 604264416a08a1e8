import type { RuleObject } from '../definition/rule-set.js';
import type { Among, Several } from '../rules/builders/arguments.js';
import { callRule, type Argument } from '../rules/builders/text.js';
import { builtInRules } from '../rules/index.js';
import type { KindOf, WordsOf } from '../infer/params.js';
import type { BuiltInEntry } from '../infer/table.js';

type CamelCase<Name> = Name extends `${infer First}_${infer Rest}`
  ? `${First}${Capitalize<CamelCase<Rest>>}`
  : Name & string;

type ArgumentOf<Kind> = Kind extends 'number' | 'count'
  ? number | bigint | `${number}`
  : Kind extends 'field' | 'raw'
    ? string
    : Kind extends 'text'
      ? Argument
      : WordsOf<Kind>;

type Arguments<Slots> = Slots extends readonly [infer Slot, ...infer Later]
  ? Slot extends `${infer Kind}*`
    ? Several<ArgumentOf<Kind>>
    : Slot extends `${infer Kind}+`
      ? [Several<ArgumentOf<Kind>>[number], ...Several<ArgumentOf<Kind>>]
      : Slot extends `${string}?`
        ? [ArgumentOf<KindOf<Slot>>?, ...Arguments<Later>]
        : [ArgumentOf<Slot>, ...Arguments<Later>]
  : [];

/** Keys decide between a list and an object, so they stay in the type. */
type KeyedBuilder<Name extends string> = <const Keys extends Several<string | number>>(
  ...keys: Keys
) => RuleObject<[Among<Keys>] extends [never] ? Name : `${Name}:${Among<Keys> & (string | number)}`>;

/** A builder for each built-in rule, with the rule's parameters as its arguments. */
export type DerivedBuilders = {
  readonly [
    Entry in BuiltInEntry as CamelCase<Entry['name'] | Entry['aliases'][number]>
  ]: Entry['gives'] extends 'array' | 'keyed'
    ? KeyedBuilder<Entry['name']>
    : (...params: Arguments<Entry['takes']>) => RuleObject<Entry['name']>;
};

function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_match, letter: string) => letter.toUpperCase());
}

export function deriveBuilders(): DerivedBuilders {
  const builders: Record<string, unknown> = {};
  for (const { name, aliases = [] } of builtInRules) {
    const build = (...args: Several<Argument>): RuleObject => callRule(name, args);
    for (const spelling of [name, ...aliases]) builders[camelCase(spelling)] = build;
  }
  return builders as DerivedBuilders;
}
