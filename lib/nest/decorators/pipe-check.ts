import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen, raise } from '../../base/maybe.js';
import type { MaybePromise } from '../../base/values.js';
import type { Check } from '../../request/check.js';
import { runPipeline } from '../../request/pipeline.js';
import { forbidden } from '../transports/http.js';
import { answerTo } from '../transports/validation-exception.js';
import { NO_APP, type PipeScope } from './pipe-scope.js';

function asksAuthorize(check: Check | undefined): boolean {
  return (
    check !== undefined && (typeof check.instance?.authorize === 'function' || asksAuthorize(check.inner))
  );
}

/** Takes a pipe's value through the pipeline, and gives the output or throws. */
export function passThrough(check: Check, scope: PipeScope): MaybePromise<unknown> {
  return andThen(runPipeline([check]), (allowed) => {
    if (!allowed) throw forbidden();
    if (scope.rulebook === NO_APP && asksAuthorize(check)) {
      throw new RuleDefinitionError(
        'The pipe has no request to give to authorize(). Import RuleBaseModule.forRoot(), and give Nest the pipe itself.',
      );
    }
    const { result } = check;
    if (!result.valid) return andThen(answerTo(result.errors, check), raise);
    scope.checks.push(check);
    return result.data;
  });
}
