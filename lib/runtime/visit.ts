import { EACH, isIndex, withRow, type Rows } from '../base/path.js';
import { getOwn, isBlank, isContainer, isRecord, setOwn, type Fields } from '../base/values.js';
import type { Field, PlanNode } from '../plan/node.js';
import { tryOptions } from './any-of.js';
import { FieldContext } from './context.js';
import { keepIds } from './form.js';
import { itemsToCheck, recount, weighed } from './items.js';
import { isExcluded, isMuted, isSkipped, judge } from './judge.js';
import { checkKeys, withKeys } from './keys.js';
import { inspect, Refusal, spend } from './limits.js';
import { normalise, optionOf, prepared, Unreadable } from './normalise.js';
import { toOutput } from './output.js';
import type { Level, Run } from './run.js';
import { sprint, takeStop } from './shortcuts.js';
import { finish } from './transform.js';
import { settleUnknown } from './unknown-keys.js';

type Container = Fields | unknown[];

const WANTS_DEFAULT = Symbol('default');

function visitChild(run: Run, child: PlanNode, parent: unknown, output: Container, rows: Rows): void {
  const value = getOwn(parent, child.key);
  if (value !== undefined) run.tally.left--;
  const result = visit(run, child, value, rows);
  if (result !== undefined && (!Array.isArray(output) || isIndex(child.key)))
    setOwn(output, child.key, result);
}

function visitItem(run: Run, node: PlanNode, item: unknown, rows: Rows, key: Rows[number]): unknown {
  const named = node.children.length > 0 ? node.children.find((child) => child.key === `${key}`) : undefined;
  if (named !== undefined) return visit(run, named, item, rows);
  const output = sprint(run, node.each as PlanNode, item, rows, key);
  return output === undefined ? walk(run, node.each as PlanNode, item, withRow(rows, key)) : output;
}

/** An item that does not come out leaves no hole in its list. */
function visitList(run: Run, node: PlanNode, list: unknown[], rows: Rows, most: number): unknown[] {
  const stop = takeStop(run, node, list);
  const output = stop === undefined || run.hasFailed ? [] : stop.items.slice(0, stop.done);
  const end = Math.min(list.length, most);
  spend(run, list.length, node.field, rows);
  run.tally.left -= stop?.spent ?? 0;
  for (let index = stop?.done ?? 0; index < end && !run.isOver; index++) {
    const item = visitItem(run, node, list[index], rows, index);
    if (item !== undefined && !run.hasFailed) output.push(item);
  }
  return output;
}

function visitKeys(run: Run, node: PlanNode, record: Fields, rows: Rows, most: number): Fields {
  const keys = Object.keys(record);
  const output: Fields = {};
  spend(run, keys.length, node.field, rows);
  for (let index = 0; index < keys.length && index < most && !run.isOver; index++) {
    const item = visitItem(run, node, record[keys[index]], rows, keys[index]);
    if (item !== undefined && !run.hasFailed) setOwn(output, keys[index], item);
  }
  return output;
}

/** Walks what `*` stands for. */
function visitEach(run: Run, node: PlanNode, value: Container, rows: Rows, most: number): Container {
  const isList = Array.isArray(value);
  const output = isList ? visitList(run, node, value, rows, most) : visitKeys(run, node, value, rows, most);
  for (const child of node.children) {
    if (!Object.hasOwn(value, child.key) || (isList && !isIndex(child.key))) {
      visitChild(run, child, undefined, output, rows);
    }
  }
  return output;
}

/** Named children are checked even where their parent is absent, and a default among them brings it about. */
function visitAbsent(run: Run, node: PlanNode, value: unknown, rows: Rows): Container | undefined {
  const { field } = node;
  // A missing shape has no fields to check, but a list of them must not lose a blank item in silence.
  const isItem = field.segments.at(-1) === EACH && !(field.nullable && isSkipped(field, value));
  const isShape = node.nested !== undefined || node.variant !== undefined || node.unfold !== undefined;
  if (isShape && field.segments.length > 0 && !isItem) return undefined;
  if (node.variant !== undefined && !isSkipped(field, value)) return undefined;
  const output = field.shape === 'list' ? [] : {};
  for (const child of node.children) visitChild(run, child, undefined, output, rows);
  return Object.keys(output).length > 0 ? output : undefined;
}

function visitFields(run: Run, node: PlanNode, value: Container, rows: Rows): Container {
  const made = Array.isArray(value) ? undefined : run.shortcuts?.fieldsOf(node)?.(value, run, rows, node);
  if (made !== undefined) return made;
  const output = Array.isArray(value) ? [] : {};
  for (const child of node.children) visitChild(run, child, value, output, rows);
  return output;
}

function visitContents(
  run: Run,
  node: PlanNode,
  value: unknown,
  rows: Rows,
  most: number,
): Container | undefined {
  if (!isContainer(value)) return visitAbsent(run, node, value, rows);
  if (node.field.segments.length >= run.deepest) throw new Refusal(run, 'depth', node.field, rows);
  if (node.each !== undefined) return visitEach(run, node, value, rows, most);
  const output = visitFields(run, node, value, rows);
  // With no option chosen, nothing says which keys are known.
  const isJudged = node.variant === undefined && (!Array.isArray(value) || node.field.shape !== 'record');
  if (run.settings.unknown !== 'strip' && isJudged) settleUnknown(run, node, value, output, rows);
  return output;
}

