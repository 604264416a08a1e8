import type { Format } from '../format.js';
import { GEOJSON, JSON_TEXT, jsonFormats, NDJSON } from './json.js';
import { MARKUP_FORMATS, markupFormats } from './markup.js';
import type { TextSample } from './sample.js';
import { tableOf } from './table.js';

type Marked = Format & { readonly mark: RegExp };

const TXT: Format = { ext: 'txt', mime: 'text/plain' };
const CSV: Format = { ext: 'csv', mime: 'text/csv' };
const TSV: Format = { ext: 'tsv', mime: 'text/tab-separated-values' };
const SHELL = { ext: 'sh', mime: 'text/x-shellscript' };

/** Formats that rule out plain text and CSV. The first that matches counts. */
const DECLARED: readonly Marked[] = [
  {
    mark: /^#! ?\/.*\b(?:node|deno|bun)\b/,
    ...SHELL,
    also: ['js', 'mjs', 'cjs', 'text/javascript', 'application/javascript'],
  },
  { mark: /^#! ?\/.*\bpython/, ...SHELL, also: ['py', 'text/x-python'] },
  { mark: /^#! ?\/.*\bphp/, ...SHELL, also: ['php', 'text/x-php'] },
  { mark: /^#! ?\//, ...SHELL },
  { mark: /^\s*<\?(?:php|=)/i, ext: 'php', mime: 'text/x-php' },
  { mark: /^\s*begin:vcard\b/i, ext: 'vcf', mime: 'text/vcard' },
  { mark: /^\s*begin:vcalendar\b/i, ext: 'ics', mime: 'text/calendar' },
  { mark: /^\s*WEBVTT(?:\s|$)/, ext: 'vtt', mime: 'text/vtt' },
  { mark: /^\s*\{\\rtf/, ext: 'rtf', mime: 'application/rtf' },
];

const SRT: Marked = {
  mark: /^\s*(?:\d+[ \t]*[\r\n]+)?\d+:\d+:\d+(?:[,.]\d+)?[ \t]*-->/,
  ext: 'srt',
  mime: 'application/x-subrip',
};

/** Formats that are plain text too. */
const PLAIN: readonly Marked[] = [
  SRT,
  {
    // Header lines, of which one names the sender, the reader or the subject. A mailbox puts a line of its own before them.
    mark: /^(?:From .*\r?\n)?(?=[!-9;-~]+:.*\r?\n[!-~ \t])(?:(?:[!-9;-~]+:|[ \t]).*\r?\n)*?(?:from|to|subject):/i,
    ext: 'eml',
    mime: 'message/rfc822',
  },
  { mark: /^-----BEGIN (?!PGP)[A-Z\d ]+-----/m, ext: 'pem', mime: 'application/x-pem-file' },
  { mark: /^ *0\r?\nSECTION\r?\n *2\r?\n/m, ext: 'dxf', mime: 'image/vnd.dxf' },
];

export const TEXT_FORMATS: readonly Format[] = [
  ...[TXT, CSV, TSV, JSON_TEXT, NDJSON, GEOJSON],
  ...DECLARED,
  ...PLAIN,
  ...MARKUP_FORMATS,
];

/** What a text may be with nothing in it. */
export const EMPTY_FORMATS: readonly Format[] = [TXT, NDJSON, SRT];

/** Excel's "Unicode text" has tabs, and people save it as .csv. */
const BY_TABLE = { columns: [CSV, TXT], tabs: [CSV, TSV, TXT], loose: [TXT, CSV, TSV], none: [TXT] };

/** What a text can be taken for, likeliest first. Text has no magic bytes, so file-type does not say. */
export function textFormats(sample: TextSample): Format[] {
  const { head, whole } = sample;
  const declared = DECLARED.find(({ mark }) => mark.test(head));
  if (declared) return [declared];
  const markup = markupFormats(sample, TXT);
  if (markup) return markup;
  const json = jsonFormats(sample);
  // A lone number or a quoted word is JSON, but more likely a cell.
  if (json[0] === JSON_TEXT && /^\s*[[{]/.test(head)) return json;
  const marked = PLAIN.filter(({ mark }) => mark.test(head));
  return [...BY_TABLE[tableOf(head, whole) ?? 'none'], ...marked, ...json];
}
