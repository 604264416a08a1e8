import type { EventEmitter } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { onRequestsOfApp, onRequestsOfServer, onRequestsOfServersWith } from '../../../host/own-requests.js';
import { tapBytes } from '../../../host/request-bytes.js';
import { DOUBTFUL, readerFor, SOUND, type Reader, type BodyBytes } from './readers.js';

/** Shared by the ES-module and CommonJS copies of the package. */
const READER: unique symbol = Symbol.for('nestjs-rulebase.sent');

type Watched = IncomingMessage & { [READER]?: Reader; socket?: { server?: EventEmitter } };

function watchBody(request: Watched): void {
  // Another app may hand a request on after a part of its body has come in.
  if (READER in request || request.readableLength > 0 || request.readableDidRead) return;
  const reader = readerFor(request.headers ?? {});
  if (reader === undefined) return;
  request[READER] = reader;
  tapBytes(request, (chunk) => request[READER]?.write(chunk) || ((request[READER] = undefined), false));
}

/** Follows the bodies that are sent to one Express or Fastify app. */
export function watchApp(instance: unknown, server: EventEmitter | undefined): void {
  onRequestsOfApp(instance, server, watchBody);
}

/** Follows the bodies that are sent to the servers whose app has this middleware, and gives the middleware back. */
export function watchServersOf<Middleware extends object>(middleware: Middleware): Middleware {
  onRequestsOfServersWith(middleware, watchBody);
  return middleware;
}

/** Follows the later bodies of this request's server, whose routes may not have shown the middleware. */
export function watchServerOf(request: object): void {
  if (!(READER in request)) onRequestsOfServer((request as Watched).socket?.server, watchBody);
}

/** Says that rules will ask for this request's body. Call it before a multipart form is parsed. */
export function wantBody(request: object): void {
  const stream = ((request as { raw?: object }).raw ?? request) as Watched;
  if (stream[READER]?.want?.() === false) stream[READER] = undefined;
}

/** A serverless platform or a test's `inject()` hands over a body that came through no server. */
function unwatched(type: string | undefined, rawBody: unknown): BodyBytes {
  const reader = readerFor({ 'content-type': type });
  if (reader === undefined) return SOUND;
  reader.want?.();
  return Buffer.isBuffer(rawBody) && reader.write(rawBody) ? reader.read() : DOUBTFUL;
}

/** What the bytes of a parsed body showed, if they were seen. */
export function sentWith(request: object): BodyBytes {
  const { raw, rawBody, headers } = request as Partial<Watched> & { raw?: object; rawBody?: unknown };
  const stream = (raw ?? request) as Watched;
  const sent = stream[READER]?.read() ?? unwatched(headers?.['content-type'], rawBody);
  // Each file and each pipe of a route asks again.
  if (sent.parts || sent === DOUBTFUL) stream[READER] = { write: () => false, read: () => sent };
  return sent;
}