/** A value that could not be converted is shown to no other rule, though it may still be excluded. */
function refuseUnreadable(run: Run, field: Field, { check, value }: Unreadable, rows: Rows): undefined {
  if (!isExcluded(run, field, value, rows) && !isMuted(run, field, value, rows))
    run.record(check, new FieldContext(run, field, value, rows), field.segments);
  return undefined;
}

/** Checks a value as its field reads it, and gives its output before any transform. */
function examine(run: Run, node: PlanNode, value: unknown, rows: Rows): unknown {
  const { field } = node;
  const isWeighed = node.weighs !== undefined && isContainer(value);
  const judged = isWeighed && !run.tally.replaying ? weighed(run, node, value, rows, visit) : value;
  const verdict = judge(run, field, judged, rows);
  if (verdict === 'excluded' || run.isOver) return undefined;
  if (node.isParent && isSkipped(field, value)) run.overlay?.visitStored(run, node, rows);
  const isBailed = verdict === 'failed' && field.bail;
  let output: unknown;
  if (field.choices.length > 0 && !isSkipped(field, value) && !isBailed) {
    if (run.tally.replaying || !isMuted(run, field, value, rows)) {
      for (const check of field.choices) output = tryOptions(run, field, check, value, rows, visit);
    }
    if (!node.isParent && field.caster === undefined && node.keys === undefined) return output;
  }
  const most = isWeighed && verdict === 'failed' ? itemsToCheck(run, field, judged as Container) : Infinity;
  const renamed = node.keys && isRecord(value) && !isBailed && checkKeys(run, node, value, rows, most, visit);
  if (node.isParent) {
    const { late } = run.tally;
    output = visitContents(run, node, value, rows, most);
    if (isWeighed && run.tally.late === late) recount(run, node, output as Container, rows);
    // A default among its children does not turn a `null` that was sent into an object.
    if (field.nullable && value !== undefined && isSkipped(field, value)) output = undefined;
    if (renamed) output = withKeys(output, renamed);
    const build = output !== undefined && !run.hasFailed ? node.nested?.build : undefined;
    if (build !== undefined) return build(output as Fields);
    if (output !== undefined || !isSkipped(field, value)) return output;
  } else if (typeof value === 'object') inspect(run, value, field.segments.length, field, rows);
  if (verdict === 'unproven') run.tally.late++;
  // Under `only` a value may not have been checked, and a cast is safe only on what passed.
  if (verdict !== 'passed' || run.call?.only !== undefined) return undefined;
  output = toOutput(
    field,
    new FieldContext(run, field, run.call?.form === true ? keepIds(value) : value, rows),
  );
  // Blank text that does not come out leaves the field absent, which is what a default is for.
  if (output === undefined && field.fallback !== undefined && isBlank(value)) return WANTS_DEFAULT;
  return renamed ? withKeys(output, renamed) : output;
}

/** Goes on with a value that its field has read. */
function walkOn(run: Run, node: PlanNode, raw: unknown, seen: unknown, rows: Rows): unknown {
  const { field, resolve, unfold, variant } = node;
  // Rules that are chosen may bring conversions or a default, so the value is read again.
  if (resolve !== undefined) {
    const context = new FieldContext(run, field, seen instanceof Unreadable ? seen.value : seen, rows);
    return visit(run, resolve(context), raw, rows);
  }
  if (unfold !== undefined && (isContainer(seen) || field.segments.at(-1) === EACH)) {
    const inner = run.enter(field, unfold(), seen, rows);
    return walkOn(inner, inner.plan, raw, seen, (inner.level as Level).rows);
  }
  const option = variant && optionOf(run, variant, seen, rows);
  if (option !== undefined) return walkOn(run, option, raw, seen, rows);
  if (seen instanceof Unreadable) return refuseUnreadable(run, field, seen, rows);
  const value = prepared(run, node, seen);
  if (run.isRoot(field)) run.input = value;
  // What an earlier walk has transformed is not gone into again.
  const place = run.tally.replaying && field.transforms.length > 0 && run.placeOf(field.segments, rows);
  if (place !== false && run.tally.settled?.has(place)) return run.tally.settled.get(place);
  const waits = field.transforms.length > 0 ? run.waits : 0;
  const output = examine(run, node, value, rows);
  if (field.withheld) return undefined;
  if (output === WANTS_DEFAULT) return raw === undefined ? undefined : walk(run, node, undefined, rows);
  return field.transforms.length === 0 ? output : finish(run, field, value, output, rows, waits);
}

/**
 * Validates one value against one node and gives its output, or `undefined` for none. This is the whole meaning
 * of a plan: generated code only takes over valid values in their usual forms. The caller has counted the value
 * against `limits.items`.
 */
export function walk(run: Run, node: PlanNode, raw: unknown, rows: Rows): unknown {
  return run.isOver ? undefined : walkOn(run, node, raw, normalise(run, node.field, raw, rows), rows);
}

/** As `walk`, but generated code has the first try. */
export function visit(run: Run, node: PlanNode, raw: unknown, rows: Rows): unknown {
  const output = run.isOver ? undefined : sprint(run, node, raw, rows);
  return output === undefined ? walk(run, node, raw, rows) : output;
}
