import { isUpload } from '../../base/upload.js';
import { UNREADABLE } from '../../definition/rule.js';

export const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i;

function parse(source: string | ArrayBufferView): unknown {
  try {
    return JSON.parse(
      typeof source === 'string'
        ? source
        : new TextDecoder('utf-8', { fatal: true }).decode(source as Uint8Array),
    );
  } catch {
    return UNREADABLE;
  }
}

export function parseJson(value: unknown): unknown {
  if (typeof value === 'string') return parse(value);
  if (!isUpload(value)) return value;
  // A conversion cannot wait, so the request's reader has put a JSON part's content in memory.
  const { mimetype, buffer } = value as { mimetype?: unknown; buffer?: unknown };
  return JSON_TYPE.test(String(mimetype)) && ArrayBuffer.isView(buffer) ? parse(buffer) : UNREADABLE;
}
