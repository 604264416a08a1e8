import { subscribe } from 'node:diagnostics_channel';
import type { EventEmitter } from 'node:events';
import type { IncomingMessage } from 'node:http';

// Wraps an Express app's `handle`, listens to a server, and reads Express's routes.
// Why: to meet the requests of one app before its body parsers do, and no others in the process.
// Test: test/e2e/input/neighbours.test.ts.

type Listener = (request: IncomingMessage, ...rest: unknown[]) => unknown;

/** An app, a router or a route of Express or Connect. */
interface Layers {
  readonly stack?: { readonly route?: object; readonly handle?: object }[];
  readonly _router?: Layers;
  readonly router?: Layers;
}

export function onRequestsOfServer(server: EventEmitter | undefined, listener: Listener): void {
  if (server?.listeners('request').includes(listener) === false) server.prependListener('request', listener);
}

/**
 * On Express this wraps the app's `handle`. Such an app may be served by servers that Nest never sees, and
 * middleware cannot be put before the parsers that it already has.
 */
export function onRequestsOfApp(app: unknown, server: EventEmitter | undefined, listener: Listener): void {
  const { handle } = Object(app) as { handle?: Listener };
  if (typeof app !== 'function' || typeof handle !== 'function') return onRequestsOfServer(server, listener);
  const wrapped: Listener = (request, ...rest) => (listener(request), handle.call(app, request, ...rest));
  Object.assign(app, { handle: wrapped });
}

const middleware = new WeakSet<object>();
let knownServers: WeakSet<object> | undefined;

function holdsMiddleware(handler: object = {}): boolean {
  const app: Layers = handler;
  // Express 4 throws on reading `router`.
  const stack = app.stack ?? ('lazyrouter' in handler ? app._router : app.router)?.stack;
  const layers = Array.isArray(stack) ? stack : [];
  return middleware.has(handler) || layers.some(({ route, handle }) => holdsMiddleware(route ?? handle));
}

/** Middleware is never told its app. So at a server's first request, this looks for it among that app's routes. */
export function onRequestsOfServersWith(handler: object, listener: Listener): void {
  middleware.add(handler);
  if (knownServers) return;
  const known = (knownServers = new WeakSet());
  subscribe('http.server.request.start', (message) => {
    const { server } = message as { server: EventEmitter };
    if (!known.has(server) && server.listeners('request').some((each) => holdsMiddleware(each)))
      onRequestsOfServer(server, listener);
    known.add(server);
  });
}
