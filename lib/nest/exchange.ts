import type { ArgumentsHost } from '@nestjs/common';
import type { Result } from '../base/result.js';

import type { Outcome } from '../request/lifecycle.js';

/** What the guard leaves for the interceptors and the parameters of the same request. */
export interface Exchange {
  result?: Result<unknown>;
  outcome?: Outcome;
  /** Set until the check of a multipart request, which waits for its parser, has passed. */
  pending?: {
    check(): Promise<void>;
    authorize(): Promise<void>;
  };
}

const EXCHANGE = Symbol.for('nestjs-rulebase.exchange');

type Carrier = { [EXCHANGE]?: Exchange };

/** A message has no request object, but Nest hands its guards and interceptors one list of arguments. */
function carrierOf(host: ArgumentsHost): Carrier {
  return host.getType() === 'http' ? host.getArgByIndex(0) : (host.getArgs() as Carrier);
}

export function setExchange(host: ArgumentsHost, exchange: Exchange): void {
  carrierOf(host)[EXCHANGE] = exchange;
}

export function exchangeOf(host: ArgumentsHost): Exchange | undefined {
  return carrierOf(host)[EXCHANGE];
}

/** Where the payload stands among the arguments of a message's handler. */
export function payloadIndex(host: ArgumentsHost): number {
  return host.getType() === 'rpc' ? 0 : 1;
}

/** A parameter sees only a copy of the arguments, so a message's result is found through its payload. */
const RESULTS: WeakMap<object, Result<unknown>> = ((globalThis as Record<symbol, never>)[
  Symbol.for('nestjs-rulebase.results')
] ??= new WeakMap() as never);

export function setPayload(host: ArgumentsHost, payload: unknown, result: Result<unknown>): void {
  host.getArgs()[payloadIndex(host)] = payload;
  if (typeof payload === 'object' && payload !== null) RESULTS.set(payload, result);
}

export function resultOf(host: ArgumentsHost): Result<unknown> {
  if (host.getType() !== 'http') {
    const payload = host.getArgByIndex(payloadIndex(host));
    return RESULTS.get(payload) ?? { valid: true, data: payload };
  }
  const result = exchangeOf(host)?.result;
  if (result === undefined) throw new Error('This request was not validated, so its handler has no input.');
  return result;
}
