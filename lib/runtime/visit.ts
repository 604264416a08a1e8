import { EACH, isIndex, type Rows } from '../base/path.js';
import { getOwn, isBlank, isContainer, isRecord, setOwn, type Fields } from '../base/values.js';
import type { Field, PlanNode } from '../plan/node.js';
import { tryOptions, type Visit } from './any-of.js';
import { FieldContext } from './context.js';
import { keepIds } from './form.js';
import { recount, weighed } from './items.js';
import { isExcluded, isMuted, isSkipped, judge } from './judge.js';
import { checkKeys, withKeys } from './keys.js';
import { inspect, Refusal, spend } from './limits.js';
import { normalise, optionOf, prepared, Unreadable } from './normalise.js';
import { toOutput } from './output.js';
import type { Run } from './run.js';
import { finish } from './transform.js';
import { settleUnknown } from './unknown-keys.js';

type Container = Fields | unknown[];

const WANTS_DEFAULT = Symbol('default');

function visitChild(run: Run, child: PlanNode, parent: unknown, output: Container, rows: Rows): void {
  const value = getOwn(parent, child.key);
  if (value !== undefined) run.left--;
  const result = visit(run, child, value, rows);
  if (result !== undefined && (!Array.isArray(output) || isIndex(child.key)))
    setOwn(output, child.key, result);
}

/** Walks what `*` stands for. An item that does not come out leaves no hole in its list. */
function visitEach(run: Run, node: PlanNode, each: PlanNode, value: Container, rows: Rows): Container {
  const keys = Array.isArray(value) ? undefined : Object.keys(value);
  const count = (keys ?? (value as unknown[])).length;
  const output: Container = keys === undefined ? [] : {};
  spend(run, count, node.field, rows);
  for (let index = 0; index < count; index++) {
    const key = keys?.[index] ?? index;
    const named =
      node.children.length > 0 ? node.children.find((child) => child.key === `${key}`) : undefined;
    const result = visit(run, named ?? each, (value as Fields)[key], named ? rows : [...rows, key]);
    if (result === undefined) continue;
    if (Array.isArray(output)) output.push(result);
    else setOwn(output, key, result);
  }
  for (const child of node.children) {
    if (!Object.hasOwn(value, child.key) || (keys === undefined && !isIndex(child.key))) {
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

function visitContents(run: Run, node: PlanNode, value: unknown, rows: Rows): Container | undefined {
  if (!isContainer(value)) return visitAbsent(run, node, value, rows);
  if (node.field.segments.length >= run.deepest) throw new Refusal('depth', node.field, rows, run.deepest);
  if (node.each !== undefined) return visitEach(run, node, node.each, value, rows);
  const output = Array.isArray(value) ? [] : {};
  for (const child of node.children) visitChild(run, child, value, output, rows);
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
  const judged = isWeighed && !run.replaying ? weighed(run, node, value, rows, visit) : value;
  const verdict = judge(run, field, judged, rows);
  if (verdict === 'excluded') return undefined;
  const isBailed = verdict === 'failed' && field.bail;
  let output: unknown;
  if (field.choices.length > 0 && !isSkipped(field, value) && !isBailed) {
    if (run.replaying || !isMuted(run, field, value, rows)) {
      for (const check of field.choices) output = tryOptions(run, field, check, value, rows, visit);
    }
    if (!node.isParent && field.caster === undefined && node.keys === undefined) return output;
  }
  const renamed = node.keys && isRecord(value) && !isBailed && checkKeys(run, node, value, rows, visit);
  if (node.isParent) {
    const { late } = run;
    output = visitContents(run, node, value, rows);
    if (isWeighed && run.late === late) recount(run, node, output as Container, rows);
    // A default among its children does not turn a `null` that was sent into an object.
    if (field.nullable && value !== undefined && isSkipped(field, value)) output = undefined;
    if (renamed) output = withKeys(output, renamed);
    const build = output !== undefined && run.failures === undefined ? node.nested?.build : undefined;
    if (build !== undefined) return build(output as Fields);
    if (output !== undefined || !isSkipped(field, value)) return output;
  } else if (typeof value === 'object') inspect(run, value, field.segments.length, field, rows);
  if (verdict === 'unproven') run.late++;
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

/** The node that applies in place of this one, if the value decides that. */
function narrower(run: Run, node: PlanNode, value: unknown, rows: Rows): PlanNode | undefined {
  const { field, resolve, unfold, variant } = node;
  if (resolve !== undefined)
    return resolve(new FieldContext(run, field, value instanceof Unreadable ? value.value : value, rows));
  if (unfold !== undefined)
    return isContainer(value) || field.segments.at(-1) === EACH ? unfold() : undefined;
  return variant && optionOf(run, variant, value, rows);
}

/**
 * Validates one value against one node and gives its output, or `undefined` for none. This is the whole
 * meaning of a plan: generated code only takes over the usual cases, and calls this for all others.
 * The caller has counted the value against `limits.items`.
 */
export function visit(run: Run, planned: PlanNode, raw: unknown, rows: Rows): unknown {
  if (run.isTrial && run.failures !== undefined) return undefined;
  let node = planned;
  let value = normalise(run, node.field, raw, rows);
  for (let next; (next = narrower(run, node, value, rows)) !== undefined; node = next) {
    // Rules that were chosen may bring conversions or a default.
    if (node.resolve !== undefined) value = normalise(run, next.field, raw, rows);
  }
  const { field } = node;
  if (value instanceof Unreadable) return refuseUnreadable(run, field, value, rows);
  value = prepared(run, node, value);
  if (field.segments.length === 0) run.input = value;
  const waits = field.transforms.length > 0 ? run.waits : 0;
  const output = examine(run, node, value, rows);
  if (output === WANTS_DEFAULT) return raw === undefined ? undefined : visit(run, node, undefined, rows);
  return field.transforms.length === 0 ? output : finish(run, field, value, output, rows, waits);
}

/** Visits a value, and leaves it to `next` where another node applies to it. */
export function visitNarrower(run: Run, node: PlanNode, raw: unknown, rows: Rows, next: Visit): unknown {
  if (run.isTrial && run.failures !== undefined) return undefined;
  const other = narrower(run, node, normalise(run, node.field, raw, rows), rows);
  return other === undefined ? visit(run, node, raw, rows) : next(run, other, raw, rows);
}

/** Validates a value and gives its output; failures go to the run. */
export type Walk = (run: Run, value: unknown, rows: Rows) => unknown;

export const interpret: Walk = (run, _input, rows) => visit(run, run.plan, run.input, rows);
