import { placeOf, type Rows } from '../base/path.js';
import { isContainer } from '../base/values.js';
import type { Check, Field, PlanNode } from '../plan/node.js';
import { backlogOf } from './backlog.js';
import { FieldContext } from './context.js';
import { spend } from './limits.js';
import type { Run } from './run.js';

export type Visit = (run: Run, node: PlanNode, value: unknown, rows: Rows) => unknown;

/** One alternative, with the run that it was tried in. */
interface Attempt {
  readonly fork: Run;
  readonly index: number;
}

export function fitsNone(
  run: Run,
  field: Field,
  check: Check,
  value: unknown,
  rows: Rows,
  order?: number,
): void {
  run.record(check, new FieldContext(run, field, value, rows), field.segments, undefined, order);
}

function visitIn(run: Run, fork: Run, option: PlanNode, value: unknown, rows: Rows, visit: Visit): unknown {
  const { late } = fork;
  fork.left = run.left;
  const output = visit(fork, option, value, rows);
  run.left = fork.left;
  if (fork.failures === undefined) run.late += fork.late - late;
  return output;
}

const FREE_RETRIES = 64;
const RETRY_COST = 500;

/**
 * Options that hold each other try the same value twice as often for each level above it. That may mean planning
 * it anew each time, so it is counted as many values, and meets `limits.items` in a moment and not in minutes.
 */
function countRetry(run: Run, field: Field, value: object, rows: Rows): void {
  const tries = run.memo(countRetry, () => new Map<object, { rows: Rows; count: number }>());
  const last = tries.get(value);
  // Input that is not JSON may have one object in many rows.
  const count = last?.rows.every((row, index) => row === rows[index]) ? last.count + 1 : 1;
  tries.set(value, { rows, count });
  if (count > FREE_RETRIES) spend(run, RETRY_COST, field, rows);
}

/**
 * Tries the alternatives in order, and gives the output of the first that passes. A choice that had to wait
 * is remembered for the second walk; any other is made again there.
 */
export function tryOptions(
  run: Run,
  field: Field,
  check: Check,
  value: unknown,
  rows: Rows,
  visit: Visit,
): unknown {
  const options = check.options ?? [];
  const key = (): string => `${field.choices.indexOf(check)}${placeOf(field.segments, rows)}`;
  const chosen = run.replaying ? (run.settled?.get(key()) as Attempt | undefined) : undefined;
  if (chosen !== undefined) {
    chosen.fork.replaying = true;
    const output = visitIn(run, chosen.fork, options[chosen.index], value, rows, visit);
    // Only a transform can still fail.
    if (chosen.fork.failures === undefined) return output;
    fitsNone(run, field, check, value, rows);
    return undefined;
  }
  if (run.isTrial && isContainer(value)) countRetry(run, field, value, rows);
  const waiting = run.backlog?.size;
  const undecided: Attempt[] = [];
  for (let index = 0; index < options.length; index++) {
    const fork = run.fork();
    const before = run.backlog?.size;
    const output = visitIn(run, fork, options[index], value, rows, visit);
    if (fork.failures !== undefined) continue;
    const isSure = run.backlog?.size === before;
    if (isSure && undecided.length === 0) {
      if (before !== waiting || fork.settled !== undefined) run.settle(key(), { fork, index });
      return output;
    }
    undecided.push({ fork, index });
    if (isSure) break;
  }
  const order = run.clock++;
  const conclude = (): void => {
    const winner = undecided.find(({ fork }) => fork.failures === undefined);
    if (winner !== undefined) run.settle(key(), winner);
    else fitsNone(run, field, check, value, rows, order);
  };
  if (undecided.length === 0) conclude();
  else {
    run.late++;
    backlogOf(run).conclude(conclude);
  }
  return undefined;
}
