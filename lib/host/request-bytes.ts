import type { Readable } from 'node:stream';

// Wraps `push` on one request's stream.
// Why: a body parser replaces the bytes that it cannot decode, and Express's drops the ids of `qty[17]`. Neither says
// so, and neither lets anyone see the bytes unless the app sets it up for that. A `data` listener would start the
// stream before the app's parser is ready, and may be given text that is decoded already.
// Test: test/e2e/input/neighbours.test.ts.

/**
 * Shows `see` each chunk on its way into the stream, until it answers `false`. Nothing is read from the stream,
 * held back or changed.
 */
export function tapBytes(stream: Pick<Readable, 'push'>, see: (chunk: Buffer) => boolean): void {
  const { push } = stream;
  let isWanted = true;
  stream.push = (chunk: unknown, encoding) => {
    if (isWanted && Buffer.isBuffer(chunk)) isWanted = see(chunk);
    return push.call(stream, chunk, encoding);
  };
}
