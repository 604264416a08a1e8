import type { Readable } from 'node:stream';
import { setOwn, type Fields, type MaybePromise } from '../../../base/values.js';
import { UNKNOWN_TYPE } from '../../../rules/file/uploaded-file.js';
import { FormError, type NamedFile, type Uploads } from './form.js';

interface PluginPart {
  readonly fieldname: string;
  /** Every part of the form, by name. */
  readonly fields: Fields;
  readonly value?: unknown;
  readonly valueTruncated?: boolean;
  readonly file?: { readonly truncated?: boolean; readonly bytesRead?: number };
  readonly filename?: string;
  readonly originalname?: string;
  readonly filepath?: string;
  readonly _buf?: Buffer | null;
  toBuffer(): Promise<Buffer>;
}

interface PluginRequest {
  body?: unknown;
  readonly raw: Readable;
  readonly routeOptions?: { readonly config?: { readonly multipartOptions?: object } };
  readonly savedRequestFiles?: readonly PluginPart[] | null;
  parts(options?: object): AsyncIterable<PluginPart>;
  saveRequestFiles(): Promise<readonly PluginPart[] | { readonly values: Fields }>;
}

/** Whether the plugin's own methods are in place. An upload interceptor puts its files there instead. */
export function usesFastifyMultipart(request: object): request is PluginRequest {
  const { parts, file, files } = request as Fields;
  return typeof parts === 'function' && typeof file === 'function' && typeof files === 'function';
}

/** The form as @fastify/multipart left it, in any of its modes. One that nobody has read yet is read now. */
export function collectParts(request: PluginRequest): MaybePromise<Uploads> {
  if (request.body !== undefined && request.body !== null) return split(request.body as Fields);
  return request.savedRequestFiles ? collectSaved(request, request.savedRequestFiles) : parse(request);
}

async function collectSaved(request: PluginRequest, saved: readonly PluginPart[]): Promise<Uploads> {
  // A second call only repeats the first one's answer, which has the text fields from version 10 on.
  const answer = await request.saveRequestFiles();
  const form = saved[0]?.fields ?? (Array.isArray(answer) ? {} : (answer.values as Fields));
  return { fields: split(form).fields, files: saved.flatMap(fileOf) };
}

async function parse(request: PluginRequest): Promise<Uploads> {
  let form: Fields = {};
  try {
    for await (const part of request.parts(request.routeOptions?.config?.multipartOptions)) {
      form = part.fields;
      if (part.file) await part.toBuffer();
    }
  } catch (cause) {
    // The client may still be sending, and would see a reset in place of the answer.
    request.raw.unpipe().resume();
    // A limit's error has a status. A malformed form's has none, and would be a 500.
    const { statusCode = 400, message } = cause as Error & { statusCode?: number };
    throw new FormError(statusCode, message, { cause });
  }
  // The stream can be read only once, so the form goes where `attachFieldsToBody` would have put it.
  request.body = form;
  return split(form);
}

function split(form: Fields): Uploads {
  const fields: Fields = {};
  const files: NamedFile[] = [];
  for (const [name, entry] of Object.entries(form)) {
    const values: unknown[] = [];
    for (const item of Array.isArray(entry) ? entry : [entry]) {
      if (Buffer.isBuffer(item)) files.push(...bareFileOf(name, item));
      // A part points back at its form, which a field sent as JSON cannot do.
      else if (item?.fields !== form) values.push(item);
      else if (item.file) files.push(...fileOf(item));
      else values.push(whole(item).value);
    }
    if (!Array.isArray(entry)) {
      if (values.length > 0) setOwn(fields, name, values[0]);
    } else if (values.length > 0 || entry.length === 0) setOwn(fields, name, values);
  }
  return { fields, files };
}

/** Past a limit the parser can cut a part short and carry on. */
function whole(part: PluginPart): PluginPart {
  if (!part.valueTruncated && !part.file?.truncated) return part;
  throw new FormError(413, `The form field ${JSON.stringify(part.fieldname)} is too large`);
}

/** A file input that was left empty is sent as a part with no file name. */
function fileOf(part: PluginPart): NamedFile[] {
  const { filename, filepath, file, _buf: buffer } = whole(part);
  if (!filename) return [];
  const content = buffer ? { buffer } : filepath && { path: filepath };
  const originalname = part.originalname ?? filename;
  Object.assign(part, { originalname, size: buffer?.length ?? file?.bytesRead }, content);
  // The cycle through the form would break a handler that logs or returns its input.
  Object.defineProperty(part, 'fields', { enumerable: false });
  return [[part.fieldname, part]];
}

/** In `keyValues` mode only the bytes are kept, so no bytes is the one sign of an empty input. */
function bareFileOf(fieldname: string, buffer: Buffer): NamedFile[] {
  const file = { fieldname, originalname: '', mimetype: UNKNOWN_TYPE, size: buffer.length, buffer };
  return buffer.length === 0 ? [] : [[fieldname, file]];
}
