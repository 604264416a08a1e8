import { getOwn, isContainer, setOwn } from '../../base/values.js';

function isAlike(one: unknown, other: unknown): boolean {
  if (!isContainer(one) || !isContainer(other)) return false;
  return Array.isArray(one) ? Array.isArray(other) && one.length === other.length : !Array.isArray(other);
}

/**
 * A pipe with no options hands on the value as it was sent. This puts into it what the rules converted in the
 * instance, since `to_lower|unique` must not let the handler store another text than was checked.
 */
export function withChanges(sent: unknown, before: unknown, after: unknown): unknown {
  if (Object.is(before, after)) return sent;
  if (!isAlike(sent, before) || !isAlike(before, after)) return after;
  const copy = Array.isArray(sent) ? [...sent] : { ...(sent as object) };
  for (const key of new Set([...Object.keys(before as object), ...Object.keys(after as object)])) {
    const value = withChanges(getOwn(sent, key), getOwn(before, key), getOwn(after, key));
    if (value === undefined) Reflect.deleteProperty(copy, key);
    else setOwn(copy, key, value);
  }
  return copy;
}
