import { andThen } from '../../../base/maybe.js';
import type { MaybePromise } from '../../../base/values.js';
import { collectParts, usesFastifyMultipart } from './fastify.js';
import type { Uploads } from './form.js';
import { named, type ParsedFile } from './names.js';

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
  if (usesFastifyMultipart(request)) {
    return andThen(collectParts(request), ({ fields, files }) => ({
      fields,
      files: files.map(([, file]) => named(file as ParsedFile, request)),
    }));
  }
  const { body, file, files } = request as MulterRequest;
  // `files` is a list, or a list for each field.
  const stored = [file, ...Object.values(files ?? {}).flat()].filter(isStoredFile);
  return { fields: body, files: stored.map((each) => named(each, request)) };
}
