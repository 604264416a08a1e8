import { setOwn, type Fields } from './values.js';

/** Shared by the ES-module and CommonJS copies of the package. */
const KEYS: unique symbol = Symbol.for('nestjs-rulebase.keys');

/**
 * Notes on a list what stood in the brackets that made it: nothing for `ids[]`, and the numbers for `qty[17]`.
 * Only the rules can say whether those are places in a list or ids.
 */
export function withBracketKeys<T>(list: T[], keys: readonly string[] | undefined): T[] {
  return keys === undefined ? list : Object.defineProperty(list, KEYS, { value: keys, configurable: true });
}

/** `undefined` for a list that no brackets made, such as the values of a name that was sent twice. */
export function bracketKeysOf(list: readonly unknown[]): readonly string[] | undefined {
  return (list as { [KEYS]?: readonly string[] })[KEYS];
}

/** Converts the items of a list, which keeps its brackets. */
export function mapItems<T>(list: readonly unknown[], convert: (item: unknown) => T): T[] {
  return withBracketKeys(
    list.map((item) => convert(item)),
    bracketKeysOf(list),
  );
}

/** The items under the numbers that they were sent with, unless they had none or some have come or gone since. */
export function byBracketKeys(list: readonly unknown[]): Fields | undefined {
  const keys = bracketKeysOf(list);
  if (keys?.length !== list.length) return undefined;
  const record: Fields = {};
  keys.forEach((key, index) => setOwn(record, key, list[index]));
  return record;
}
