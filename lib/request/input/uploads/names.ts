import { markUpload, UPLOAD } from '../../../base/upload.js';
import { unescapeName } from '../sent/multipart.js';
import { LOST, preferUtf8 } from '../sent/text.js';
import { sentWith } from '../sent/watch.js';
import type { NamedFile } from './form.js';

export interface ParsedFile {
  readonly fieldname: string;
  readonly originalname?: unknown;
}

/**
 * Browsers write names in UTF-8, which multer takes for Latin-1. Older clients write them in Latin-1, which
 * Fastify's parser takes for UTF-8.
 */
function asWritten(name: string, request: object): string {
  const isFastify = 'raw' in request;
  if (isFastify && !name.includes(LOST)) return name;
  return preferUtf8(sentWith(request).fileNames?.get(name) ?? name);
}

/** Vouches for a parser's file, and gives it the names that the client wrote. */
export function named(file: ParsedFile, request: object): NamedFile {
  for (const key of UPLOAD in file ? [] : (['fieldname', 'originalname'] as const)) {
    const name = file[key];
    if (typeof name === 'string') Reflect.set(file, key, unescapeName(asWritten(name, request)));
  }
  return [file.fieldname, markUpload(file)];
}
