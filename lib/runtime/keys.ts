import { withRow, type Rows } from '../base/path.js';
import { isRecord, setOwn, type Fields } from '../base/values.js';
import { toCheck } from '../plan/check.js';
import type { PlanNode } from '../plan/node.js';
import { distinctRule } from '../rules/collection/distinct.js';
import { unknownRule } from '../rules/logic/engine.js';
import type { Visit } from './any-of.js';
import { FieldContext } from './context.js';
import { Refusal } from './limits.js';
import { normalise } from './normalise.js';
import type { Run } from './run.js';

/** Checks at `most` so many of an object's keys, each at its own path, and gives the new names of those that are converted. */
export function checkKeys(
  run: Run,
  parent: PlanNode,
  value: Fields,
  rows: Rows,
  most: number,
  visit: Visit,
): Map<string, string> | undefined {
  const node = parent.keys as PlanNode;
  const { field } = node;
  const keys = Object.keys(value);
  // A key is counted with its value.
  if (keys.length > run.tally.left) throw new Refusal(run, 'items', field, rows.concat(keys[0]));
  const renamed = field.trim || field.conversions.length > 0 ? new Map<string, string>() : undefined;
  const taken = new Set<string>();
  for (let index = 0; index < keys.length && index < most && !run.isOver; index++) {
    const key = keys[index];
    const at = withRow(rows, key);
    visit(run, node, key, at);
    const name = renamed && normalise(run, field, key, at);
    if (typeof name !== 'string') continue;
    renamed?.set(key, name);
    // One of two values would be lost, or a value would come out under a name whose rules it has not met.
    const isRepeated = taken.size === taken.add(name).size;
    if (isRepeated || (name !== key && parent.children.some((child) => child.key === name))) {
      const check = toCheck(isRepeated ? distinctRule : unknownRule, [], undefined);
      run.record(check, new FieldContext(run, field, name, at), field.segments);
    }
  }
  return renamed;
}

export function withKeys(output: unknown, renamed: ReadonlyMap<string, string>): unknown {
  if (!isRecord(output)) return output;
  const copy: Fields = {};
  for (const key of Object.keys(output)) setOwn(copy, renamed.get(key) ?? key, output[key]);
  return copy;
}
