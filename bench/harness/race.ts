import assert from 'node:assert/strict';
import type { Case } from './case.js';
import type { Subject } from './subject.js';

/** Each subject's cost in each round. */
export type Samples = Record<string, number[]>;

/** A library that stops at its first fault must name one of those that the others name. */
function assertSame(actual: unknown, expected: unknown): void {
  const { first } = (actual ?? {}) as { first?: string };
  const { failed } = (expected ?? {}) as { failed?: string[] };
  if (first === undefined || !failed?.includes(first)) assert.deepEqual(actual, expected);
}

async function assertAgreement(id: string, subjects: [string, Subject][]): Promise<void> {
  const answers = await Promise.all(subjects.map(([, subject]) => subject.answers()));
  subjects.forEach(([name], index) => {
    const [actual, expected] = [[answers[index]].flat(), [answers[0]].flat()];
    try {
      assert.equal(actual.length, expected.length);
      expected.forEach((answer, input) => assertSame(actual[input], answer));
    } catch (cause) {
      throw new Error(`${id}: ${name} and ${subjects[0][0]} give different answers.`, { cause });
    }
  });
}

/** Checks that the subjects agree, then lets one work at a time, so that a slow spell falls on all alike. With no rounds, nothing is timed. */
export async function race(benchmark: Case, names: string[], rounds: number): Promise<Samples> {
  const { warmUp = 400, roundLength = 80, maxRounds = Infinity, repeats = 1 } = benchmark;
  const starts = Array.from({ length: Math.max(1, Math.min(benchmark.copies ?? 1, rounds)) }, (_, copy) =>
    names.map(async (name): Promise<[string, Subject]> => [name, await benchmark.subjects[name](copy)]),
  );
  try {
    const copies = await Promise.all(starts.map((copy) => Promise.all(copy)));
    await assertAgreement(benchmark.id, copies[0]);
    if (rounds === 0) return {};
    if (warmUp > 0) for (const [, subject] of copies.flat()) await subject.sample(warmUp);

    const samples: Samples = Object.fromEntries(names.map((name) => [name, []]));
    for (let round = 0; round < Math.min(rounds * repeats, maxRounds); round++) {
      const subjects = copies[round % copies.length];
      for (const [name, subject] of subjects) samples[name].push(await subject.sample(roundLength));
      subjects.reverse();
    }
    return samples;
  } finally {
    await Promise.allSettled(starts.flat().map(async (start) => (await start)[1].close?.()));
  }
}
