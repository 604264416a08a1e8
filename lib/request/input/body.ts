import { andThen } from '../../base/maybe.js';
import { isFilled, isRecord, type Fields, type MaybePromise } from '../../base/values.js';
import type { Incoming } from '../context.js';
import { nestBrackets, nestForm, nestingLimitOf } from './brackets.js';
import type { Faults } from './faults.js';
import { restore, type Entry } from './sent/restore.js';
import { isIntact, isWellFormed, pairsOf, URLENCODED } from './sent/urlencoded.js';
import { LOST, preferUtf8 } from './sent/text.js';
import { sentWith, wantBody } from './sent/watch.js';
import { collectUploads, isMultipart } from './uploads/collect.js';
import type { NamedFile } from './uploads/form.js';
import { loadJsonParts } from './uploads/stored.js';

/** A request's body, with its files among its fields. */
export interface Body extends Faults {
  readonly value: unknown;
  readonly isForm: boolean;
  readonly files: readonly NamedFile[];
}

/** Fastify's parser takes any number of fields, and those that need mending are slow to read. */
const MAX_FIELDS = 10_000;

const NO_FILES: readonly NamedFile[] = [];

export const NO_BODY: Body = { value: Object.freeze({}), isForm: false, files: NO_FILES };

/** What the app's parser made of the body. A serverless adapter gives an empty Buffer where there is none. */
export function parsedBody({ body }: Incoming): unknown {
  return body instanceof Uint8Array && body.length === 0 ? undefined : body;
}

/** Whether the client sent a body that no parser has taken, as Express lets happen. */
export function isUnparsed(request: Incoming): boolean {
  const body = parsedBody(request);
  // The parsers of Express 4 leave `{}` when they pass over a body. The stream has then not been touched.
  const isLeft = body === undefined || (isUntouched(request) && isRecord(body) && !isFilled(body));
  if (!isLeft) return false;
  const { headers = {} } = request;
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}

function isUntouched(request: object): boolean {
  const { readableFlowing, _body } = request as { readableFlowing?: unknown; _body?: unknown };
  return readableFlowing === null && _body !== true && !isJson(request);
}

/** A serverless adapter hands over a body that it has parsed by itself. */
function isJson({ headers }: Incoming): boolean {
  return (
    /^\s*application\/json/i.test(String(headers?.['content-type'])) && headers?.['content-length'] === '2'
  );
}

function tooLong(files: readonly NamedFile[], pastLimit = MAX_FIELDS): Body {
  return { value: {}, isForm: true, files, pastLimit };
}

/** A part whose bytes were not seen. Multer reads its name as Latin-1, and has no value for a charset that it does not know. */
function asParsed([name, value]: Entry): Entry {
  return [preferUtf8(name), value === undefined ? LOST : value];
}

function formOf(request: Incoming, fields: Fields, files: readonly NamedFile[], isTaken = false): Body {
  const names = Object.keys(fields);
  const limit = nestingLimitOf(fields, names);
  if (limit !== undefined) return tooLong(files, limit);
  const sent = sentWith(request);
  const form = sent.form && !isIntact(fields, sent.form.encoded, sent.form.charset) ? sent.form : undefined;
  const isLong = form !== undefined && form.encoded.split('&', MAX_FIELDS + 1).length > MAX_FIELDS;
  if (isLong && !isWellFormed(form.encoded, form.charset)) return tooLong(files);
  // Express counts a form's fields against its limit. Fastify does not, and may not even have inflated them.
  const pairs = form && !(isLong && 'raw' in request) ? pairsOf(form.encoded, form.charset) : sent.parts;
  const restored = pairs && restore(fields, pairs);
  return {
    value:
      restored || isMultipart(request)
        ? nestForm(restored?.entries ?? Object.entries(fields).map(asParsed), files)
        : nestBrackets(fields, names),
    isForm: true,
    files,
    isGarbled: (restored ?? sent).isGarbled,
    isUnparsed: !isTaken && files.length === 0 && isUnparsed(request),
  };
}

export function readBody(request: Incoming): MaybePromise<Body> {
  const type = request.headers?.['content-type'];
  const value = parsedBody(request) ?? {};
  if (type !== 'application/json') {
    if (isMultipart(request)) {
      wantBody(request);
      return andThen(collectUploads(request), ({ fields, files }) =>
        andThen(loadJsonParts(files), () =>
          formOf(request, isRecord(fields) ? fields : {}, files, fields !== request.body),
        ),
      );
    }
    if (typeof type === 'string' && URLENCODED.test(type) && isRecord(value))
      return formOf(request, value, NO_FILES);
  }
  if (isUnparsed(request)) return { value, isForm: false, files: NO_FILES, isUnparsed: true };
  return { value, isForm: false, files: NO_FILES, isGarbled: sentWith(request).isGarbled };
}
