import type { FileHandle } from 'node:fs/promises';

/** Random access to an upload's content, wherever it is kept. */
export interface Bytes {
  readonly size: number;
  /** Comes back shorter than asked at the end of the file. */
  read(start: number, length: number): Promise<Uint8Array>;
}

/** How much of a file's head, and of its tail, is looked at. */
export const WINDOW = 64 * 1024;

/** The content of an upload that is kept in memory. */
function bufferOf(file: object): Uint8Array | undefined {
  const { buffer } = file as { buffer?: unknown };
  if (!ArrayBuffer.isView(buffer)) return undefined;
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength);
}

function inMemory(content: Uint8Array): Bytes {
  return { size: content.length, read: async (start, length) => content.subarray(start, start + length) };
}

function inBlob(blob: Blob): Bytes {
  return {
    size: blob.size,
    read: async (start, length) => new Uint8Array(await blob.slice(start, start + length).arrayBuffer()),
  };
}

async function onDisk(handle: FileHandle): Promise<Bytes> {
  const { size } = await handle.stat();
  return {
    size,
    async read(start, length) {
      const target = new Uint8Array(Math.max(0, Math.min(length, size - start)));
      if (target.length === 0) return target;
      const { bytesRead } = await handle.read(target, 0, target.length, start);
      return target.subarray(0, bytesRead);
    },
  };
}

async function openStored(file: object): Promise<FileHandle | undefined> {
  const { path, filepath } = file as { path?: unknown; filepath?: unknown };
  const location = path ?? filepath;
  if (typeof location !== 'string') return undefined;
  try {
    // Not an import, so that this file bundles for a browser.
    return await globalThis.process?.getBuiltinModule?.('node:fs/promises').open(location);
  } catch (error) {
    // A storage engine may put a URL in `path`. Any other failure is the server's, and no verdict.
    if ((error as { code?: unknown }).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** Runs `use` on the content of a value that `isUpload` accepts, unless it is out of reach, as on S3. */
export async function withBytes<T>(file: object, use: (bytes: Bytes) => Promise<T>): Promise<T | undefined> {
  const buffer = bufferOf(file);
  if (buffer) return use(inMemory(buffer));
  if (file instanceof Blob) return use(inBlob(file));
  const handle = await openStored(file);
  try {
    return handle && (await use(await onDisk(handle)));
  } finally {
    await handle?.close();
  }
}

export function readTail(bytes: Bytes, notBefore = 0): Promise<Uint8Array> {
  return bytes.read(Math.max(notBefore, bytes.size - WINDOW), WINDOW);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** One character for each byte, so that ASCII can be searched for at its own offset. */
export function charsOf(bytes: Uint8Array): string {
  let chars = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    chars += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + 8192));
  }
  return chars;
}
