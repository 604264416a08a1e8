import { subscribe } from 'node:diagnostics_channel';
import type { EventEmitter } from 'node:events';
import type { IncomingMessage } from 'node:http';

// Meets the requests of one app before its body parsers do, and no others in the process.

export type RequestListener = (request: IncomingMessage) => void;

/** Express and Connect keep their middleware as a `stack` of layers. A route and a router have stacks of their own. */
interface Stacked {
  readonly stack?: unknown;
}

interface ExpressApp extends Stacked {
  handle?(request: IncomingMessage, ...rest: unknown[]): unknown;
  readonly _router?: Stacked;
  readonly router?: Stacked;
}

export function onRequestsOfServer(server: EventEmitter | undefined, listener: RequestListener): void {
  if (server?.listeners('request').includes(listener) === false) server.prependListener('request', listener);
}

/**
 * Wraps an Express app's `handle`, and says whether this is one. Such an app may be served by servers that Nest
 * never sees, and middleware cannot be put before the parsers that it already has.
 */
export function onRequestsOfExpress(instance: unknown, listener: RequestListener): boolean {
  const app = instance as ExpressApp;
  if (typeof instance !== 'function' || typeof app.handle !== 'function') return false;
  const { handle } = app;
  app.handle = function (request, ...rest) {
    listener(request);
    return handle.call(this, request, ...rest);
  };
  return true;
}

function stackOf(app: ExpressApp): unknown {
  // Express 4 throws on reading `router`.
  return app.stack ?? ('lazyrouter' in app ? app._router : app.router)?.stack;
}

const middleware = new WeakSet<object>();
const knownServers = new WeakSet<object>();
let isSubscribed = false;

function holdsMiddleware(handler: object | undefined): boolean {
  if (handler === undefined) return false;
  if (middleware.has(handler)) return true;
  const stack = stackOf(handler);
  return Array.isArray(stack) && stack.some((layer) => holdsMiddleware(layer.route ?? layer.handle));
}

/**
 * For middleware, which is never told its app. At a server's first request, this reads the app's routes to see
 * whether the middleware is among them. A server that does not have it is left as it is. All calls must give the
 * same `listener`.
 */
export function onRequestsOfServersWith(handler: object, listener: RequestListener): void {
  middleware.add(handler);
  if (isSubscribed) return;
  isSubscribed = true;
  subscribe('http.server.request.start', (message) => {
    const { server } = message as { server: EventEmitter };
    if (knownServers.has(server)) return;
    knownServers.add(server);
    if (server.listeners('request').some(holdsMiddleware)) onRequestsOfServer(server, listener);
  });
}
