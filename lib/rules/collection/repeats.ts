// A `Set` of 100,000 texts is rebuilt some fifteen times as it grows and misses the cache on every entry. So
// the keys first go through a flat table of hashes, and only those that share a hash reach a `Set`.

/** Unknown to a client, who could otherwise send keys that all want the same place. */
const SEED = (Math.random() * 2 ** 32) | 0;

const FEW = 32;

function mixed(hash: number): number {
  const half = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return Math.imul(half ^ (half >>> 13), 0xc2b2ae35);
}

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
  // Zero marks an empty place.
  return mixed(hash) | 1;
}

/** Serves all short lists, since making a table would take longer than filling it. */
const SMALL_TABLE = new Int32Array(4096);

function tableFor(count: number): { table: Int32Array; shift: number } {
  const shift = Math.clz32(count * 2);
  const size = 2 ** (32 - shift);
  return { table: size > SMALL_TABLE.length ? new Int32Array(size) : SMALL_TABLE.fill(0, 0, size), shift };
}

function sharedHashes(values: readonly unknown[], keyOf: (value: unknown) => unknown): Set<number> {
  const { table, shift } = tableFor(values.length);
  const mask = -1 >>> shift;
  const shared = new Set<number>();
  for (let index = 0; index < values.length; index++) {
    const key = keyOf(values[index]);
    if (key === undefined) continue;
    const hash = hashOf(key);
    let place = hash >>> shift;
    while (table[place] !== 0 && table[place] !== hash) place = (place + 1) & mask;
    if (table[place] === hash) shared.add(hash);
    table[place] = hash;
  }
  return shared;
}

/** True only for a list of different 32-bit integers other than 0, as most lists of ids are. */
export function areDifferentIds(values: readonly unknown[]): boolean {
  if (typeof values[0] !== 'number') return false;
  const { table, shift } = tableFor(values.length);
  const mask = -1 >>> shift;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value !== 'number' || (value | 0) !== value || value === 0) return false;
    let place = mixed(value ^ SEED) >>> shift;
    for (; table[place] !== 0; place = (place + 1) & mask) if (table[place] === value) return false;
    table[place] = value;
  }
  return true;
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
