import { withRow, type Rows } from '../base/path.js';
import { setOwn, type Fields } from '../base/values.js';
import { childAt } from '../plan/field-ref.js';
import type { Field, PlanNode } from '../plan/node.js';
import type { Visit } from './any-of.js';
import { FieldContext } from './context.js';
import { isExcluded, isSkipped } from './judge.js';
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
  return visit(trial, item, raw, rows) === undefined && !trial.hasFailed;
}

/** The rules that a list can break by having too many items. The last parameter is the most that it may have. */
const MOST_SIZES = new Set(['max', 'size', 'between']);

function mostItems({ checks }: Field): number {
  let most = Infinity;
  for (const { builtIn, rule, texts } of checks)
    if (builtIn && MOST_SIZES.has(rule.name)) most = Math.min(most, Number(texts.at(-1)));
  return most;
}

/** How many items are checked. Of a container that has failed for having too many, no more than a report holds. */
export function itemsToCheck(run: Run, field: Field, judged: Container): number {
  const count = (Array.isArray(judged) ? judged : Object.keys(judged)).length;
  return count > mostItems(field) ? run.settings.limits.errors + 1 : Infinity;
}

/** A container as its own rules see it, for a node that `weighs` it. Most come back as they are. */
export function weighed(run: Run, node: PlanNode, container: Container, rows: Rows, visit: Visit): Container {
  const keys = Array.isArray(container) ? undefined : Object.keys(container);
  const count = (keys ?? (container as unknown[])).length;
  const [first] = node.field.checks;
  // What its first rule leaves out is held to no limit.
  if (first.rule.excludes && isExcluded(run, node.field, container, rows, [first])) return container;
  if (count > run.tally.left) throw new Refusal(run, 'items', node.field, rows);
  const isUniform = node.children.length === 0;
  const mayExclude = !isUniform || (node.each as PlanNode).field.checks.some(({ rule }) => rule.excludes);
  let changed: Map<string | number, unknown> | undefined;
  // Once the list has too many items, or too many that fail, what becomes of the rest changes nothing.
  const enough = Math.max(mostItems(node.field), node.weighs === 'count' ? 0 : run.settings.limits.errors);
  let unreadable = 0;
  for (let index = 0, dropped = 0; index < count && index - dropped <= enough; index++) {
    const key = keys?.[index] ?? index;
    const raw = (container as Fields)[key];
    if (!mayExclude && typeof raw !== 'string' && raw !== null && raw !== undefined) continue;
    const item = (isUniform ? node.each : childAt(node, `${key}`)) as PlanNode;
    const at = item === node.each ? withRow(rows, key) : rows;
    const value = normalise(run, item.field, raw, at);
    if (value instanceof Unreadable) {
      if (!mayExclude && ++unreadable > run.settings.limits.errors) break;
    } else if (isLeftOut(run, item, raw, value, at, visit)) {
      (changed ??= new Map()).set(key, undefined);
      dropped++;
    } else if (node.weighs === 'items') {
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
  if (run.hasFailed || run.call?.only !== undefined) return;
  const context = new FieldContext(run, field, output, rows);
  const broken = field.checks.find(
    ({ builtIn, rule, params }) =>
      builtIn && LEAST_SIZES.has(rule.name) && !rule.passes?.(output, params, context),
  );
  if (broken !== undefined) run.record(broken, context, field.segments);
}
