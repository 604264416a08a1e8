import type { ArgumentsHost } from '@nestjs/common';
import type { Result } from '../../base/result.js';
import type { Check } from '../../request/check.js';
import { oneForAllCopies } from '../shared.js';

/** What the guard leaves for the interceptor and the parameters of the same request. */
export interface Outcome {
  result: Result<unknown> | undefined;
  checks: readonly Check[] | undefined;
  /** The check of a body that waits for its parser. It says whether the handler is to run. */
  pending: (() => Promise<boolean>) | undefined;
}

const OUTCOME = Symbol.for('nestjs-rulebase.outcome');

type Carrier = { [OUTCOME]?: Outcome };

/** A message has no request object, but Nest hands its guards and interceptors one list of arguments. */
function carrierOf(host: ArgumentsHost): Carrier {
  return host.getType() === 'http' ? host.getArgByIndex(0) : (host.getArgs() as Carrier);
}

export function newOutcome(host: ArgumentsHost): Outcome {
  return (carrierOf(host)[OUTCOME] = { result: undefined, checks: undefined, pending: undefined });
}

export function outcomeOf(host: ArgumentsHost): Outcome | undefined {
  return carrierOf(host)[OUTCOME];
}

/** Where the payload stands among the arguments of a message's handler. */
export function payloadIndex(host: ArgumentsHost): number {
  return host.getType() === 'rpc' ? 0 : 1;
}

/** A parameter sees only a copy of the arguments, so a message's result is found through its payload. */
const results = oneForAllCopies('results', new WeakMap<object, Result<unknown>>());

export function setPayload(host: ArgumentsHost, payload: unknown, result: Result<unknown>): void {
  host.getArgs()[payloadIndex(host)] = payload;
  if (typeof payload === 'object' && payload !== null) results.set(payload, result);
}

export function resultIn(host: ArgumentsHost): Result<unknown> {
  if (host.getType() !== 'http') {
    const payload = host.getArgByIndex(payloadIndex(host));
    return results.get(payload) ?? { valid: true, data: payload };
  }
  const result = outcomeOf(host)?.result;
  if (result === undefined) throw new Error('This request was not validated, so its handler has no input.');
  return result;
}
