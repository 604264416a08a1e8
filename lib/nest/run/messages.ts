import type { ArgumentsHost, CanActivate, ExecutionContext } from '@nestjs/common';
import type { ContextId } from '@nestjs/core';
import { concatMap, isObservable, type Observable } from 'rxjs';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen, attempt, raise } from '../../base/maybe.js';
import type { Fields, MaybePromise } from '../../base/values.js';
import { checkOf, proceeds, resultOf, sourceAfter, type InputCheck } from '../../request/check.js';
import type { Incoming } from '../../request/context.js';
import { Context } from '../../request/input/context.js';
import { giveInput, type CheckPlan } from '../../request/http.js';
import { authorizeEarly, runPipeline } from '../../request/pipeline.js';
import type { Checker, Input } from '../../request/rules/checker.js';
import { injectAsRequest, injectWithin } from '../injection/context-id.js';
import { argumentsOf, describedArgument } from '../route-plan/graphql.js';
import type { RoutePlan } from '../route-plan/plan.js';
import { oneForAllCopies } from '../shared.js';
import { payloadOf, setPayload } from './outcome.js';
import { exceptionFor, pipeExceptionFor, refusalOf } from './validation-exception.js';

interface Client {
  readonly user?: unknown;
  readonly data?: { readonly user?: unknown };
  readonly handshake?: Incoming;
}

const contextIds = oneForAllCopies('context-ids', new WeakMap<object, ContextId>());

/** Notes the context in which Nest has built a message's request-scoped handler and guards. */
export const ContextGuard = oneForAllCopies(
  'context-guard',
  class ContextGuard implements CanActivate {
    id: ContextId | undefined;

    canActivate(context: ExecutionContext): true {
      if (this.id) contextIds.set(context.getArgs(), this.id);
      return true;
    }
  },
);

/** The context of a request on any transport. The user is never read from the payload, which anyone can write. */
export function contextOf(host: ArgumentsHost, data?: unknown): Context {
  const args = host.getArgs();
  const type: string = host.getType();
  if (type === 'http') return new Context(args[0]);
  if (type === 'graphql') {
    const shared = args[2] ?? {};
    const request = shared.req ?? shared.reply?.request ?? shared;
    injectAsRequest(request, shared);
    return new Context(request, { user: request.user ?? shared.user, headers: request.headers });
  }
  data ??= payloadOf(host);
  const request = type === 'ws' ? { client: args[0], data } : { data, context: args[1] };
  const id = contextIds.get(args);
  if (id) injectWithin(request, id);
  if (type === 'ws') {
    const { user, data: own, handshake } = args[0] as Client;
    return new Context(request, {
      user: user ?? own?.user,
      headers: handshake?.headers,
      query: handshake?.query,
    });
  }
  injectAsRequest(request, { ...request, getData: () => data, getContext: () => args[1] });
  return new Context(request, { user: args[1]?.user });
}

function checksOf(all: readonly CheckPlan[], context: Context, payload: unknown): InputCheck[] {
  const input: Input = { source: 'body', value: payload ?? {}, sent: payload ?? {} };
  return all.map((each, at) => {
    const check = checkOf(each.declaration, at === 0 ? context : context.copy(), input);
    giveInput(check, input, each);
    return check;
  });
}

/** `authorize()` and `prepare()` come before the rules, so they get the argument that the boot expects. */
function aimAtArgument(check: InputCheck, { inputs, parameters }: RoutePlan, host: ArgumentsHost): void {
  const info = host.getArgByIndex<{ parentType: unknown; fieldName: string } | undefined>(3);
  const args = info ? argumentsOf(info.parentType, info.fieldName) : [];
  const whole = check.input;
  const payload = whole.value as Fields;
  const valueOf = (name: string | undefined): unknown =>
    name === undefined ? payload : (payload[name] ?? {});
  const value = valueOf((check.key = describedArgument(inputs[0].preview.checker, parameters, args)));
  const fit = (prepared: unknown, checker: Checker): unknown => {
    const expected = check.key;
    check.key = describedArgument(checker, parameters, args);
    if (check.key !== expected && prepared !== value)
      throw new RuleDefinitionError(
        'prepare() was given another argument than rules() describes. Keep to one.',
      );
    const chosen = check.key === expected ? prepared : valueOf(check.key);
    return whole.fit && check.key === undefined ? whole.fit(chosen, checker) : chosen;
  };
  check.input = { source: 'body', value, sent: value, fit };
  check.context.input = value as Fields;
}

/** Gives the payload that the handler is to get, or throws. */
function run(
  checks: readonly InputCheck[],
  payload: unknown,
  { inputs }: RoutePlan,
  host: ArgumentsHost,
): MaybePromise<unknown> {
  return andThen(runPipeline(checks), (isAdmitted) => {
    if (!isAdmitted) throw refusalOf(checks);
    const failed = proceeds(checks) ? undefined : checks.find(({ result }) => !result.valid);
    if (failed?.result.errors) {
      const { errors = failed.result.errors } = resultOf(checks);
      return andThen(pipeExceptionFor(failed.result.errors, failed) ?? exceptionFor(errors, failed), raise);
    }
    const isOneArgument = host.getType<string>() === 'graphql' && checks[0].key !== undefined;
    const after = sourceAfter(checks, payload, isOneArgument ? 'all' : inputs[0]?.kept);
    return checks.every(({ result }) => result.valid) ? after : (after ?? {});
  });
}

/** Turns a failure into the error of the message's transport. */
type ToTransport = (error: unknown) => unknown;

/** A stream stays a stream, and ends with an error at the first message that is refused. */
async function guardStream(
  plan: RoutePlan,
  all: readonly CheckPlan[],
  host: ArgumentsHost,
  toTransport: ToTransport,
): Promise<boolean> {
  const stream = payloadOf(host) as Observable<unknown> & { drainBuffer?(): void };
  const opening = checksOf(all, contextOf(host), {});
  const unread = opening.map(({ context }) => [context, ['input']] as const);
  const counts = await authorizeEarly(opening, [[opening[0].context.request as object, ['data']], ...unread]);
  if (counts && opening.some(({ authorized }) => !authorized)) return false;
  const check = async (message: unknown): Promise<unknown> =>
    run(checksOf(all, contextOf(host, message), message), message, plan, host);
  const checked = stream.pipe(
    concatMap((message) => check(message).catch((error) => raise(toTransport(error)))),
  );
  // Nest holds a stream's messages back until the handler has subscribed, and then calls this.
  Object.assign(checked, { drainBuffer: stream.drainBuffer });
  setPayload(host, checked, { valid: true, data: checked }, []);
  return true;
}

/** Checks a message of a microservice or a gateway, or the arguments of a resolver. */
export function guardMessage(
  plan: RoutePlan,
  all: readonly CheckPlan[],
  host: ArgumentsHost,
  toTransport: ToTransport,
): MaybePromise<boolean> {
  const payload = payloadOf(host);
  if (isObservable(payload)) return guardStream(plan, all, host, toTransport);
  const checks = checksOf(all, contextOf(host), payload);
  if (host.getType<string>() === 'graphql' && plan.inputs.length > 0) aimAtArgument(checks[0], plan, host);
  const pass = (after: unknown): boolean => (setPayload(host, after, resultOf(checks), checks), true);
  return attempt(
    () => andThen(run(checks, payload, plan, host), pass),
    // A stranger gets the transport's own answer to a guard.
    (error) => (checks.some(({ authorized }) => authorized === false) ? false : raise(toTransport(error))),
  );
}
