import { isUtf8 } from 'node:buffer';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { IncomingMessage } from 'node:http';
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import { TextParts } from './multipart.js';
import { charsetOf, type Octets, type Pair } from './text.js';
import { URLENCODED } from './urlencoded.js';

// A parser replaces the bytes that it cannot decode, and Express's drops the ids of `qty[17]`. Neither says so.
// The bytes are therefore looked at on their way into the request's stream. Nothing is read from that stream,
// held back or changed, so the app's parsers and middleware run as they would without this.

/** What the bytes of a body show. */
export interface Sent {
  /** A form as it was sent, and the charset that it declares. */
  readonly form?: { readonly encoded: Octets; readonly charset: string | undefined };
  /** The text fields of a multipart form. */
  readonly parts?: readonly Pair[];
  readonly fileNames?: ReadonlyMap<string, Octets>;
  /** Whether a replacement character in the parsed body may stand for bytes that were lost. */
  readonly isGarbled: boolean;
}

interface Reader {
  readonly size: number;
  write(chunk: Buffer): void;
  read(): Sent;
}

/** The most that is kept of one body. It is four times what any parser takes by default. */
const MAX_KEPT = 4 * 1024 * 1024;

const SOUND: Sent = { isGarbled: false };
const DOUBTFUL: Sent = { isGarbled: true };

/** Shared by the ES-module and CommonJS copies of the package. */
const READER: unique symbol = Symbol.for('nestjs-rulebase.sent');

type Watched = Pick<IncomingMessage, 'headers' | 'push'> & { [READER]?: Reader };

class JsonReader implements Reader {
  readonly size = 0;
  #sent = SOUND;
  #decoder: InstanceType<typeof TextDecoder> | undefined;

  write(chunk: Buffer): void {
    if (this.#sent === DOUBTFUL || (this.#decoder === undefined && isUtf8(chunk))) return;
    // The chunk may only have ended inside a character.
    this.#decoder ??= new TextDecoder('utf-8', { fatal: true });
    try {
      this.#decoder.decode(chunk, { stream: true });
    } catch {
      this.#sent = DOUBTFUL;
    }
  }

  read(): Sent {
    return this.#sent;
  }
}

function keeping(read: (octets: Octets) => Sent): Reader {
  let octets = '';
  const reader = {
    size: 0,
    write: (chunk: Buffer) => void (reader.size = (octets += chunk.toString('latin1')).length),
    read: () => read(octets),
  };
  return reader;
}

function multipartReader(type: string): Reader {
  const parts = new TextParts(type);
  return {
    get size() {
      return parts.size;
    },
    write: (chunk) => parts.write(chunk),
    read: () => ({ parts: parts.pairs(), fileNames: parts.fileNames(), isGarbled: false }),
  };
}

function readerFor(type: string): Reader | undefined {
  if (type === 'application/json' || /^[^;]*json/i.test(type)) return new JsonReader();
  if (/^\s*multipart\/form-data/i.test(type)) return multipartReader(type);
  if (!URLENCODED.test(type)) return undefined;
  return keeping((encoded) => ({ form: { encoded, charset: charsetOf(type) }, isGarbled: false }));
}

function inflating(reader: Reader, encoding: string): Reader {
  const inflate = /^br$/i.test(encoding) ? brotliDecompressSync : unzipSync;
  return keeping((octets) => {
    try {
      reader.write(inflate(Buffer.from(octets, 'latin1'), { maxOutputLength: MAX_KEPT }));
    } catch {
      return DOUBTFUL;
    }
    return reader.read();
  });
}

function settled(sent: Sent): Reader {
  return { size: 0, write: () => undefined, read: () => sent };
}

/** Starts to follow a request's body. It must be called before the first byte of that comes in. */
export function watchBody(request: Watched): void {
  const { 'content-type': type, 'content-encoding': encoding = 'identity' } = request.headers;
  const reader = type === undefined || READER in request ? undefined : readerFor(type);
  if (reader === undefined) return;
  request[READER] = encoding === 'identity' ? reader : inflating(reader, encoding);
  const { push } = request;
  request.push = (chunk: unknown, chunkEncoding) => {
    const current = request[READER] as Reader;
    if (Buffer.isBuffer(chunk)) current.write(chunk);
    if (current.size > MAX_KEPT) request[READER] = settled(DOUBTFUL);
    return push.call(request, chunk, chunkEncoding);
  };
}

const CHANNEL = 'http.server.request.start';
const onRequest = (message: unknown): void => watchBody((message as { request: Watched }).request);
let watchers = 0;

/** Follows the bodies of every HTTP/1 server, since an app may be served by one that it never sees. Returns how to stop. */
export function watchBodies(): () => void {
  if (watchers++ === 0) subscribe(CHANNEL, onRequest);
  let isStopped = false;
  return () => {
    if (!isStopped && --watchers === 0) unsubscribe(CHANNEL, onRequest);
    isStopped = true;
  };
}

/** A serverless platform or a test's `inject()` hands over a body that came through no server. */
function unwatched(type: string, rawBody: unknown): Sent {
  const reader = readerFor(type);
  if (reader === undefined) return SOUND;
  if (!Buffer.isBuffer(rawBody)) return DOUBTFUL;
  reader.write(rawBody);
  return reader.read();
}

/** What the bytes of a parsed body showed, if they were seen. */
export function sentWith(request: object): Sent {
  const { raw, rawBody, headers } = request as {
    raw?: object;
    rawBody?: unknown;
    headers?: Watched['headers'];
  };
  const stream = (raw ?? request) as Watched;
  const sent = stream[READER]?.read() ?? unwatched(headers?.['content-type'] ?? '', rawBody);
  // Each pipe of a route asks again.
  if (sent.parts) stream[READER] = settled(sent);
  return sent;
}
