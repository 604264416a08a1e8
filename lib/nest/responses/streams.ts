import { StreamableFile } from '@nestjs/common';
import type { MaybePromise } from '../../base/values.js';

interface NodeStream {
  readonly readableObjectMode?: boolean;
  destroy?(): void;
}

function isBytes(value: unknown): boolean {
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
}

/** Whether a value is bytes, which have no keys to strip. */
export function isFile(value: object): boolean {
  if (value instanceof StreamableFile || isBytes(value)) return true;
  if (isWebResponse(value)) return !/json|^text\/plain/i.test(value.headers.get('content-type') ?? '');
  return isStream(value) && (value as NodeStream).readableObjectMode === false;
}

/** Not by `instanceof`, since the first use of that global makes Node load all of `fetch`. */
export function isWebResponse(value: object): value is Response {
  return Reflect.get(value, Symbol.toStringTag) === 'Response';
}

export function isStream(value: object): value is AsyncIterable<unknown> {
  return typeof Reflect.get(value, Symbol.asyncIterator) === 'function';
}

/** A stream of what `send` makes of each object. Bytes pass, as they do in a file. */
export function mapStream(
  stream: AsyncIterable<unknown>,
  send: (chunk: unknown) => MaybePromise<unknown>,
): AsyncIterable<unknown> {
  const map = async (chunk: unknown): Promise<unknown> => (isBytes(chunk) ? chunk : send(chunk));
  // It stays a web stream, which Fastify can send by itself.
  if (Reflect.get(stream, Symbol.toStringTag) === 'ReadableStream')
    return (stream as ReadableStream).pipeThrough(
      new TransformStream({ transform: async (chunk, out) => out.enqueue(await map(chunk)) }),
    );

  // Not a generator: one that waits for its source cannot be stopped when the client goes away.
  return {
    [Symbol.asyncIterator]() {
      const source = stream[Symbol.asyncIterator]();
      const stop = async (): Promise<IteratorResult<unknown>> => {
        (stream as NodeStream).destroy?.();
        await source.return?.();
        return { done: true, value: undefined };
      };
      const next = async (): Promise<IteratorResult<unknown>> => {
        const { done, value } = await source.next();
        if (done) return { done, value: undefined };
        try {
          return { done: false, value: await map(value) };
        } catch (error) {
          await stop().catch(() => undefined);
          throw error;
        }
      };
      return { next, return: stop };
    },
  };
}
