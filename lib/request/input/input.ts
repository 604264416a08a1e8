import { isFilled, isRecord, type Fields, type MaybePromise } from '../../base/values.js';
import { nestBrackets, nestForm } from './brackets.js';
import type { Context, Incoming } from '../context.js';
import { andThen } from '../maybe.js';
import type { Source } from '../options.js';
import { fieldsOf, type Checker } from '../rulebook.js';
import type { NamedFile } from './uploads-form.js';
import { collectUploads, isMultipart } from './uploads.js';

/** A request's body, with its files among its fields. */
export interface Body {
  readonly value: unknown;
  readonly isForm: boolean;
  readonly files: readonly NamedFile[];
  readonly isUnread: boolean;
}

const NO_FILES: readonly NamedFile[] = [];

export const NO_BODY: Body = { value: Object.freeze({}), isForm: false, files: NO_FILES, isUnread: false };

/** Where the input is when no `source` says. */
export function usualSource(request: Incoming): 'body' | 'query' {
  const { method } = request;
  if (method === 'GET' || method === 'HEAD') return 'query';
  return method === 'DELETE' && !isFilled(request.body) && !isMultipart(request) ? 'query' : 'body';
}

function isUrlEncoded({ headers }: Incoming): boolean {
  const type = headers?.['content-type'];
  return typeof type === 'string' && /^\s*application\/x-www-form-urlencoded/i.test(type);
}

/** Whether the client sent a body that no parser took, as Express lets happen. */
function isUnread({ body, headers = {} }: Incoming): boolean {
  return body === undefined && Number(headers['content-length']) > 0;
}

export function readBody(request: Incoming): MaybePromise<Body> {
  if (isMultipart(request)) {
    return andThen(collectUploads(request), ({ fields, files }) => ({
      value: nestForm(isRecord(fields) ? fields : {}, files),
      isForm: true,
      files,
      isUnread: fields === undefined && isUnread(request),
    }));
  }
  const value = request.body ?? {};
  const encoded = isUrlEncoded(request);
  return {
    value: encoded && isRecord(value) ? nestBrackets(value) : value,
    isForm: encoded,
    files: NO_FILES,
    isUnread: isUnread(request),
  };
}

/** Node lower-cases the names of headers, and rules may spell them otherwise. */
function headersFor(headers: Context['headers'], fields: readonly string[]): Fields {
  const spelled = fields.filter((name) => Object.hasOwn(headers, name.toLowerCase()));
  return { ...headers, ...Object.fromEntries(spelled.map((name) => [name, headers[name.toLowerCase()]])) };
}

/** Stands for a body that nobody read. Taken for `{}`, it would pass optional rules and be lost in silence. */
const UNREAD = '(unparsed body)';

export function inputOf(source: Source, context: Context, body: Body, checker: Checker | undefined): unknown {
  if (source === 'headers') return headersFor(context.headers, (checker && fieldsOf(checker)) ?? []);
  if (source !== 'body') return context[source];
  if (!body.isUnread) return body.value;
  // A route that has no fields may want to stream the body itself.
  const plan = checker?.schema?.plan;
  return plan?.children.length === 0 && plan.each === undefined ? body.value : UNREAD;
}

/** Puts the output where the input was. Path parameters and headers that have no rules are still needed. */
export function replaceInput(request: Incoming, source: Source, data: unknown): void {
  if (source === 'body') request.body = data;
  else if (source === 'params') request.params = { ...request.params, ...(data as Context['params']) };
  else if (source === 'headers') {
    const entries = Object.entries(data ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
    request.headers = { ...request.headers, ...Object.fromEntries(entries) };
  } else if (Object.hasOwn(request, 'query')) request.query = data;
  // On Express 5 `query` is a getter, which cannot be assigned to.
  else
    Object.defineProperty(request, 'query', {
      value: data,
      writable: true,
      enumerable: true,
      configurable: true,
    });
}
