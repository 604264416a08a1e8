import type { Format } from '../format.js';
import { matchAt, type TextSample } from './sample.js';

export const JSON_TEXT: Format = { ext: 'json', mime: 'application/json' };
export const NDJSON: Format = { ext: 'ndjson', mime: 'application/x-ndjson' };
export const GEOJSON: Format = { ext: 'geojson', mime: 'application/geo+json' };

const TOKEN =
  /\s*(?:([[{])|([\]}])|[,:]|"(?:[^"\\\n]|\\.)*(?:"|\\?$)|[\d.eE+-]+|true|false|null|[a-z]{0,4}$)/y;
const GEO_TYPE =
  /"type"\s*:\s*"(?:Feature(?:Collection)?|GeometryCollection|(?:Multi)?(?:Point|LineString|Polygon))"/;

function parses(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Whether a text is made of JSON's tokens, and its first bracket is still open at its end. */
function opensJson(head: string): boolean {
  if (!/^\s*[[{]/.test(head)) return false;
  let depth = 0;
  for (let at = 0; at < head.length; at = TOKEN.lastIndex) {
    const token = matchAt(TOKEN, head, at);
    if (!token) return false;
    if (token[1]) depth++;
    if (token[2] && --depth === 0) return head.slice(TOKEN.lastIndex).trim() === '';
  }
  return true;
}

function isJson({ head, tail, whole }: TextSample): boolean {
  return whole ? parses(head) : opensJson(head) && /[\]}]$/.test(tail.trimEnd());
}

/** One value on each line. The head may end inside a line, even the first. */
function isStream({ head, whole }: TextSample): boolean {
  const lines = head.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  const cut = whole ? undefined : lines.pop();
  return lines.length > 0 ? lines.every(parses) : opensJson(cut ?? '');
}

/** The formats of the JSON family that a text is in. */
export function jsonFormats(sample: TextSample): Format[] {
  const { head, tail } = sample;
  const stream = isStream(sample) ? [NDJSON] : [];
  if (!isJson(sample)) return stream;
  const isGeo = /^\s*\{/.test(head) && (GEO_TYPE.test(head) || GEO_TYPE.test(tail));
  return [JSON_TEXT, ...(isGeo ? [GEOJSON] : []), ...stream];
}
