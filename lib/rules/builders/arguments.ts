import type { RuleObject } from '../../definition/rule-set.js';

/** One value, or a list of them. */
export type OneOrMany<Value> = Value | (Iterable<Value> & object);

/** Values written one by one or as a list: `only('a', 'b')` or `only(['a', 'b'])`. */
export type Several<Value> = readonly OneOrMany<Value>[];

/** What a builder takes where the rule string has a number. */
export type NumberArgument = number | bigint | `${number}`;

/** The values that such arguments hold, as a union. */
export type Among<Values extends readonly unknown[]> = Unlisted<Values[number]>;

type Unlisted<Value> = Value extends Iterable<infer Item> & object ? Item : Value;

/** Keys decide between a list and an object, so they stay in the type. */
export type KeyedRule<Name extends string, Keys extends readonly unknown[]> = RuleObject<
  [Among<Keys>] extends [never] ? Name : `${Name}:${Among<Keys> & (string | number)}`
>;

export function flatten<Value>(values: Several<Value>): Value[] {
  const flat: Value[] = [];
  for (const value of values) {
    if (typeof value !== 'object' || value === null || !(Symbol.iterator in value)) flat.push(value as Value);
    else for (const item of value) flat.push(item);
  }
  return flat;
}
