import { EACH, type Rows } from '../base/path.js';
import { setOwn, type Fields } from '../base/values.js';
import { toCheck } from '../plan/check.js';
import type { PlanNode } from '../plan/node.js';
import { unknownRule } from '../rules/logic/engine.js';
import { FieldContext } from './context.js';
import { inspect, spend } from './limits.js';
import type { Run } from './run.js';

/** Refuses or copies the keys of `value` that have no rules. */
export function settleUnknown(run: Run, node: PlanNode, value: object, output: object, rows: Rows): void {
  if (run.call?.only !== undefined) return;
  const { field, known } = node;
  const keys = Object.keys(value).filter((key) => !known.has(key) && (value as Fields)[key] !== undefined);
  if (keys.length === 0) return;
  spend(run, keys.length, field, rows);
  const check = toCheck(unknownRule, [], undefined);
  const segments = [...field.segments, EACH] as const;
  for (const key of keys) {
    const item = (value as Fields)[key];
    if (run.settings.unknown === 'keep') {
      inspect(run, item, segments.length, field, rows);
      setOwn(output, key, item);
    } else if (!run.isFull) {
      run.record(check, new FieldContext(run, field, item, [...rows, key]), segments);
    }
  }
}
