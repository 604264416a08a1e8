import { isUpload, uploadSize } from '../../base/upload.js';

/** Node's `Buffer` where its types are loaded, so that a browser project needs none. */
type Binary = typeof globalThis extends { Buffer: { isBuffer(value: unknown): value is infer B } }
  ? B
  : Uint8Array;

/**
 * A validated file: the parser's own object, or the web `File`, with at least these properties.
 *
 * @example
 * const describe = (file: Upload): string => `${file.mimetype}, ${file.size} bytes`;
 */
export interface Upload {
  /** The name on the client's machine, or `''` if the parser kept none. Never use it as a path. */
  originalname: string;
  /** Detected from the content once a rule has read it; until then, the client's claim. */
  mimetype: string;
  /** In bytes. */
  size: number;
  /** The content, if the parser kept it in memory. */
  buffer?: Binary;
  /** Where the content is, if the parser stored it on disk. */
  path?: string;
  fieldname?: string;
  filename?: string;
}

/** Has no use of its own. It lets a decorated property name the type after a plain import, as with `Infer`. */
export const Upload = undefined;

export const UNKNOWN_TYPE = 'application/octet-stream';

/** Multer, a web `File` and @fastify/multipart each have their own word for the client's file name. */
export function clientName(file: object): string {
  const { originalname, name, filename } = file as Record<string, unknown>;
  const given = originalname ?? name ?? filename;
  return typeof given === 'string' ? given : '';
}

/** Adds the properties of `Upload` that a file lacks. `Reflect.set` leaves a frozen one alone. */
export function asUpload(value: unknown): unknown {
  // The output is made before an async rule has given its verdict.
  if (!isUpload(value)) return value;
  const claimed = value instanceof Blob && value.type;
  const facts = {
    originalname: clientName(value),
    size: uploadSize(value),
    mimetype: claimed || UNKNOWN_TYPE,
  };
  for (const [name, fact] of Object.entries(facts)) if (!(name in value)) Reflect.set(value, name, fact);
  return value;
}
