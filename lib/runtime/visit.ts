import { EACH, isIndex, type Rows } from '../base/path.js';
import { getOwn, isBlank, isContainer, setOwn, type Fields } from '../base/values.js';
import type { PlanNode } from '../plan/node.js';
import { tryOptions } from './any-of.js';
import { FieldContext } from './context.js';
import { isMuted, isSkipped, judge } from './judge.js';
import { inspect, Refusal, spend } from './limits.js';
import { normalise } from './normalise.js';
import { toOutput } from './output.js';
import type { Run } from './run.js';
import { settleUnknown } from './unknown-keys.js';

type Container = Fields | unknown[];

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
  // A missing DTO has no fields to check, but a list of DTOs must not lose a blank item in silence.
  const isItem = field.segments.at(-1) === EACH && !(field.nullable && isSkipped(field, value));
  if (node.nested !== undefined && field.segments.length > 0 && !isItem) return undefined;
  const output = field.shape === 'list' ? [] : {};
  for (const child of node.children) visitChild(run, child, undefined, output, rows);
  return Object.keys(output).length > 0 ? output : undefined;
}

function visitContents(run: Run, node: PlanNode, value: unknown, rows: Rows): unknown {
  let output: Container | undefined;
  if (!isContainer(value)) output = visitAbsent(run, node, value, rows);
  else if (node.field.segments.length >= run.settings.limits.depth)
    throw new Refusal('depth', node.field, rows);
  else if (node.each !== undefined) output = visitEach(run, node, node.each, value, rows);
  else {
    output = Array.isArray(value) ? [] : {};
    for (const child of node.children) visitChild(run, child, value, output, rows);
    if (run.settings.unknown !== 'strip' && (!Array.isArray(value) || node.field.shape !== 'record')) {
      settleUnknown(run, node, value, output, rows);
    }
  }
  const build = output !== undefined && run.failures === undefined ? node.nested?.build : undefined;
  return build === undefined ? output : build(output as Fields);
}

/**
 * Validates one value against one node and gives its output, or `undefined` for none. This is the whole
 * meaning of a plan: generated code only takes over the usual cases, and calls this for all others.
 * The caller has counted the value against `limits.items`.
 */
export function visit(run: Run, planned: PlanNode, raw: unknown, rows: Rows): unknown {
  let node = planned;
  while (node.resolve !== undefined) {
    node = node.resolve(new FieldContext(run, node.field, normalise(run, node.field, raw), rows));
  }
  const { field } = node;
  const value = normalise(run, field, raw);
  const verdict = judge(run, field, value, rows);
  if (verdict === 'excluded') return undefined;
  let output: unknown;
  if (field.choices.length > 0 && !isSkipped(field, value) && !(verdict === 'failed' && field.bail)) {
    if (run.replaying || !isMuted(run, field, value, rows)) {
      for (const check of field.choices) output = tryOptions(run, field, check, value, rows, visit);
    }
    if (!node.isParent && field.caster === undefined) return output;
  }
  if (node.isParent) {
    output = visitContents(run, node, value, rows);
    if (output !== undefined || !isSkipped(field, value)) return output;
  } else if (typeof value === 'object') inspect(run, value, field.segments.length, field, rows);
  if (verdict === 'unproven') run.late = true;
  // Under `only` a value may not have been checked, and a cast is safe only on what passed.
  if (verdict !== 'passed' || run.call?.only !== undefined) return undefined;
  output = toOutput(run, field, value, rows);
  // Blank text that does not come out leaves the field absent, which is what a default is for.
  const wantsDefault = output === undefined && field.fallback !== undefined && isBlank(raw);
  return wantsDefault ? visit(run, node, undefined, rows) : output;
}
