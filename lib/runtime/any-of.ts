import type { Rows } from '../base/path.js';
import { getOwn, isContainer, isRecord } from '../base/values.js';
import { neededBy, type Needed } from '../plan/needed.js';
import type { Check, Field, PlanNode } from '../plan/node.js';
import { backlogOf } from './backlog.js';
import { FieldContext } from './context.js';
import { spend } from './limits.js';
import { normalise } from './normalise.js';
import type { Run } from './run.js';

export type Visit = (run: Run, node: PlanNode, value: unknown, rows: Rows) => unknown;

/** One alternative, with the run that it was tried in. */
interface Attempt {
  readonly fork: Run;
  readonly index: number;
}

function fitsNone(run: Run, field: Field, check: Check, value: unknown, rows: Rows, order?: number): void {
  run.record(check, new FieldContext(run, field, value, rows), field.segments, undefined, order);
}

const neededOf = new WeakMap<PlanNode, readonly Needed[]>();

/** Whether an object lacks a field that the option needs, or has another text in it than the option lists. */
function isRuledOut(run: Run, option: PlanNode, value: unknown, rows: Rows): boolean {
  if (!isRecord(value) || run.call?.only !== undefined) return false;
  let needed = neededOf.get(option);
  if (needed === undefined) neededOf.set(option, (needed = neededBy(option)));
  return needed.some(({ key, field, texts }) => {
    const sent = getOwn(value, key);
    if (texts === undefined || typeof sent !== 'string') return sent === undefined;
    const seen = normalise(run, field, sent, rows);
    return typeof seen === 'string' && !texts.includes(seen);
  });
}

function visitIn(run: Run, fork: Run, option: PlanNode, value: unknown, rows: Rows, visit: Visit): unknown {
  const { late } = fork.tally;
  fork.tally.left = run.tally.left;
  const output = visit(fork, option, value, rows);
  run.tally.left = fork.tally.left;
  if (!fork.hasFailed) run.tally.late += fork.tally.late - late;
  return output;
}

function keyOf(run: Run, field: Field, check: Check, rows: Rows): string {
  return `${field.choices.indexOf(check)} ${run.placeOf(field.segments, rows)}`;
}

function tryEach(run: Run, field: Field, check: Check, value: unknown, rows: Rows, visit: Visit): unknown {
  const options = check.options ?? [];
  const waiting = run.backlog?.size;
  const undecided: Attempt[] = [];
  for (let index = 0; index < options.length; index++) {
    if (isRuledOut(run, options[index], value, rows)) continue;
    const fork = run.fork();
    const before = run.backlog?.size;
    const output = visitIn(run, fork, options[index], value, rows, visit);
    if (fork.hasFailed) continue;
    const isSure = run.backlog?.size === before;
    if (isSure && undecided.length === 0) {
      if (before !== waiting || fork.tally.settled !== undefined)
        run.settle(keyOf(run, field, check, rows), { fork, index });
      return output;
    }
    undecided.push({ fork, index });
    if (isSure) break;
  }
  const order = run.tally.clock++;
  const conclude = (): void => {
    const winner = undecided.find(({ fork }) => !fork.hasFailed);
    if (winner !== undefined) run.settle(keyOf(run, field, check, rows), winner);
    else fitsNone(run, field, check, value, rows, order);
  };
  if (undecided.length === 0) conclude();
  else {
    run.tally.late++;
    backlogOf(run).conclude(conclude);
  }
  return undefined;
}

/** The choices that have been made at one place, within the trials of options further out. */
interface Tries {
  count: number;
  readonly known: { check: Check; value: unknown; output: unknown; fits: boolean }[];
}

const FREE_TRIES = 64;
const RETRY_COST = 500;

/**
 * Options that hold each other would try the same value twice as often for each level above it, so a choice is
 * made once. One that waits or transforms cannot be shared: its repeats count as many values, and soon meet
 * `limits.items`.
 */
function tryOnce(run: Run, field: Field, check: Check, value: unknown, rows: Rows, visit: Visit): unknown {
  const places = run.memo(tryOnce, () => new Map<string, Tries>());
  const place = run.placeOf(field.segments, rows);
  const tries = places.get(place) ?? { count: 0, known: [] };
  places.set(place, tries);
  const known = tries.known.find((one) => one.check === check && one.value === value);
  if (known?.fits === false) fitsNone(run, field, check, value, rows);
  if (known !== undefined) return known.output;
  if (++tries.count > FREE_TRIES) spend(run, RETRY_COST, field, rows);
  const [waits, settled] = [run.waits, run.tally.settled?.size];
  const output = tryEach(run, field, check, value, rows, visit);
  if (run.waits === waits && run.tally.settled?.size === settled && tries.count <= FREE_TRIES)
    tries.known.push({ check, value, output, fits: !run.hasFailed });
  return output;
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
  const { replaying, settled, isTrial } = run.tally;
  const chosen = replaying
    ? (settled?.get(keyOf(run, field, check, rows)) as Attempt | undefined)
    : undefined;
  if (chosen === undefined) {
    if (run.isOver) return undefined;
    return (isTrial && isContainer(value) ? tryOnce : tryEach)(run, field, check, value, rows, visit);
  }
  chosen.fork.tally.replaying = true;
  const output = visitIn(run, chosen.fork, (check.options ?? [])[chosen.index], value, rows, visit);
  // Only a transform can still fail.
  if (!chosen.fork.hasFailed) return output;
  fitsNone(run, field, check, value, rows);
  return undefined;
}
