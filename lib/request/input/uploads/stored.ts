import { readFile, unlink } from 'node:fs/promises';
import type { MaybePromise } from '../../../base/values.js';
import { JSON_TYPE } from '../../../rules/conversion/json.js';
import type { NamedFile } from './form.js';

interface StoredFile {
  readonly path?: unknown;
  readonly filepath?: unknown;
  readonly buffer?: unknown;
  readonly mimetype?: unknown;
  readonly size?: unknown;
}

/** What the parsers allow a text field. */
const MAX_JSON = 1024 * 1024;

function isJsonOnDisk({ path, buffer, mimetype, size }: StoredFile): boolean {
  return typeof path === 'string' && !buffer && JSON_TYPE.test(String(mimetype)) && Number(size) <= MAX_JSON;
}

/** A browser sends a part of type JSON as a file, and `parse_json` cannot wait for the disk. */
export function loadJsonParts(files: readonly NamedFile[]): MaybePromise<unknown> {
  const stored = files.map(([, file]): StoredFile => file).filter(isJsonOnDisk);
  if (stored.length === 0) return undefined;
  // A storage engine may put a URL in `path`. The rule then fails, as for any content that is out of reach.
  return Promise.allSettled(
    stored.map(async (file) => {
      const value = await readFile(file.path as string);
      Object.defineProperty(file, 'buffer', { value, writable: true, configurable: true });
    }),
  );
}

/** Removes temporary files that no handler will get. It never rejects, so that it cannot change the answer. */
export async function discardUploads(files: readonly NamedFile[]): Promise<void> {
  await Promise.allSettled(
    files.map(([, file]) => {
      const { path, filepath } = file as StoredFile;
      // @fastify/multipart removes what it saved at `filepath`, and logs an error if that is gone.
      return typeof path === 'string' && filepath === undefined ? unlink(path) : undefined;
    }),
  );
}
