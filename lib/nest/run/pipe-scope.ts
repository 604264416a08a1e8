import { AsyncLocalStorage } from 'node:async_hooks';
import type { ArgumentMetadata, ArgumentsHost } from '@nestjs/common';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen, raise } from '../../base/maybe.js';
import type { MaybePromise } from '../../base/values.js';
import type { Class } from '../../dto/metadata.js';
import { hasOnlyRules, hasRules } from '../../interop/class-validator/index.js';
import type { InputCheck } from '../../request/check.js';
import { Context } from '../../request/input/context.js';
import { runPipeline } from '../../request/pipeline.js';
import { READ_INPUT } from '../../request/rules/declaration.js';
import { Rulebook } from '../../request/rules/rulebook.js';
import { hasChecks } from '../route-plan/parameters.js';
import type { ParameterPlan, RoutePlan } from '../route-plan/plan.js';
import { oneForAllCopies } from '../shared.js';
import { isRuled, lookUp } from './outcome.js';
import { answerTo, refusalOf } from './validation-exception.js';

// Nest tells a pipe neither its app nor its request, and a pipe in a decorator is one object for every app in the
// process. So our interceptor runs the pipes of a route inside a scope that has both.

/** The request that pipes are working on. */
export interface PipedRequest {
  readonly plan: RoutePlan;
  readonly host: ArgumentsHost;
  /** The guard's checks, then those that pipes have passed. One of them may explain an error of the handler. */
  readonly checks: InputCheck[];
  /** The parameters that are through their pipes. A pipe that the handler itself calls must skip nothing. */
  readonly finished: number[];
}

export interface PipeScope {
  readonly rulebook: Rulebook;
  readonly context: Context;
  readonly request?: PipedRequest;
}

export const pipeScope = oneForAllCopies('pipe-scope', new AsyncLocalStorage<PipeScope>());

/** The pipes of field resolvers that have no interceptor. They get their app, but no request. */
export const appOfPipe = oneForAllCopies('pipe-apps', new WeakMap<object, PipeScope>());

const NO_APP: PipeScope = { rulebook: new Rulebook({}), context: new Context({}) };

export function scopeOf(pipe: object): PipeScope {
  return pipeScope.getStore() ?? appOfPipe.get(pipe) ?? NO_APP;
}

const PIPE_TYPES = { body: 'body', query: 'query', params: 'param', headers: undefined };

/** Whether the guard has checked a parameter by the parameter's own class. */
export function hasRunClass(parameter: ParameterPlan, { checks, host }: PipedRequest): boolean {
  const { inputs, field, type } = parameter;
  if (!isRuled(parameter, checks)) return false;
  if (inputs.some((at) => checks[at].checker?.rules === type && checks[at].key === field)) return true;
  // Only a check makes an instance of a `@Rules()` DTO that is nested in the output.
  return field !== undefined && hasRules(type) && lookUp(host, parameter) instanceof type;
}

function isLeftToRulesPipe(pipe: object, { type, through }: ParameterPlan, { handler }: RoutePlan): boolean {
  // Global pipes may not reach a gateway or a hybrid app's microservice, unless this pipe is one of them.
  const reachesApp =
    handler.transports.every((each) => each === 'http') ||
    through.some((use) => use.pipe === pipe && use.level === 'app');
  const isPiped = through.some(
    ({ kind, level, checks = type }) =>
      kind === 'RulesPipe' && checks === type && (reachesApp || level !== 'app'),
  );
  return isPiped && hasRules(type) && hasOnlyRules(type as Class);
}

/**
 * Whether a pipe that is about to check a value by `rules` is to hand it on as it is. A pipe is not told which
 * parameter it has, so all that it could be must agree.
 */
export function skips(
  pipe: object,
  kind: 'ValidationPipe' | 'RulesPipe',
  rules: unknown,
  { type, data, metatype }: ArgumentMetadata,
  request: PipedRequest | undefined,
): boolean {
  if (request === undefined) return false;
  const { plan, checks, finished } = request;
  const all = plan.parameters.filter(
    (each) =>
      each.source &&
      PIPE_TYPES[each.source] === type &&
      each.field === (data || undefined) &&
      (each.showsType ? each.type : Object) === metatype,
  );
  const isSkipped = (parameter: ParameterPlan): boolean => {
    const isOwnType = rules === undefined || rules === metatype;
    if (kind === 'ValidationPipe' && isOwnType && isLeftToRulesPipe(pipe, parameter, plan)) return true;
    if (!parameter.maySkip || !isRuled(parameter, checks)) return false;
    // With `onFail: 'continue'`, the parameter is about to become `undefined`.
    if (checks.some(({ result }) => !result.valid)) return true;
    return isOwnType && (!hasChecks(metatype) || hasRunClass(parameter, request));
  };
  return all.some(({ index }) => !finished.includes(index)) && all.every(isSkipped);
}

function asksAuthorize(check: InputCheck | undefined): boolean {
  return (
    check !== undefined && (typeof check.instance?.authorize === 'function' || asksAuthorize(check.inner))
  );
}

/** Whether the guard has asked this class's `authorize()`, and its answer did not depend on the input. */
function isAuthorized({ declaration: { rules } }: InputCheck, { plan, checks }: PipedRequest): boolean {
  const asked = checks.slice(plan.inputs.length, plan.inputs.length + plan.authorizations.length);
  const own = asked.filter(({ declaration }) => declaration.rules === rules);
  return own.length > 0 && own.every(({ context }) => !(READ_INPUT in context));
}

/** Takes a pipe's value through the pipeline, and gives the output or throws. */
export function passThrough(check: InputCheck, { request }: PipeScope): MaybePromise<unknown> {
  if (request && request.plan.authorizations.length > 0 && isAuthorized(check, request))
    check.authorized = true;
  return andThen(runPipeline([check]), (isAdmitted) => {
    if (!isAdmitted) throw refusalOf([check]);
    if (!request && asksAuthorize(check)) {
      throw new RuleDefinitionError(
        'The pipe has no request to give to authorize(). Import RuleBaseModule.forRoot(), and give Nest the pipe itself.',
      );
    }
    const { result } = check;
    if (!result.valid) return andThen(answerTo(result.errors, check), raise);
    request?.checks.push(check);
    return result.data;
  });
}
