import { Session } from 'node:inspector/promises';

export interface Meter {
  unit: string;
  /** The two lengths of input that are compared. */
  lengths: [number, number];
  /** A cost below this is too small to judge. */
  floor: number;
  /** How many inputs are measured together, since a reading may itself be slow. */
  batch: number;
  measure(work: () => Promise<void>): Promise<number>;
}

/** CPU time also sees what regular expressions and other built-in functions do. */
export const timeMeter: Meter = {
  unit: 'ms',
  lengths: [12_500, 100_000],
  floor: 30,
  batch: 1,
  async measure(work) {
    const start = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  },
};

/**
 * Counts each function call and each block of the code in `folder` that runs, which is the same on every machine.
 * It must be made before that code is loaded.
 */
export async function stepMeter(folder: URL): Promise<Meter> {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  const take = async () =>
    (await session.post('Profiler.takePreciseCoverage')).result
      .filter(({ url }) => url.startsWith(folder.href))
      .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
      .reduce((sum, { count }) => sum + count, 0);
  return {
    unit: 'steps',
    lengths: [2000, 16_000],
    floor: 50_000,
    batch: Infinity,
    async measure(work) {
      await take();
      await work();
      return take();
    },
  };
}
