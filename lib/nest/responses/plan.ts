import { Logger } from '@nestjs/common';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Class } from '../../host/nest/metadata.js';
import {
  bodilessBy,
  responseUseOf,
  sendsEvents,
  successStatusOf,
} from '../../host/nest/response-metadata.js';
import { withRuleClasses } from '../../request/rules/injector.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import { bodyOf } from './body.js';
import { responsesOf, type DeclaredResponse } from './declared.js';
import { NO_BODY, ResponseStep, type PlannedResponse } from './step.js';

/** As much of a method as its responses depend on. */
interface Responder {
  readonly type: Class;
  readonly key: string;
  readonly callback: object;
  readonly transports: readonly string[];
}

/** Why nothing could strip what this method sends. */
function obstacleOf({ type, key, callback, transports }: Responder): string | undefined {
  if (transports.length === 0) return 'it is no route, so nothing would strip what it returns.';
  if (transports.some((transport) => transport !== 'http'))
    return 'it works only on HTTP routes. In a resolver or a message handler, call serializer() yourself.';
  if (responseUseOf(type, key) === 'answers')
    return (
      'with @Res() or @Next() the handler answers by itself, so nothing would be stripped. ' +
      'Write @Res({ passthrough: true }) and return the value.'
    );
  const decorator = bodilessBy(callback);
  return decorator && `with ${decorator} the returned value is no body. Remove one of the two decorators.`;
}

async function planAll(
  method: Responder,
  declared: readonly DeclaredResponse[],
  rulebook: Rulebook,
): Promise<PlannedResponse[]> {
  const obstacle = obstacleOf(method);
  if (obstacle !== undefined) throw new RuleDefinitionError(obstacle);
  const planned: PlannedResponse[] = [];
  for (const { rules, status: given, description, below } of declared) {
    const status = given ?? successStatusOf(method.callback);
    if (!Number.isInteger(status) || status < 200 || status > 599)
      throw new RuleDefinitionError(`its status must be a whole number from 200 to 599, not ${status}.`);
    if (planned.some((other) => other.status === status))
      throw new RuleDefinitionError(`it is there twice for the status ${status}. Give each its own status.`);
    const body = await withRuleClasses(() => bodyOf(rules, rulebook));
    planned.push({ ...body, status, isDefault: given === undefined, description, below: below?.[status] });
  }
  return planned;
}

/** The response step of a method, or `undefined` if it has no `@Responds()`. A mistake stops the boot. */
export async function planResponses(
  method: Responder,
  rulebook: Rulebook,
): Promise<ResponseStep | undefined> {
  const { type, key, callback } = method;
  const declared = responsesOf(type.prototype, key, callback);
  if (declared.length === 0) return undefined;
  const name = `${type.name}.${key}`;
  const responses = await planAll(method, declared, rulebook).catch((error: unknown) => {
    if (!(error instanceof RuleDefinitionError)) throw error;
    throw new RuleDefinitionError(`@Responds() on ${name}: ${error.message}`, { cause: error.cause });
  });
  const own = successStatusOf(callback);
  const isCovered = NO_BODY.includes(own) || responses.some(({ status }) => status === own);
  if (!isCovered && responseUseOf(type, key) === undefined)
    new Logger('RuleBaseModule').warn(
      `${name} answers with the status ${own}, for which it has no @Responds(), so any body but a file will be ` +
        'a 500. Add one, or set the status with @HttpCode().',
    );
  return new ResponseStep(responses, sendsEvents(callback), name);
}
