import { isThenable, type MaybePromise } from '../base/values.js';

// Every hook may be async, but a request whose hooks are not must get through without a promise.

export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

export function attempt<T>(
  run: () => MaybePromise<T>,
  recover: (error: unknown) => MaybePromise<T>,
): MaybePromise<T> {
  try {
    const value = run();
    return isThenable(value) ? Promise.resolve(value).catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}

/** Maps the items one after another. */
export function inTurn<T, U>(
  items: readonly T[],
  map: (item: T) => MaybePromise<U>,
  done: U[] = [],
): MaybePromise<U[]> {
  while (done.length < items.length) {
    const value = map(items[done.length]);
    if (isThenable(value)) return andThen(value, (settled) => inTurn(items, map, [...done, settled as U]));
    done.push(value);
  }
  return done;
}
