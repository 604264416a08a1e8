import { perObject } from '../connection.js';

interface Flight {
  readonly sentAt: number;
  readonly result: Promise<unknown>;
}

/**
 * How long to wait for another's query. An app's own function may hide that one caller is in a transaction and
 * another is not, and a pool that is used up by waiting transactions would never run the other's query.
 */
const PATIENCE_MS = 2000;

const flightsOf = perObject((_session: object) => new Map<string, Flight>());

let clock = 0;

/** A moment in this process. Each is later than the last, which two readings of a real clock need not be. */
export function tick(): number {
  return ++clock;
}

/**
 * Runs `work` once for all who wait on one pool or transaction. A caller who needs an answer from after `since`
 * lets an older query land, and shares the next.
 */
export async function shared<Result>(
  session: object,
  key: string,
  since: number | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  const flights = flightsOf(session);
  let hasFailed = false;
  for (let flight = flights.get(key); flight; flight = flights.get(key)) {
    const outcome = await outcomeOf(flight);
    if (outcome === 'late') return work();
    if (since !== undefined && flight.sentAt < since) continue;
    // The first failure may be that of the other caller's transaction alone.
    if (outcome === 'landed' || hasFailed) return flight.result as Promise<Result>;
    hasFailed = true;
  }
  const sentAt = tick();
  const result = work().finally(() => flights.delete(key));
  flights.set(key, { sentAt, result });
  return result;
}

function outcomeOf({ result }: Flight): Promise<'landed' | 'failed' | 'late'> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS, 'late');
    const end = (outcome: 'landed' | 'failed') => (): void => (clearTimeout(timer), resolve(outcome));
    result.then(end('landed'), end('failed'));
  });
}
