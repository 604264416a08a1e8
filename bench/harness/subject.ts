/** One side of a comparison. */
export interface Subject {
  /** Its verdicts and outputs, which must equal those of the others before anything is timed. */
  answers(): Promise<unknown>;
  /** Works for about this long, and gives the cost of one operation. */
  sample(milliseconds: number): Promise<number>;
  close?(): Promise<void>;
}

/** Holds each result, so that the optimiser cannot drop the work that made it. */
export const sink: { value: unknown } = { value: undefined };

/** Samples the nanoseconds that `operation` takes, cycling through the pool. */
export function timer<T>(pool: readonly T[], operation: (input: T) => unknown): Subject['sample'] {
  let next = 0;
  let batch = 1;
  let isAsync: boolean | undefined;

  const runSync = (): void => {
    for (let count = batch, index = next; count > 0; count--) {
      sink.value = operation(pool[index]);
      if (++index === pool.length) index = 0;
    }
  };
  const runAsync = async (): Promise<void> => {
    for (let count = 0; count < batch; count++)
      sink.value = await operation(pool[(next + count) % pool.length]);
  };

  return async (milliseconds) => {
    if (isAsync === undefined) {
      const first = operation(pool[0]);
      isAsync = first instanceof Promise;
      await first;
    }
    const start = performance.now();
    let now = start;
    let operations = 0;
    while (now - start < milliseconds) {
      const before = now;
      if (isAsync) await runAsync();
      else runSync();
      now = performance.now();
      operations += batch;
      next = (next + batch) % pool.length;
      // Batches grow until reading the clock is lost in them.
      if (now - before < 2) batch *= 2;
    }
    return ((now - start) * 1e6) / operations;
  };
}

/** The bytes on the heap after a full collection. Needs `--expose-gc`. */
export function liveBytes(): number {
  gc!();
  return process.memoryUsage().heapUsed;
}
