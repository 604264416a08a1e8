import type { Issue } from '../../base/error-bag.js';
import { andThen } from '../../base/maybe.js';
import { isFilled, isRecord, type MaybePromise } from '../../base/values.js';
import type { Incoming } from '../context.js';
import { nestBrackets, nestForm } from './brackets.js';
import type { NamedFile } from './uploads-form.js';
import { collectUploads, isMultipart } from './uploads.js';

/** A request's body, with its files among its fields. */
export interface Body {
  readonly value: unknown;
  readonly isForm: boolean;
  readonly files: readonly NamedFile[];
  /** Taken for `{}`, such a body would pass optional rules and be lost in silence. */
  readonly isUnparsed: boolean;
  /** What else kept it from being read whole. */
  readonly faults?: readonly Issue[];
}

const NO_FILES: readonly NamedFile[] = [];

export const NO_BODY: Body = { value: Object.freeze({}), isForm: false, files: NO_FILES, isUnparsed: false };

/** Whether the client sent a body that no parser has taken, as Express lets happen. */
export function isUnparsed(request: Incoming): boolean {
  const { body } = request;
  // The parsers of Express 4 leave `{}` when they pass over a body. The stream has then not been touched.
  const isLeft = body === undefined || (isRecord(body) && !isFilled(body) && isUntouched(request));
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

export function readBody(request: Incoming): MaybePromise<Body> {
  const type = request.headers?.['content-type'];
  const value = request.body ?? {};
  if (type === 'application/json')
    return { value, isForm: false, files: NO_FILES, isUnparsed: isUnparsed(request) };
  if (isMultipart(request)) {
    return andThen(collectUploads(request), ({ fields, files }) => ({
      value: nestForm(isRecord(fields) ? fields : {}, files),
      isForm: true,
      files,
      isUnparsed: fields === request.body && files.length === 0 && isUnparsed(request),
    }));
  }
  const isForm = typeof type === 'string' && /^\s*application\/x-www-form-urlencoded/i.test(type);
  return {
    value: isForm && isRecord(value) ? nestBrackets(value) : value,
    isForm,
    files: NO_FILES,
    isUnparsed: isUnparsed(request),
  };
}
