// A `Set` of 100,000 texts is rebuilt some fifteen times as it grows and misses the cache on every entry. So
// the keys first go through a flat table of hashes, and only those that share a hash reach a `Set`.

/** Unknown to a client, who could otherwise send keys that all want the same place. */
const SEED = (Math.random() * 2 ** 32) | 0;

const FEW = 32;

function hashOf(key: unknown): number {
  let hash = SEED;
  if (typeof key === 'number' && (key | 0) === key) hash ^= key;
  else if (typeof key === 'string' || typeof key === 'number') {
    const text = `${key}`;
    for (let index = 0; index < text.length; index++) {
      hash = Math.imul(hash ^ text.charCodeAt(index), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  // Zero marks an empty place.
  return Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35) | 1;
}

function sharedHashes(values: readonly unknown[], keyOf: (value: unknown) => unknown): Set<number> {
  const shift = Math.clz32(values.length * 1.5);
  const table = new Int32Array(2 ** (32 - shift));
  const shared = new Set<number>();
  for (let index = 0; index < values.length; index++) {
    const key = keyOf(values[index]);
    if (key === undefined) continue;
    const hash = hashOf(key);
    let place = hash >>> shift;
    while (table[place] !== 0 && table[place] !== hash) place = (place + 1) & (table.length - 1);
    if (table[place] === hash) shared.add(hash);
    table[place] = hash;
  }
  return shared;
}

/** The keys that more than one value has. A value whose key is `undefined` repeats nothing. */
export function repeatedKeys(values: readonly unknown[], keyOf: (value: unknown) => unknown): Set<unknown> {
  const shared = values.length > FEW ? sharedHashes(values, keyOf) : undefined;
  const seen = new Set<unknown>();
  const repeated = new Set<unknown>();
  if (shared?.size === 0) return repeated;
  for (const value of values) {
    const key = keyOf(value);
    if (key === undefined || shared?.has(hashOf(key)) === false) continue;
    if (seen.size === seen.add(key).size) repeated.add(key);
  }
  return repeated;
}
