import { isUtf8 } from 'node:buffer';
import type { IncomingHttpHeaders } from 'node:http';
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import { TextParts } from './multipart.js';
import { charsetOf, MAX_KEPT, PIECE_SIZE, type Octets, type Pair } from './text.js';
import { URLENCODED } from './urlencoded.js';

// A body comes in before its route is known, so `write` does as little as it can. Only `read` decodes anything,
// and only a route with rules calls it.

/** What the bytes of a body show. */
export interface BodyBytes {
  /** A form as it was sent, and the charset that it declares. */
  readonly form?: { readonly encoded: Octets; readonly charset: string | undefined };
  /** The text fields of a multipart form. */
  readonly parts?: readonly Pair[];
  readonly fileNames?: ReadonlyMap<string, Octets>;
  /** Whether a replacement character in the parsed body may stand for bytes that were lost. */
  readonly isGarbled?: boolean;
}

export interface Reader {
  /** Gives `false` once the body can no longer be followed. */
  write(chunk: Buffer): boolean;
  read(): BodyBytes;
  /** Says that rules will ask for the body. It gives `false` as `write` does. */
  want?(): boolean;
}

export const SOUND: BodyBytes = { isGarbled: false };
export const DOUBTFUL: BodyBytes = { isGarbled: true };

/** Keeps nothing but the end of a chunk that stops inside a character. */
function jsonReader(): Reader {
  let rest: Buffer | undefined;
  return {
    write(chunk) {
      const bytes = rest ? Buffer.concat([rest, chunk]) : chunk;
      rest = undefined;
      if (isUtf8(bytes)) return true;
      const last = bytes.findLastIndex((byte) => byte >= 0xc0);
      if (last < 0 || last < bytes.length - 3) return false;
      rest = bytes.subarray(last);
      return isUtf8(bytes.subarray(0, last));
    },
    read: () => (rest ? DOUBTFUL : SOUND),
  };
}

function keeping(read: (bytes: Buffer) => BodyBytes): Reader {
  const chunks: Buffer[] = [];
  let size = 0;
  return {
    write: (chunk) => (chunks.push(chunk), (size += chunk.length + PIECE_SIZE) <= MAX_KEPT),
    read: () => read(Buffer.concat(chunks)),
  };
}

/** The most that is kept of a multipart form before any rules have asked for it. */
const MAX_UNWANTED = 1024 * 1024;

/** Sets the chunks aside unread until rules ask, so that a route with none does not pay for a search of its uploads. */
function onceWanted(reader: Reader): Reader {
  let waiting: Buffer[] | undefined = [];
  let size = 0;
  const want = (): boolean => {
    const chunks = waiting ?? [];
    waiting = undefined;
    return chunks.every((chunk) => reader.write(chunk));
  };
  return {
    want,
    write: (chunk) =>
      waiting
        ? (waiting.push(chunk), (size += chunk.length + PIECE_SIZE) <= MAX_UNWANTED)
        : reader.write(chunk),
    read: () => (want() ? reader.read() : DOUBTFUL),
  };
}

function inflating(reader: Reader, encoding: string): Reader {
  const inflate = /^br$/i.test(encoding) ? brotliDecompressSync : unzipSync;
  return keeping((bytes) => {
    // The parser may not have inflated it, and then no limit of its own has been met.
    const maxOutputLength = Math.min(MAX_KEPT, 128 * 1024 + 32 * bytes.length);
    reader.want?.();
    try {
      return reader.write(inflate(bytes, { maxOutputLength })) ? reader.read() : DOUBTFUL;
    } catch {
      return DOUBTFUL;
    }
  });
}

function plainReader(type: string): Reader | undefined {
  if (type === 'application/json' || /^[^;]*json/i.test(type)) return jsonReader();
  if (/^\s*multipart\/form-data/i.test(type)) return onceWanted(new TextParts(type));
  if (!URLENCODED.test(type)) return undefined;
  return keeping((bytes) => ({ form: { encoded: bytes.toString('latin1'), charset: charsetOf(type) } }));
}

/** The reader for a body with these headers, if a parser could lose something of it. */
export function readerFor(headers: IncomingHttpHeaders): Reader | undefined {
  const { 'content-type': type, 'content-encoding': encoding = 'identity' } = headers;
  const reader = type === undefined ? undefined : plainReader(type);
  return reader && encoding !== 'identity' ? inflating(reader, encoding) : reader;
}
