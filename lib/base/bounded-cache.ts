/** A key of this many characters weighs as much as one more entry. */
const CHARACTERS_PER_ENTRY = 64;

/** A map that forgets its oldest entries when together they weigh too much. A short key's entry weighs 1. */
export class BoundedCache<K, V> {
  private readonly entries = new Map<K, { value: V; weight: number }>();
  private weight = 0;

  constructor(private readonly capacity: number) {}

  obtain(key: K, create: (key: K) => V): V {
    const known = this.entries.get(key);
    if (known !== undefined) return known.value;
    const value = create(key);
    this.entries.set(key, { value, weight: 0 });
    this.weigh(key, 1);
    return value;
  }

  /** Says what an entry's value weighs now. */
  weigh(key: K, valueWeight: number): void {
    const entry = this.entries.get(key);
    const weight =
      valueWeight + (typeof key === 'string' ? Math.floor(key.length / CHARACTERS_PER_ENTRY) : 0);
    if (entry === undefined || entry.weight === weight) return;
    this.weight += weight - entry.weight;
    entry.weight = weight;
    if (weight > this.capacity) this.forget(key);
    for (const oldest of this.entries.keys()) {
      if (this.weight <= this.capacity) break;
      this.forget(oldest);
    }
  }

  private forget(key: K): void {
    this.weight -= this.entries.get(key)?.weight ?? 0;
    this.entries.delete(key);
  }
}
