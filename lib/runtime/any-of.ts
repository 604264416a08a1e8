import { formatPath, type Rows } from '../base/path.js';
import type { Check, Field, PlanNode } from '../plan/node.js';
import { backlogOf } from './backlog.js';
import { FieldContext } from './context.js';
import type { Run } from './run.js';

export type Visit = (run: Run, node: PlanNode, value: unknown, rows: Rows) => unknown;

/** The output of a walk whose answers are all in, from a second walk if the first could not know it. */
export function finalOutput(run: Run, output: unknown, walk: () => unknown): unknown {
  if (!run.late) return output;
  run.replaying = true;
  run.left = run.settings.limits.items;
  return walk();
}

/** Tries the alternatives in order, and gives the output of the first that passes. */
export function tryOptions(
  run: Run,
  field: Field,
  check: Check,
  value: unknown,
  rows: Rows,
  visit: Visit,
): unknown {
  if (run.replaying) return run.chosen?.get(formatPath(field.segments, rows));
  const undecided: { fork: Run; option: PlanNode; output: unknown }[] = [];
  for (const option of check.options ?? []) {
    const fork = run.fork();
    const waiting = run.backlog?.size;
    const output = visit(fork, option, value, rows);
    run.left = fork.left;
    if (fork.failures !== undefined) continue;
    undecided.push({ fork, option, output });
    if (run.backlog?.size === waiting) break;
    run.late = true;
  }
  const order = run.clock++;
  const conclude = (): unknown => {
    const winner = undecided.find(({ fork }) => fork.failures === undefined);
    if (winner === undefined)
      run.record(check, new FieldContext(run, field, value, rows), field.segments, undefined, order);
    return (
      winner && finalOutput(winner.fork, winner.output, () => visit(winner.fork, winner.option, value, rows))
    );
  };
  const remember = (output: unknown): unknown => {
    (run.chosen ??= new Map()).set(formatPath(field.segments, rows), output);
    return output;
  };
  if (!run.late) return remember(conclude());
  backlogOf(run).conclude(() => remember(conclude()));
  return undefined;
}
