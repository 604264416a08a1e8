import { damaged, randomFrom, stretched } from './inputs.js';
import type { Meter } from './meters.js';
import type { Target } from './targets.js';

/** The cost of a character may grow this much between the two lengths. Quadratic work makes it eight. */
const MOST_GROWTH = 3;

async function exceptionIn(target: Target, text: string) {
  const work = target.prepare(text);
  try {
    await work();
  } catch (error) {
    return `${target.name} throws on ${JSON.stringify(text.slice(0, 300))}: ${(error as Error).stack}`;
  }
}

/** Tries `runs` stretched inputs and 20 times as many damaged ones. It gives the faults, and the highest cost. */
export async function fuzz(target: Target, meter: Meter, seed: number, runs: number) {
  const random = randomFrom(seed, target.name);
  for (let run = 0; run < 20 * runs; run++) {
    const fault = await exceptionIn(target, damaged(target, random));
    if (fault) return { faults: [fault], highest: 0, costliest: '' };
  }
  const inputs = Array.from({ length: runs }, () => stretched(target, random));
  const result = { faults: [] as string[], highest: 0, costliest: '' };

  const costOf = async (batch: typeof inputs, length: number) => {
    const texts = batch.map((input) => input.at(length));
    const works = texts.map((text) => target.prepare(text));
    const cost = await meter.measure(async () => {
      for (const work of works) await work();
    });
    return { cost, each: cost / texts.reduce((sum, text) => sum + text.length, 0) };
  };
  const judge = async (batch: typeof inputs, retries = 2): Promise<void> => {
    const long = await costOf(batch, meter.lengths[1]);
    const short = long.cost < meter.floor ? long : await costOf(batch, meter.lengths[0]);
    const growth = long.each / short.each;
    if (growth <= MOST_GROWTH) {
      const highest = long.each * meter.lengths[1];
      if (highest > result.highest) Object.assign(result, { highest, costliest: batch[0].label });
    } else if (batch.length > 1) for (const input of batch) await judge([input]);
    // A garbage collection may have fallen into a reading of time.
    else if (retries > 0) await judge(batch, retries - 1);
    else
      result.faults.push(
        `${target.name} takes ${Math.round(long.cost)} ${meter.unit}, ${growth.toFixed(1)} times as much ` +
          `for each character of the longer input: ${batch[0].label}`,
      );
  };
  const size = Math.min(meter.batch, runs);
  for (let at = 0; at < runs; at += size) {
    await judge(inputs.slice(at, at + size)).catch((error: Error) =>
      result.faults.push(`${target.name} throws on a stretched input ${inputs[at].label}: ${error.stack}`),
    );
  }
  return result;
}
