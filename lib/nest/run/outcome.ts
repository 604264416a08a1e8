import type { ArgumentsHost } from '@nestjs/common';
import type { Result } from '../../base/result.js';
import { getOwn, isRecord, setOwn } from '../../base/values.js';
import { mergeData, type InputCheck } from '../../request/check.js';
import type { Incoming } from '../../request/context.js';
import type { Source } from '../../request/options.js';
import { isWhitelistedPath } from '../route-plan/parameters.js';
import type { ParameterPlan } from '../route-plan/plan.js';
import { oneForAllCopies } from '../shared.js';

/** What the guard leaves for the interceptor and the parameters of the same request. */
export interface GuardOutcome {
  result: Result<unknown> | undefined;
  /** Those of the plan's inputs, then those of its authorizations. */
  checks: readonly InputCheck[] | undefined;
  /** The check of a body that waits for its parser. It says whether the handler is to run. */
  pending: (() => Promise<boolean>) | undefined;
}

const OUTCOME = Symbol.for('nestjs-rulebase.outcome');

type Carrier = { [OUTCOME]?: GuardOutcome };

/** A message has no request object, but Nest hands its guards and interceptors one list of arguments. */
function carrierOf(host: ArgumentsHost): Carrier {
  return host.getType() === 'http' ? host.getArgByIndex(0) : (host.getArgs() as Carrier);
}

/** A parameter sees only a copy of that list, so it finds a message's outcome through the payload. */
const byPayload = oneForAllCopies('outcomes', new WeakMap<object, GuardOutcome>());

export function newOutcome(host: ArgumentsHost): GuardOutcome {
  return (carrierOf(host)[OUTCOME] = { result: undefined, checks: undefined, pending: undefined });
}

export function outcomeOf(host: ArgumentsHost): GuardOutcome | undefined {
  return (
    carrierOf(host)[OUTCOME] ??
    (host.getType() === 'http' ? undefined : byPayload.get(payloadOf(host) as object))
  );
}

const payloadIndex = (host: ArgumentsHost): number => (host.getType() === 'rpc' ? 0 : 1);

export function payloadOf(host: ArgumentsHost): unknown {
  return host.getArgByIndex(payloadIndex(host));
}

export function setPayload(
  host: ArgumentsHost,
  payload: unknown,
  result: Result<unknown>,
  checks: readonly InputCheck[],
): void {
  const outcome = Object.assign(newOutcome(host), { result, checks });
  host.getArgs()[payloadIndex(host)] = payload;
  if (typeof payload === 'object' && payload !== null) byPayload.set(payload, outcome);
}

export function resultIn(host: ArgumentsHost): Result<unknown> {
  const result = outcomeOf(host)?.result;
  if (result) return result;
  if (host.getType() !== 'http') return { valid: true, data: payloadOf(host) };
  throw new Error('This request was not validated, so its handler has no input.');
}

function sourceIn(host: ArgumentsHost, source: Source | undefined): unknown {
  return host.getType() === 'http' ? host.getArgByIndex<Incoming>(0)[source as Source] : payloadOf(host);
}

/** What Nest's own look-up gives a parameter. */
export function lookUp(host: ArgumentsHost, { source, field }: ParameterPlan): unknown {
  const whole = sourceIn(host, source);
  return field === undefined ? whole : getOwn(whole, source === 'headers' ? field.toLowerCase() : field);
}

/** Whether this request's rules decide what a parameter gets. */
export function isRuled({ receives, inputs, field }: ParameterPlan, checks: readonly InputCheck[]): boolean {
  if (receives !== 'output if named') return receives === 'output';
  return inputs.some((at) => checks[at].names(field as string));
}

/**
 * A parameter's part of a source that holds more: another DTO's fields, fields that are kept for other parameters, or
 * the input that failed. `value` is what the look-up gave, after any pipes, whose changes stand.
 */
export function pick(
  host: ArgumentsHost,
  parameter: ParameterPlan,
  value: unknown,
  owner: number | undefined,
): unknown {
  const { result, checks } = outcomeOf(host) ?? {};
  if (!checks || !isRuled(parameter, checks)) return value;
  if (!result?.valid) return undefined;
  const { source, field, type, inputs, pickedBy } = parameter;
  const isOwnPath = isWhitelistedPath(parameter) && inputs.some((at) => checks[at].checker?.rules === type);
  if ((source === 'params' && !isOwnPath) || source === 'headers' || host.getType<string>() === 'graphql')
    return value;
  const merged = mergeData(inputs.map((at) => checks[at]));
  const own = owner === undefined ? merged : checks[owner].result.data;
  const whole = sourceIn(host, source);
  const isTheirs = (key: string): boolean =>
    getOwn(whole, key) !== undefined && getOwn(own, key) === undefined;
  if (field !== undefined) return isTheirs(field) ? undefined : value;
  if (pickedBy === 'reader') return own;
  if (own === whole || !isRecord(value) || !isRecord(own)) return value;
  const isRemade =
    Object.getPrototypeOf(value) !== Object.getPrototypeOf(whole) && value.constructor !== Object;
  const part = Object.create(Object.getPrototypeOf(isRemade ? value : own));
  for (const [key, item] of Object.entries(value))
    if (!isTheirs(key)) setOwn(part, key, item === getOwn(merged, key) ? getOwn(own, key) : item);
  return part;
}
