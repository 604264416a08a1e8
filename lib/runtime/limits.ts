import type { Rows } from '../base/path.js';
import { isContainer } from '../base/values.js';
import type { Field } from '../plan/node.js';
import type { Run } from './run.js';
import { deepestOf } from './settings.js';

/** Thrown to end a walk at once. It is no `Error`, since it never leaves the engine and needs no stack. */
export class Refusal {
  constructor(
    readonly run: Run,
    readonly limit: 'depth' | 'items',
    readonly field: Field,
    readonly rows: Rows,
    readonly max = limit === 'depth' ? deepestOf(run.settings) : run.settings.limits.items,
  ) {}
}

export function spend(run: Run, count: number, field: Field, rows: Rows): void {
  if ((run.tally.left -= count) < 0) throw new Refusal(run, 'items', field, rows);
}

/**
 * How many values a value holds: `Infinity` if more than `most`, and -1 if it is more than `levels` containers
 * deep. The search is depth first, so a cycle ends it after a few steps.
 */
export function countValues(value: unknown, levels: number, most: number): number {
  if (!isContainer(value)) return 0;
  const containers = [value];
  const depths = [1];
  let count = 0;
  for (let container = containers.pop(); container !== undefined; container = containers.pop()) {
    const depth = depths.pop() as number;
    if (depth > levels) return -1;
    const items: unknown[] = Array.isArray(container) ? container : Object.values(container);
    if ((count += items.length) > most) return Infinity;
    for (const item of items) {
      if (!isContainer(item)) continue;
      containers.push(item);
      depths.push(depth + 1);
    }
  }
  return count;
}

/** Holds a value that comes out whole to the limits. `depth` is the length of its path. */
export function inspect(run: Run, value: unknown, depth: number, field: Field, rows: Rows): void {
  const max = run.settings.limits.depth;
  const count = countValues(value, max - run.depth - depth, run.tally.left);
  if (count < 0) throw new Refusal(run, 'depth', field, rows, max);
  if (count > 0) spend(run, count, field, rows);
}
