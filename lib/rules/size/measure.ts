import { isNumeric, type Numeric } from '../../base/decimal.js';
import { isUpload, uploadSize } from '../../base/upload.js';
import { isRecord } from '../../base/values.js';
import type { FieldInfo } from '../../definition/context.js';

/** What a size means, and so which of a rule's messages applies. */
export type SizeKind = 'numeric' | 'string' | 'array' | 'file';

/** What a field's other rules say of its size. */
export interface Measured {
  readonly numeric: boolean;
  readonly container: boolean;
}

export function measuredAs(field: FieldInfo): Measured {
  const numeric =
    field.has('integer') ||
    field.has('numeric') ||
    field.has('decimal') ||
    field.has('bigint') ||
    field.givesNumber;
  return { numeric, container: field.shape !== undefined };
}

function countCodePoints(text: string): number {
  let count = text.length;
  for (let index = 1; index < text.length; index++) {
    if ((text.charCodeAt(index) & 0xfc00) === 0xdc00 && (text.charCodeAt(index - 1) & 0xfc00) === 0xd800)
      count--;
  }
  return count;
}

/** The number itself if it counts as one; otherwise code points, items or kilobytes. NaN if it has no size. */
export function sizeOf(value: unknown, numeric: boolean): Numeric {
  if (numeric && isNumeric(value)) return value;
  if (typeof value === 'string') return countCodePoints(value);
  if (Array.isArray(value)) return value.length;
  // PHP measures the text of a scalar, where true is "1" and false and null are empty.
  if (value === null || typeof value === 'boolean') return Number(value);
  if (isNumeric(value)) return String(value).length;
  if (isUpload(value)) return uploadSize(value) / 1024;
  return isRecord(value) ? Object.keys(value).length : NaN;
}

export function sizeKind(value: unknown, { numeric, container }: Measured): SizeKind {
  if (numeric) return 'numeric';
  if (typeof value === 'object' && isUpload(value)) return 'file';
  return container || Array.isArray(value) || isRecord(value) ? 'array' : 'string';
}

/** One message for each kind of size, from a phrase such as `at least :min`. */
export function sizeMessages(phrase: string): Record<SizeKind, string> {
  return {
    numeric: `The :attribute field needs to be ${phrase}.`,
    string: `The :attribute field needs ${phrase} {character|characters}.`,
    array: `The :attribute field needs ${phrase} {item|items}.`,
    file: `The :attribute file needs to be ${phrase} {kilobyte|kilobytes}.`,
  };
}
