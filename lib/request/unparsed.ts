import { takesBody, type HttpRequest } from './http.js';
import { authorize } from './pipeline.js';

/** Notes reads of some properties, until the function that it returns is called. */
function watch(target: object, keys: readonly string[], onRead: () => void): () => void {
  const undo = keys.map((key) => {
    const own = Object.getOwnPropertyDescriptor(target, key);
    const value: unknown = Reflect.get(target, key);
    const set = (): void => onRead();
    Object.defineProperty(target, key, { configurable: true, get: () => (onRead(), value), set });
    return () => (own ? Object.defineProperty(target, key, own) : Reflect.deleteProperty(target, key));
  });
  return () => undo.forEach((each) => each());
}

/**
 * Asks `authorize()` before a body is parsed, so that a stranger's upload is never stored and meets no interceptor.
 * An answer that looked for the body counts for nothing: the request is then given as if nobody had been asked.
 */
export async function authorizeEarly(begin: () => HttpRequest): Promise<HttpRequest> {
  const http = begin();
  // A class that is built for each request may take the body in its constructor.
  if (http.checks.some(({ declaration }) => declaration.provider?.isShared === false)) return http;
  http.read();
  let wantsBody = false;
  const note = (): void => void (wantsBody = true);
  const contexts = http.checks
    .filter((_, index) => takesBody(http.placed[index]))
    .map(({ context }) => context);
  const watches = [
    watch(http.request, ['body', 'file', 'files'], note),
    ...contexts.map((each) => watch(each, ['input'], note)),
  ];
  try {
    for (const check of http.checks) {
      await authorize(check);
      if (!check.authorized) break;
    }
  } catch (error) {
    if (!wantsBody) throw error;
  } finally {
    for (const stop of watches) stop();
  }
  return wantsBody ? begin() : http;
}
