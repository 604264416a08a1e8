import type { Format } from '../format.js';
import { matchAt, type TextSample } from './sample.js';

const SVG: Format = { ext: 'svg', mime: 'image/svg+xml' };
const HTML: Format = { ext: 'html', mime: 'text/html' };
const XML: Format = { ext: 'xml', mime: 'application/xml' };
const MARKDOWN: Format = { ext: 'md', mime: 'text/markdown', also: ['markdown', 'text/x-markdown'] };
const RSS: Format = { ext: 'rss', mime: 'application/rss+xml' };
const XSL: Format = { ext: 'xsl', mime: 'application/xslt+xml' };

/** The kinds of XML, under their root elements. */
const BY_ROOT = new Map<string, Format>([
  ['gpx', { ext: 'gpx', mime: 'application/gpx+xml' }],
  ['kml', { ext: 'kml', mime: 'application/vnd.google-earth.kml+xml' }],
  ['trainingcenterdatabase', { ext: 'tcx', mime: 'application/vnd.garmin.tcx+xml' }],
  ['rss', RSS],
  ['rdf', RSS],
  ['feed', { ext: 'atom', mime: 'application/atom+xml' }],
  ['schema', { ext: 'xsd', mime: 'application/xsd+xml' }],
  ['stylesheet', XSL],
  ['transform', XSL],
  ['xliff', { ext: 'xlf', mime: 'application/xliff+xml' }],
]);

export const MARKUP_FORMATS: readonly Format[] = [SVG, HTML, XML, MARKDOWN, ...BY_ROOT.values()];

const PROLOG = /\s*(?:<\?[^]*?\?>|<!--[^]*?-->|<!doctype[^>[]*(?:\[[^\]]*\]\s*)?>)/iy;
const ELEMENT = /\s*<([\p{L}_][\p{L}\d_.:-]*)(?=[\s/>])(?:[^>"']|"[^"]*"|'[^']*')*?(\/?)>/uy;
const PAGE_ROOT = /^(?:html|head|body|script|iframe|title|meta|style)$/;
const FRAGMENT_ROOT =
  /^(?:a|b|i|p|br|div|span|h[1-6]|[ou]l|img|picture|table|center|details|section|article|header|main|nav|form)$/;

/** What a text that opens with a tag can be taken for, or `undefined` if it is no markup. */
export function markupFormats({ head, tail }: TextSample, plain: Format): Format[] | undefined {
  let at = 0;
  while (matchAt(PROLOG, head, at)) at = PROLOG.lastIndex;
  const [, root = '', selfClosing] = matchAt(ELEMENT, head, at) ?? [];
  const name = root.slice(root.indexOf(':') + 1).toLowerCase();
  const closed = root !== '' && (selfClosing === '/' || tail.includes(`</${root}`));
  // An SVG that was cut short is no image, and no harmless text either.
  if (name === 'svg') return closed ? [SVG] : [];
  if (PAGE_ROOT.test(root.toLowerCase()) || /<!doctype\s+html/i.test(head.slice(0, at))) return [HTML];
  const isDeclared = /^\s*<\?xml/.test(head);
  // A README often opens with a centred logo.
  if (!isDeclared && FRAGMENT_ROOT.test(name)) return closed ? [XML, HTML, MARKDOWN] : [plain, HTML];
  const kind = BY_ROOT.get(name);
  return closed || isDeclared ? [XML, ...(kind ? [kind] : [])] : undefined;
}
