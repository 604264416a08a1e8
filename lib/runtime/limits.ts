import type { Rows } from '../base/path.js';
import { isContainer } from '../base/values.js';
import type { Field } from '../plan/node.js';
import type { Run } from './run.js';

/** Thrown to end a walk at once. It is no `Error`, since it never leaves the engine and needs no stack. */
export class Refusal {
  constructor(
    readonly limit: 'depth' | 'items',
    readonly field: Field,
    readonly rows: Rows,
    /** Where it is not the one in the options. */
    readonly max?: number,
  ) {}
}

export function spend(run: Run, count: number, field: Field, rows: Rows): void {
  if ((run.left -= count) < 0) throw new Refusal('items', field, rows);
}

/**
 * Holds a value that comes out whole to the limits. `depth` is the number of containers around it. The walk
 * is depth first, so a cycle meets the depth limit after a few steps.
 */
export function inspect(run: Run, value: unknown, depth: number, field: Field, rows: Rows): void {
  if (!isContainer(value)) return;
  const containers = [value];
  const depths = [depth];
  for (let container = containers.pop(); container !== undefined; container = containers.pop()) {
    const level = (depths.pop() as number) + 1;
    if (level > run.settings.limits.depth) throw new Refusal('depth', field, rows);
    const items: unknown[] = Array.isArray(container) ? container : Object.values(container);
    spend(run, items.length, field, rows);
    for (const item of items) {
      if (!isContainer(item)) continue;
      containers.push(item);
      depths.push(level);
    }
  }
}
