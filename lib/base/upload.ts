/** Shared by the ES-module and CommonJS copies of the package. JSON cannot forge a symbol. */
export const UPLOAD: unique symbol = Symbol.for('nestjs-rulebase.upload');

/**
 * Vouches that an object came from a multipart parser. A file stored on disk needs this: it looks like
 * any JSON object, and believing a request's own `path` would let a client name a file on the server.
 *
 * @example
 * await schema.validate({ avatar: markUpload(request.file) });
 */
export function markUpload<T extends object>(file: T): T {
  return Object.defineProperty(file, UPLOAD, { value: true, configurable: true });
}

/** A marked upload, a web `File`, or a parser's object that holds its bytes in memory. */
export function isUpload(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const { [UPLOAD]: marked, buffer, size } = value as { [UPLOAD]?: true; buffer?: unknown; size?: unknown };
  if (marked) return true;
  // Node loads `Blob` behind a getter, so it is looked up only for something with a size.
  return buffer === undefined
    ? size !== undefined && value instanceof Blob
    : ArrayBuffer.isView(buffer) && !ArrayBuffer.isView(value);
}

/** The size in bytes of a value that `isUpload` accepts. */
export function uploadSize(file: object): number {
  const { size, buffer } = file as { size?: unknown; buffer?: unknown };
  if (ArrayBuffer.isView(buffer)) return buffer.byteLength;
  return typeof size === 'number' ? size : NaN;
}
