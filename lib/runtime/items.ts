import type { Rows } from '../base/path.js';
import { setOwn, type Fields } from '../base/values.js';
import { childAt } from '../plan/field-ref.js';
import type { PlanNode } from '../plan/node.js';
import type { Visit } from './any-of.js';
import { FieldContext } from './context.js';
import { isExcluded, isSkipped, judge } from './judge.js';
import { Refusal } from './limits.js';
import { normalise, orDefault, Unreadable } from './normalise.js';
import type { Run } from './run.js';

// A list's own rules are about the list that comes out, so they are not shown the items that will be left out.

type Container = Fields | unknown[];

/** The rules that a list can break by losing an item. */
const LEAST_SIZES = new Set(['required', 'filled', 'min', 'size', 'between']);

function isLeftOut(
  run: Run,
  item: PlanNode,
  raw: unknown,
  value: unknown,
  rows: Rows,
  visit: Visit,
): boolean {
  if (!isSkipped(item.field, value)) return isExcluded(run, item.field, value, rows);
  const trial = run.fork(run.call?.only && { ...run.call, only: undefined });
  return visit(trial, item, raw, rows) === undefined && trial.failures === undefined;
}

/** A container as its own rules see it, for a node that `weighs` it. Most come back as they are. */
export function weighed(run: Run, node: PlanNode, container: Container, rows: Rows, visit: Visit): Container {
  const keys = Array.isArray(container) ? undefined : Object.keys(container);
  const count = (keys ?? (container as unknown[])).length;
  if (count > run.left) throw new Refusal('items', node.field, rows);
  const isUniform = node.children.length === 0;
  const mayExclude = !isUniform || (node.each as PlanNode).field.checks.some(({ rule }) => rule.excludes);
  let changed: Map<string | number, unknown> | undefined;
  for (let index = 0; index < count; index++) {
    const key = keys?.[index] ?? index;
    const raw = (container as Fields)[key];
    if (!mayExclude && typeof raw !== 'string' && raw !== null && raw !== undefined) continue;
    const item = (isUniform ? node.each : childAt(node, `${key}`)) as PlanNode;
    const at = item === node.each ? [...rows, key] : rows;
    const value = normalise(run, item.field, raw, at);
    if (value instanceof Unreadable) continue;
    if (isLeftOut(run, item, raw, value, at, visit)) (changed ??= new Map()).set(key, undefined);
    else if (node.weighs === 'items') {
      const shown = orDefault(run, item.field, value, at);
      if (shown !== raw) (changed ??= new Map()).set(key, shown);
    }
  }
  if (changed === undefined) return container;
  const kept: Container = keys === undefined ? [] : {};
  for (let index = 0; index < count; index++) {
    const key = keys?.[index] ?? index;
    const value = changed.has(key) ? changed.get(key) : (container as Fields)[key];
    if (value !== undefined) setOwn(kept, Array.isArray(kept) ? kept.length : key, value);
  }
  return kept;
}

/** Holds an output to its least size. Rules that are chosen for an item, or a transform, drop it unforeseen. */
export function recount(run: Run, { field }: PlanNode, output: Container, rows: Rows): void {
  if (run.failures !== undefined || run.call?.only !== undefined) return;
  const context = new FieldContext(run, field, output, rows);
  const broken = field.checks.find(
    ({ builtIn, rule, params }) =>
      builtIn && LEAST_SIZES.has(rule.name) && !rule.passes?.(output, params, context),
  );
  if (broken !== undefined) run.record(broken, context, field.segments);
}

/**
 * For generated code, which judges a list as it was sent, since nearly all keep every item. This judges one that
 * did not, and lists its failures where they would have been: after the first `known`, and at the time `order`.
 */
export function reweigh(
  run: Run,
  node: PlanNode,
  list: unknown[],
  rows: Rows,
  visit: Visit,
  known: number,
  order: number,
): void {
  const kept = weighed(run, node, list, rows, visit);
  if (kept === list) return;
  const later = run.failures?.splice(known) ?? [];
  judge(run, node.field, kept, rows, 0, false, order);
  for (const failure of later) if (!run.isFull) run.failures?.push(failure);
}
