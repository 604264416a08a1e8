import { BoundedCache } from '../base/bounded-cache.js';
import { canGenerate, evaluate } from '../base/code.js';
import { NO_ROWS } from '../base/path.js';
import { UPLOAD } from '../base/upload.js';
import type { PlanNode } from '../plan/node.js';
import { FieldContext } from '../runtime/context.js';
import { fail, judge } from '../runtime/judge.js';
import { spend } from '../runtime/limits.js';
import type { Run } from '../runtime/run.js';
import type { Settings } from '../runtime/settings.js';
import { settleUnknown } from '../runtime/unknown-keys.js';
import { visit } from '../runtime/visit.js';
import { generate } from './generate.js';

/** Validates the input and gives its output; failures go to the run. */
export type Walk = (run: Run, input: unknown) => unknown;

/** Gives the walk for any plan of one shape. */
export type Binder = (plan: PlanNode) => Walk;

const RUNTIME = { visit, judge, fail, spend, settleUnknown, FieldContext, NO_ROWS, UPLOAD };

const SHAPES_KEPT = 256;

export const interpret: Walk = (run, input) => visit(run, run.plan, input, NO_ROWS);

const interpreted: Binder = () => interpret;

function toBinder(source: string): Binder {
  return evaluate<Binder>(source, { runtime: RUNTIME }) ?? interpreted;
}

/** Turns plans into functions, one for each shape. */
export class Compiler {
  private readonly shapes = new BoundedCache<string, Binder>(SHAPES_KEPT);

  constructor(private readonly settings: Settings) {}

  binderFor(plan: PlanNode): Binder {
    return canGenerate() ? this.shapes.obtain(generate(plan, this.settings), toBinder) : interpreted;
  }
}
