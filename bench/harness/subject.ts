import { GCProfiler, getHeapStatistics } from 'node:v8';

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

/** The last results stay alive, as those of the requests that an app is still handling do. */
const KEPT = 16;

/** The processor time that this process has used. */
export function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** `--cpu` sets this, for a machine that is busy with other work. Waiting for a server then counts for nothing. */
const clock = process.env.BENCH_CLOCK === 'cpu' ? cpuMilliseconds : (): number => performance.now();

/** Samples the nanoseconds that `operation` takes, cycling through the pool. */
export function timer<T>(pool: readonly T[], operation: (input: T) => unknown): Subject['sample'] {
  const results = new Array<unknown>(KEPT).fill(undefined);
  let slot = 0;
  let next = 0;
  let batch = 1;
  let isAsync: boolean | undefined;

  const runSync = (): void => {
    for (let count = batch, index = next; count > 0; count--) {
      results[(slot = (slot + 1) % KEPT)] = operation(pool[index]);
      if (++index === pool.length) index = 0;
    }
  };
  const runAsync = async (): Promise<void> => {
    for (let count = 0; count < batch; count++)
      results[(slot = (slot + 1) % KEPT)] = await operation(pool[(next + count) % pool.length]);
  };

  return async (milliseconds) => {
    if (isAsync === undefined) {
      const first = operation(pool[0]);
      isAsync = first instanceof Promise;
      await first;
    }
    const start = clock();
    let now = start;
    let operations = 0;
    while (now - start < milliseconds) {
      const before = now;
      if (isAsync) await runAsync();
      else runSync();
      now = clock();
      operations += batch;
      next = (next + batch) % pool.length;
      // Batches grow until reading the clock is lost in them.
      if (now - before < 2) batch *= 2;
    }
    sink.value = results;
    return ((now - start) * 1e6) / operations;
  };
}

/** The bytes on the heap after a full collection. Needs `--expose-gc`. */
export function liveBytes(): number {
  gc!();
  return process.memoryUsage().heapUsed;
}

/** The bytes that `operation` allocates for one input: what the heap gained, and what was collected meanwhile. */
export function allocation<T>(
  pool: readonly T[],
  operation: (input: T) => unknown,
  milliseconds: number,
): number {
  const collections = new GCProfiler();
  const end = performance.now() + milliseconds;
  let operations = 0;
  collections.start();
  const before = getHeapStatistics().used_heap_size;
  do {
    for (let index = 0; index < pool.length; index++) sink.value = operation(pool[index]);
    operations += pool.length;
  } while (performance.now() < end);
  let bytes = getHeapStatistics().used_heap_size - before;
  for (const { beforeGC, afterGC } of collections.stop().statistics)
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  return bytes / operations;
}
