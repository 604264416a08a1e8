import { unlink } from 'node:fs/promises';
import { markUpload } from '../../base/upload.js';
import type { MaybePromise } from '../../base/values.js';
import { collectParts, usesFastifyMultipart } from './uploads-fastify.js';
import type { NamedFile, Uploads } from './uploads-form.js';

/** What multer leaves on a request. Nest's Fastify interceptors leave the same. */
interface MulterRequest {
  readonly headers?: Readonly<Record<string, unknown>>;
  readonly body?: unknown;
  readonly file?: unknown;
  readonly files?: unknown;
}

export function isMultipart(request: object): boolean {
  const type = (request as MulterRequest).headers?.['content-type'];
  return typeof type === 'string' && /^\s*multipart\//i.test(type);
}

function isStoredFile(value: unknown): value is { fieldname: string } {
  return typeof (value as { fieldname?: unknown } | null | undefined)?.fieldname === 'string';
}

/** The text fields and the files of a multipart request, whichever parser read it. */
export function collectUploads(request: object): MaybePromise<Uploads> {
  if (usesFastifyMultipart(request)) return collectParts(request);
  const { body, file, files } = request as MulterRequest;
  // `files` is a list, or a list for each field.
  const stored = [file, ...Object.values(files ?? {}).flat()].filter(isStoredFile);
  return { fields: body, files: stored.map((each): NamedFile => [each.fieldname, markUpload(each)]) };
}

/** Removes the temporary files of a refused request. It never rejects, so the refusal is what gets sent. */
export async function discardUploads(files: readonly NamedFile[]): Promise<void> {
  await Promise.allSettled(
    files.map(([, file]) => {
      const { path, filepath } = file as { path?: unknown; filepath?: unknown };
      // @fastify/multipart removes what it saved at `filepath`, and logs an error if that is gone.
      return typeof path === 'string' && filepath === undefined ? unlink(path) : undefined;
    }),
  );
}
