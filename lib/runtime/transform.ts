import type { Rows } from '../base/path.js';
import { isThenable } from '../base/values.js';
import type { TransformPart } from '../definition/rule-set.js';
import type { Check, Field } from '../plan/node.js';
import { backlogOf } from './backlog.js';
import { FieldContext } from './context.js';
import type { Run } from './run.js';

/** The output after the transforms from `index` on, or a promise of it. */
function apply(run: Run, field: Field, index: number, output: unknown, context: FieldContext): unknown {
  const check: Check | undefined = field.transforms[index];
  if (check === undefined || output === undefined) return output;
  const { transform, refuses } = check.params as TransformPart;
  const next = (value: unknown): unknown => apply(run, field, index + 1, value, context);
  const refuse = (error: unknown): undefined => {
    if (!refuses?.(error)) throw error;
    run.record(check, context, field.segments);
    return undefined;
  };
  let changed: unknown;
  try {
    changed = transform(output, context);
  } catch (error) {
    return refuse(error);
  }
  return isThenable(changed) ? changed.then(next, refuse) : next(changed);
}

/**
 * Runs a field's transforms on its output, once all about the field is known. What has to wait is kept by its
 * place, and another walk puts it in the output.
 */
function transformed(run: Run, field: Field, value: unknown, output: unknown, rows: Rows): unknown {
  const place = (): string => run.placeOf(field.segments, rows);
  const context = new FieldContext(run, field, value, rows);
  const start = (): unknown => {
    const result = apply(run, field, 0, output, context);
    if (!isThenable(result)) {
      // Any later function may answer with a promise, `async` or not, and so bring about that walk.
      run.settle(place(), result);
      return result;
    }
    const resume = (answer: unknown): void => run.settle(place(), answer);
    backlogOf(run).await(result, { value, params: undefined, context, resume });
    run.tally.late++;
    return undefined;
  };
  if (!run.backlog?.isBusy) return start();
  backlogOf(run).postpone({ start });
  run.tally.late++;
  return undefined;
}

/** A field's output after its transforms. `waits` is what `run.waits` was before its checks and its contents. */
export function finish(
  run: Run,
  field: Field,
  value: unknown,
  output: unknown,
  rows: Rows,
  waits: number,
): unknown {
  if (output === undefined || output === null) return output;
  if (run.hasFailed || run.call?.only !== undefined) return undefined;
  if (run.waits === waits) return transformed(run, field, value, output, rows);
  run.tally.late++;
  return undefined;
}
