import { clearTimeout, setTimeout } from 'node:timers';
import { createContext, Script } from 'node:vm';
import { isThenable, type MaybePromise } from '../../base/values.js';
import type { Incoming } from '../context.js';

// Some of an app's code is called at boot with no request. It was not written for that, so it may never end.

const RUNNING_MS = 1000;
const WAITING_MS = 2000;
const READS = 10_000;

const standIns = new WeakSet<object>();

/**
 * Has every property, can be called and is a list of itself, so that `user.team.id` and `[...user.units]` give
 * something. As text it is `undefined`.
 */
function anything(): object {
  let left = READS;
  const proxy: object = new Proxy(() => proxy, {
    get(_target, key) {
      // A loop such as `while (node.parent)` would find a parent for ever.
      if (left-- < 0) throw new RangeError('A stand-in for a request has no end.');
      if (key === Symbol.toPrimitive) return () => undefined;
      if (key === Symbol.iterator) return () => [proxy].values();
      return typeof key === 'symbol' || key === 'then' ? undefined : proxy;
    },
  });
  return proxy;
}

/** Stand-ins for a request: first an empty one, then one that refuses nothing. */
export function standInRequests(): Incoming[] {
  const all = [{ method: 'GET', url: '/', headers: {}, params: {}, query: {}, body: {} }, anything()];
  for (const request of all) standIns.add(request);
  return all;
}

export function isStandIn(request: object): boolean {
  return standIns.has(request);
}

let sandbox: { run?: () => unknown } | undefined;

/** Throws if the code runs or waits for long. Only a script's time limit can end a loop from outside. */
export function withinTime<T>(run: () => MaybePromise<T>): MaybePromise<T> {
  (sandbox ??= createContext({})).run = run;
  const value: MaybePromise<T> = new Script('run()').runInContext(sandbox, { timeout: RUNNING_MS });
  if (!isThenable(value)) return value;
  return new Promise<T>((resolve, reject) => {
    const timer = setTimeout(reject, WAITING_MS, new Error('There was no answer without a request.'));
    Promise.resolve(value)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
