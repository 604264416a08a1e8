import { BoundedCache } from '../base/bounded-cache.js';
import { canGenerate, evaluate } from '../base/code.js';
import { UPLOAD } from '../base/upload.js';
import { getOwn, isFilled, setOwn } from '../base/values.js';
import type { Variance } from '../plan/variance.js';
import type { PlanNode } from '../plan/node.js';
import { fitsNone, tryOptions, type Visit } from '../runtime/any-of.js';
import { FieldContext } from '../runtime/context.js';
import { recount, reweigh, weighed } from '../runtime/items.js';
import { fail, judge } from '../runtime/judge.js';
import { checkKeys, withKeys } from '../runtime/keys.js';
import { spend } from '../runtime/limits.js';
import { normalise, prepared } from '../runtime/normalise.js';
import type { Settings } from '../runtime/settings.js';
import { tidyField } from '../runtime/tidy.js';
import { settleUnknown } from '../runtime/unknown-keys.js';
import { finish } from '../runtime/transform.js';
import { interpret, visit, visitNarrower, type Walk } from '../runtime/visit.js';
import { compacted } from './collection.js';
import { generate } from './generate.js';
import { inheritsNothing } from './lanes.js';
import type { Task } from './scope.js';

export { interpret, type Walk };

type Maker = (constants: unknown[]) => Walk;

/** What all generated code may name. */
const RUNTIME = {
  PLAIN: Object.prototype,
  hasOwnProperty: Object.prototype.hasOwnProperty,
  UPLOAD,
  FieldContext,
  checkKeys,
  compacted,
  fail,
  finish,
  fitsNone,
  getOwn,
  inheritsNothing,
  isFilled,
  judge,
  normalise,
  prepared,
  recount,
  reweigh,
  setOwn,
  settleUnknown,
  spend,
  tidyField,
  tryOptions,
  visit,
  visitNarrower,
  weighed,
  withKeys,
};

const PREAMBLE = `"use strict"; const { ${Object.keys(RUNTIME).join()} } = runtime;`;

/**
 * V8 builds a function's constants into its machine code only while no other closure shares its source, which is
 * worth a third of the time. So each plan gets a source of its own, until one shape has come so often that its
 * rules are plainly being compiled per request.
 */
const OWN_COPIES = 16;

/** A node that the input chose is walked this often before it is worth a function. */
const VISITS_BEFORE_COMPILING = 32;

const shapes = new BoundedCache<string, { copies: number; make: Maker | undefined }>(256);
let serial = 0;

function functionFor(node: PlanNode, task: Task, isWhole: boolean): Walk | undefined {
  if (!canGenerate()) return undefined;
  const { source, constants } = generate(node, task, isWhole);
  const shape = shapes.obtain(source, () => ({ copies: 0, make: undefined }));
  // Only the last copy is shared, so the earlier ones keep their speed.
  if (shape.copies++ <= OWN_COPIES) {
    const body = `${PREAMBLE} return (function (constants) { ${source} }); // ${serial++}`;
    shape.make = evaluate<Maker>(body, { runtime: RUNTIME });
  }
  return shape.make?.(constants);
}

/** For what a sprint gave up, and for nodes that are not known beforehand, as those of a recursive shape are not. */
function delegateFor(task: Task): Visit {
  const known = new WeakMap<PlanNode, Walk | number>();
  let lastNode: PlanNode | undefined;
  let lastWalk: Walk;
  return (run, node, value, rows) => {
    if (run.isTrial && run.failures !== undefined) return undefined;
    if (node === lastNode) return lastWalk(run, value, rows);
    const found = known.get(node) ?? 0;
    if (typeof found === 'function') {
      lastNode = node;
      return (lastWalk = found)(run, value, rows);
    }
    known.set(node, found < VISITS_BEFORE_COMPILING ? found + 1 : (functionFor(node, task, false) ?? 0));
    return visit(run, node, value, rows);
  };
}

/** The function for a plan. With a `variance`, it also serves the plans that differ from it only so. */
export function compilePlan(plan: PlanNode, settings: Settings, variance?: Variance): Walk {
  const task: Task = { plan, settings, variance, delegate: () => delegateFor(task) };
  return functionFor(plan, task, true) ?? interpret;
}
