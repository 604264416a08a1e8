import { RuleDefinitionError } from '../base/definition-error.js';
import { NO_ROWS } from '../base/path.js';
import type { Result } from '../base/result.js';
import type { MaybePromise } from '../base/values.js';
import type { Reporter } from '../messages/reporter.js';
import { toCheck } from '../plan/check.js';
import type { PlanNode } from '../plan/node.js';
import { limitRule } from '../rules/logic/engine.js';
import { FieldContext } from '../runtime/context.js';
import { Refusal, spend } from '../runtime/limits.js';
import { Run, type Backlog, type Overlay, type Shortcuts, type Sprint } from '../runtime/run.js';
import type { Settings } from '../runtime/settings.js';
import { noteGivingUp } from '../runtime/shortcuts.js';
import { tidyInput } from '../runtime/tidy.js';
import { walk } from '../runtime/visit.js';
import type { CompileOptions, ValidateOptions } from './options.js';

/** What the schemas of one engine share. */
export interface Environment {
  readonly options: CompileOptions;
  readonly settings: Settings;
  readonly reporter: Reporter;
  /** `lite` has none. */
  readonly overlayOf?: (stored: object) => Overlay;
}

function conclude(run: Run, data: unknown, { reporter, settings }: Environment): Result<unknown> {
  const { failures } = run.tally;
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
  const { limit, field, max } = error;
  const { segments, rows } = error.run.locate(field.segments, error.rows);
  const params = [limit, `${max}`];
  run.tally.failures = undefined;
  run.record(
    toCheck(limitRule, params, params),
    new FieldContext(run, run.plan.field, undefined, rows),
    segments,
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
    while (run.tally.late > 0 && !run.hasFailed && run.call?.only === undefined) {
      run.tally.late = 0;
      run.tally.replaying = true;
      run.tally.left = run.settings.limits.items;
      data = walk(run, run.plan, run.input, NO_ROWS);
      await backlog.settle();
    }
  } catch (error) {
    return refuse(run, error, environment);
  }
  run.tally.failures?.sort((a, b) => a.order - b.order);
  return conclude(run, data, environment);
}

/** Generated code knows nothing of these options. */
function isUsual(call: ValidateOptions | undefined): boolean {
  return call === undefined || (call.only === undefined && call.form !== 'headers' && !call.stored);
}

function start(
  run: Run,
  input: unknown,
  tried: Sprint | undefined,
  environment: Environment,
  onWait: (() => never) | undefined,
): MaybePromise<Result<unknown>> {
  const { plan } = run;
  if (run.settings.blank === 'null') run.pending = tidyInput;
  let output: unknown;
  try {
    const sprint = tried ?? run.shortcuts?.sprintOf(plan);
    const data = tried === undefined ? sprint?.attempt(input, run, NO_ROWS, plan) : undefined;
    if (data !== undefined) return { valid: true, data };
    if (sprint !== undefined) noteGivingUp(run, sprint);
    output = walk(run, plan, run.input, NO_ROWS);
    if (run.tally.left < 0) spend(run, 0, plan.field, NO_ROWS);
  } catch (error) {
    return refuse(run, error, environment);
  }
  const { backlog } = run;
  if (backlog === undefined) return conclude(run, output, environment);
  return onWait === undefined ? settle(run, backlog, output, environment) : onWait();
}

/**
 * Validates one input. The result is a promise only if a rule answered with one; if `onWait` is given, it is
 * called in place of waiting. `tried` is a sprint that has given up on this input.
 */
export function execute(
  plan: PlanNode,
  shortcuts: Shortcuts | undefined,
  given: unknown,
  call: ValidateOptions | undefined,
  environment: Environment,
  onWait?: () => never,
  tried?: Sprint,
): MaybePromise<Result<unknown>> {
  const input = given ?? (!plan.isParent ? given : plan.field.shape === 'list' ? [] : {});
  const run = new Run(input, plan, environment.settings, call, isUsual(call) ? shortcuts : undefined);
  if (call?.stored) {
    if (!environment.overlayOf)
      throw new RuleDefinitionError('The "stored" option needs nestjs-rulebase/core.');
    run.shared.overlay = environment.overlayOf(call.stored);
  }
  return start(run, input, tried, environment, onWait);
}
