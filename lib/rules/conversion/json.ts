import { isUpload } from '../../base/upload.js';
import { UNREADABLE } from '../../definition/rule.js';
import { isNumber } from '../number/rounding.js';
import { mayBeJson } from './well-formed.js';

export const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i;

/** The JSON text of a value. A conversion cannot wait, so the request's reader has put a part's content in memory. */
function textIn(value: unknown): string {
  if (typeof value === 'string') return value;
  const { mimetype, buffer } = value as { mimetype?: unknown; buffer?: unknown };
  const isJson = JSON_TYPE.test(String(mimetype)) && ArrayBuffer.isView(buffer);
  return isJson ? new TextDecoder('utf-8', { fatal: true }).decode(buffer as Uint8Array) : '';
}

/** Whether well-formed JSON has a number whose whole part a double would change. Only a long one or an exponent can be such. */
function isRounded(json: string): boolean {
  if (!/[\d.]{16}|\de/i.test(json)) return false;
  let isInText = false;
  for (const [token] of json.matchAll(/\\.|"|\d[\d.e+-]*/gi)) {
    if (token === '"') isInText = !isInText;
    else if (!isInText && !isNumber(token)) return true;
  }
  return false;
}

/** The value, and whether `JSON.parse` kept its digits; nothing for what is no JSON. */
export function readJson(value: unknown): { parsed: unknown; isExact: boolean } | undefined {
  try {
    const json = textIn(value);
    return mayBeJson(json) ? { parsed: JSON.parse(json), isExact: !isRounded(json) } : undefined;
  } catch {
    return undefined;
  }
}

export function parseJson(value: unknown): unknown {
  if (typeof value !== 'string' && !isUpload(value)) return value;
  const read = readJson(value);
  return read?.isExact ? read.parsed : UNREADABLE;
}
