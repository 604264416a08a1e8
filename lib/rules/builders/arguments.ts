/** One value, or a list of them. */
export type OneOrMany<Value> = Value | (Iterable<Value> & object);

/** Values written one by one or as a list: `only('a', 'b')` or `only(['a', 'b'])`. */
export type Several<Value> = readonly OneOrMany<Value>[];

/** The values that such arguments hold, as a union. */
export type Among<Values extends readonly unknown[]> = Unlisted<Values[number]>;

type Unlisted<Value> = Value extends Iterable<infer Item> & object ? Item : Value;

export function flatten<Value>(values: Several<Value>): Value[] {
  const flat: Value[] = [];
  for (const value of values) {
    if (typeof value !== 'object' || value === null || !(Symbol.iterator in value)) flat.push(value as Value);
    else for (const item of value) flat.push(item);
  }
  return flat;
}
