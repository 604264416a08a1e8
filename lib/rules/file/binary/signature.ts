import { charsOf, readTail, WINDOW, type Bytes } from '../bytes.js';
import type { Format } from '../format.js';
import { hasMp3Frames, pastId3 } from './mp3.js';

type Signed = Format & { readonly magic: RegExp };

const MP3: Format = { ext: 'mp3', mime: 'audio/mpeg' };
const PDF: Format = { ext: 'pdf', mime: 'application/pdf' };

/** What file-type does not know, or takes for something else. */
export const OWN_SIGNATURES: readonly Signed[] = [
  { magic: /^(?:RF64|BW64)[^]{4}WAVE/, ext: 'wav', mime: 'audio/wav' },
  { magic: /^caff\0[^]\0\0desc/, ext: 'caf', mime: 'audio/x-caf' },
  { magic: /^[^]{4}ftyp(?:mif1|msf1|miaf)[^]{4}(?:[\w ]{4})*?avi[fs]/, ext: 'avif', mime: 'image/avif' },
  { magic: /^[^]{4}ftyphei[ms]/, ext: 'heic', mime: 'image/heic' },
];

/** file-type looks for subtypes of these, and gives no answer if that takes it beyond the head. */
const PAST_THE_HEAD = [
  { magic: '\x89PNG\r\n\x1a\n\0\0\0\rIHDR', ext: 'png', mime: 'image/png' },
  { magic: 'II*\0', ext: 'tif', mime: 'image/tiff' },
  { magic: 'MM\0*', ext: 'tif', mime: 'image/tiff' },
];

async function byMagic(head: Uint8Array): Promise<Format | undefined> {
  const start = charsOf(head.subarray(0, 64));
  const own = OWN_SIGNATURES.find(({ magic }) => magic.test(start));
  if (own) return own;
  const { fileTypeFromBuffer } = await import('file-type/core');
  // It rejects some damaged archives, which are then of no known format.
  const found = await fileTypeFromBuffer(head).catch(() => undefined);
  if (found) return { ext: found.ext.toLowerCase(), mime: found.mime.toLowerCase().split(';')[0] };
  return head.length === WINDOW ? PAST_THE_HEAD.find(({ magic }) => start.startsWith(magic)) : undefined;
}

/** Sound that starts at or after `at`, behind the zeros that a tagger may leave without counting them. */
async function soundAt(bytes: Bytes, at: number): Promise<Format | undefined> {
  for (let from = at; from < Math.min(bytes.size, at + 16 * WINDOW); from += WINDOW) {
    const zeros = (await bytes.read(from, WINDOW)).findIndex((byte) => byte !== 0);
    if (zeros < 0) continue;
    const content = await bytes.read(from + zeros, WINDOW);
    const signed = await byMagic(content);
    if (signed?.mime.startsWith('audio/')) return signed;
    return !signed && hasMp3Frames(content) ? MP3 : undefined;
  }
  return undefined;
}

/**
 * Readers look for a PDF's header in its first kilobyte. Behind more than white space it counts only if the file
 * also ends as a PDF, and if what comes first is no markup or script, which the file could then be run as.
 */
async function isLatePdf(bytes: Bytes, head: Uint8Array): Promise<boolean> {
  const start = charsOf(head.subarray(0, 1032));
  if (/^(?:\xef\xbb\xbf|[\s\0])+%PDF-\d\.\d/.test(start)) return true;
  return (
    /^(?!#!)[^<]*%PDF-\d\.\d/.test(start) &&
    /startxref\s+\d+\s+%%EOF[\s\0]*$/.test(charsOf(await readTail(bytes)))
  );
}

/** The format that a file's first bytes name. In a text they may do so by chance. */
export async function bySignature(bytes: Bytes, head: Uint8Array): Promise<Format | undefined> {
  const tagged = await pastId3(bytes);
  if (tagged > 0) return soundAt(bytes, tagged);
  const signed = await byMagic(head);
  if (signed) return signed;
  if (await isLatePdf(bytes, head)) return PDF;
  // Five of the longest frames fit in this much.
  const start = Math.max(
    0,
    head.findIndex((byte) => byte !== 0),
  );
  return hasMp3Frames(head.subarray(start, start + 8192)) ? MP3 : undefined;
}
