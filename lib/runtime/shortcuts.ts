import { withRow, type Rows } from '../base/path.js';
import type { PlanNode } from '../plan/node.js';
import type { Run, Sprint, Stop } from './run.js';

export function noteGivingUp({ shared, level }: Run, code: Sprint): void {
  if (code.stop !== undefined && level === undefined) shared.stop = code.stop;
  code.stop = undefined;
  shared.walksTrees ||= code.isRecursive;
}

/** Whether a sprint would only give up where another has. */
function isInVain({ shared, level }: Run, code: Sprint, { field }: PlanNode): boolean {
  if (code.isRecursive && shared.walksTrees) return true;
  const list = level === undefined ? shared.stop?.node.field.segments : undefined;
  return list !== undefined && field.segments.every((segment, index) => segment === list[index]);
}

/** The output of a value, if generated code can give it. `row` is one more row, which most code never needs. */
export function sprint(run: Run, node: PlanNode, value: unknown, rows: Rows, row?: Rows[number]): unknown {
  const code = value === undefined ? undefined : run.shortcuts?.sprintOf(node);
  if (code === undefined || isInVain(run, code, node)) return undefined;
  const output = code.attempt(
    value,
    run,
    row !== undefined && code.needsRun ? withRow(rows, row) : rows,
    node,
  );
  if (output === undefined) noteGivingUp(run, code);
  return output;
}

/** What a sprint has done of this list, if it gave up in it. */
export function takeStop(run: Run, node: PlanNode, list: unknown): Stop | undefined {
  if (run.shortcuts === undefined || run.level !== undefined) return undefined;
  const { stop } = run.shared;
  if (stop?.node !== node) return undefined;
  run.shared.stop = undefined;
  return stop.list === list ? stop : undefined;
}
