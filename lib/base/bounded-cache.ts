/** A map that forgets its oldest entry when it is full. */
export class BoundedCache<K, V> {
  private readonly entries = new Map<K, V>();

  constructor(private readonly capacity: number) {}

  obtain(key: K, create: (key: K) => V): V {
    let value = this.entries.get(key);
    if (value === undefined) {
      value = create(key);
      if (this.entries.size >= this.capacity) this.entries.delete(this.entries.keys().next().value as K);
      this.entries.set(key, value);
    }
    return value;
  }
}
