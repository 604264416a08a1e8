import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { seeded } from '../seed.js';
import { fuzz } from './fuzz.js';
import type { Meter } from './meters.js';

it('finds no exception in the parsers, and no steps that grow faster than the input', () => {
  // A process of its own, since steps are counted only in code that is loaded afterwards.
  const options = ['--steps', '--seed', `${seeded(19)}`, '--runs', '12'];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', 'tsx', 'test/fuzz/run.ts', ...options],
    { encoding: 'utf8' },
  );
  expect(stderr).not.toContain('FAULT');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^form, kept flat: \d{4,} steps$/m);
});

it('reports a parser that throws, and one whose work is quadratic', async () => {
  let steps = 0;
  const meter: Meter = {
    unit: 'steps',
    lengths: [100, 800],
    floor: 0,
    batch: Infinity,
    measure: async (work) => ((steps = 0), await work(), steps),
  };
  const faultsOf = async (work: (text: string) => unknown) => {
    const target = {
      name: 'toy',
      samples: ['a=1'],
      tokens: ['&'],
      prepare: (text: string) => () => work(text),
    };
    return (await fuzz(target, meter, 1, 5)).faults.join();
  };
  expect(await faultsOf((text) => (steps += text.length))).toBe('');
  expect(await faultsOf((text) => (steps += text.length ** 2))).toContain('times as much');
  expect(await faultsOf((text) => JSON.parse(text))).toContain('throws');
});
