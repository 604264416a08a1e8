// Why: `authorize()` is asked before an upload is parsed, so that a stranger's files are never stored. Its answer is
// worthless if it looked for the body, and it is handed the adapter's own request. So that object gets getters for
// as long as the call lasts.
// Test: test/e2e/parsers.test.ts.

/** Calls `onRead` whenever one of these properties is used, until the function that it returns is called. */
export function watchReads(target: object, keys: readonly string[], onRead: () => void): () => void {
  const undo = keys.map((key) => {
    const own = Object.getOwnPropertyDescriptor(target, key);
    const value: unknown = Reflect.get(target, key);
    Object.defineProperty(target, key, { configurable: true, get: () => (onRead(), value), set: onRead });
    return () => (own ? Object.defineProperty(target, key, own) : Reflect.deleteProperty(target, key));
  });
  return () => undo.forEach((each) => each());
}
