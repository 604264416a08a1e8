import type { Format } from './formats.js';
import { tableOf } from './text-table.js';

export const TEXT_FORMATS = {
  txt: { mime: 'text/plain', ext: 'txt' },
  csv: { mime: 'text/csv', ext: 'csv' },
  tsv: { mime: 'text/tab-separated-values', ext: 'tsv' },
  json: { mime: 'application/json', ext: 'json' },
  svg: { mime: 'image/svg+xml', ext: 'svg' },
  html: { mime: 'text/html', ext: 'html' },
  xml: { mime: 'application/xml', ext: 'xml' },
  php: { mime: 'text/x-php', ext: 'php' },
  sh: { mime: 'text/x-shellscript', ext: 'sh' },
} as const;

const { txt, csv, tsv, json, svg, html, xml, php, sh } = TEXT_FORMATS;

/** The start of a text, and its end. They are the same string when the file is short. */
export interface TextSample {
  readonly head: string;
  readonly tail: string;
  readonly whole: boolean;
}

const PROLOG = /\s*(?:<\?[^]*?\?>|<!--[^]*?-->|<!doctype[^>[]*(?:\[[^\]]*\]\s*)?>)/iy;
const ELEMENT = /\s*<([a-z_][\w.:-]*)(?=[\s/>])(?:[^>"']|"[^"]*"|'[^']*')*?(\/?)>/iy;
const HTML_ROOT = /^(?:html|head|body|script|iframe|title|meta|style)$/i;
const JSON_TOKEN =
  /\s*(?:([[{])|([\]}])|[,:]|"(?:[^"\\\n]|\\.)*(?:"|\\?$)|[\d.eE+-]+|true|false|null|[a-z]{0,4}$)/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function markupFormats({ head, tail }: TextSample): Format[] | undefined {
  let at = 0;
  while (matchAt(PROLOG, head, at)) at = PROLOG.lastIndex;
  const [, root = '', selfClosing] = matchAt(ELEMENT, head, at) ?? [];
  const closed = root !== '' && (selfClosing === '/' || tail.includes(`</${root}`));
  // An SVG that was cut short is no image, and no harmless text either.
  if (/(?:^|:)svg$/.test(root)) return closed ? [svg] : [];
  if (HTML_ROOT.test(root) || /<!doctype\s+html/i.test(head.slice(0, at))) return [html];
  return closed || /^\s*<\?xml/.test(head) ? [xml] : undefined;
}

function isJson({ head, tail, whole }: TextSample): boolean {
  if (!/^\s*[[{]/.test(head)) return false;
  if (!whole) return opensJson(head) && /[\]}]$/.test(tail.trimEnd());
  try {
    JSON.parse(head);
    return true;
  } catch {
    return false;
  }
}

/** Whether a text is made of JSON's tokens, and its first bracket is still open at its end. */
function opensJson(head: string): boolean {
  let depth = 0;
  for (let at = 0; at < head.length; at = JSON_TOKEN.lastIndex) {
    const token = matchAt(JSON_TOKEN, head, at);
    if (!token) return false;
    if (token[1]) depth++;
    if (token[2] && --depth === 0) return head.slice(JSON_TOKEN.lastIndex).trim() === '';
  }
  return true;
}

/** What a text can be taken for, likeliest first. Text has no magic bytes, so file-type does not say. */
export function textFormats(sample: TextSample): Format[] {
  const { head, whole } = sample;
  if (/^#! ?\//.test(head)) return [sh];
  if (/^\s*<\?(?:php|=)/i.test(head)) return [php];
  const markup = markupFormats(sample);
  if (markup) return markup;
  if (isJson(sample)) return [json];
  switch (tableOf(head, whole)) {
    case 'columns':
      return [csv, txt];
    case 'tabs':
      // Excel's "Unicode text" has tabs, and people save it as .csv.
      return [csv, tsv, txt];
    case 'loose':
      return [txt, csv, tsv];
    default:
      return [txt];
  }
}
