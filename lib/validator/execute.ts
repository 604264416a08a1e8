import { NO_ROWS } from '../base/path.js';
import type { Result } from '../base/result.js';
import type { MaybePromise } from '../base/values.js';
import type { Reporter } from '../messages/reporter.js';
import { toCheck } from '../plan/check.js';
import type { PlanNode } from '../plan/node.js';
import { limitRule } from '../rules/logic/engine.js';
import { FieldContext } from '../runtime/context.js';
import { Refusal, spend } from '../runtime/limits.js';
import { Run, type Backlog } from '../runtime/run.js';
import type { Settings } from '../runtime/settings.js';
import { tidyInput } from '../runtime/tidy.js';
import { interpret, type Walk } from '../runtime/visit.js';
import type { CompileOptions, ValidateOptions } from './options.js';

/** What the schemas of one engine share. */
export interface Environment {
  readonly options: CompileOptions;
  readonly settings: Settings;
  readonly reporter: Reporter;
}

function conclude(run: Run, data: unknown, { reporter, settings }: Environment): Result<unknown> {
  const { failures } = run;
  if (failures === undefined) return { valid: true, data };
  const truncated = run.isFull;
  return {
    valid: false,
    errors: reporter.bag(
      truncated ? failures.slice(0, settings.limits.errors) : failures,
      truncated,
      run.call,
    ),
  };
}

/** A refusal is the whole answer: what was found before it says nothing of the rest. */
function refuse(run: Run, error: unknown, environment: Environment): Result<unknown> {
  if (!(error instanceof Refusal)) throw error;
  const { limit, field, rows, max = run.settings.limits[limit] } = error;
  const params = [limit, `${max}`];
  run.failures = undefined;
  run.record(
    toCheck(limitRule, params, params),
    new FieldContext(run, field, undefined, rows),
    field.segments,
  );
  return conclude(run, undefined, environment);
}

async function settle(
  run: Run,
  backlog: Backlog,
  output: unknown,
  environment: Environment,
): Promise<Result<unknown>> {
  let data = output;
  try {
    await backlog.settle();
    // A transform that runs in the second walk may itself have to wait, and then a third one follows.
    while (run.late > 0 && run.failures === undefined && run.call?.only === undefined) {
      run.late = 0;
      run.replaying = true;
      run.left = run.settings.limits.items;
      data = interpret(run, run.input, NO_ROWS);
      await backlog.settle();
    }
  } catch (error) {
    return refuse(run, error, environment);
  }
  run.failures?.sort((a, b) => a.order - b.order);
  return conclude(run, data, environment);
}

/**
 * Validates one input. The result is a promise only if a rule answered with one; if `onWait` is given, it is
 * called in place of waiting.
 */
export function execute(
  plan: PlanNode,
  walk: Walk,
  given: unknown,
  call: ValidateOptions | undefined,
  environment: Environment,
  onWait?: () => never,
): MaybePromise<Result<unknown>> {
  const input = given ?? (!plan.isParent ? given : plan.field.shape === 'list' ? [] : {});
  const run = new Run(input, plan, environment.settings, call);
  if (run.settings.blank === 'null') run.pending = tidyInput;
  let output: unknown;
  try {
    const isUsual = call === undefined || (call.only === undefined && call.form !== 'headers');
    output = isUsual ? walk(run, input, NO_ROWS) : interpret(run, input, NO_ROWS);
    if (run.left < 0) spend(run, 0, plan.field, NO_ROWS);
    // A message may show another field, and by then no refusal could be reported.
    if (run.pending !== undefined && (run.failures ?? run.backlog) !== undefined) void run.input;
  } catch (error) {
    return refuse(run, error, environment);
  }
  const { backlog } = run;
  if (backlog === undefined) return conclude(run, output, environment);
  return onWait === undefined ? settle(run, backlog, output, environment) : onWait();
}
