import type { RuleContext } from '../../definition/context.js';
import { charsOf, readTail, WINDOW, withBytes, type Bytes } from './bytes.js';
import { isKnownExtension, type Format } from './formats.js';
import { compoundOfficeFormat, OFFICE_FORMATS, zippedOfficeFormat } from './office-formats.js';
import { decodeText } from './text-decoding.js';
import { TEXT_FORMATS, textFormats } from './text-formats.js';
import { isTruncated } from './truncation.js';
import { UNKNOWN_TYPE } from './uploaded-file.js';

const UNKNOWN: Format = { mime: UNKNOWN_TYPE, ext: 'bin' };

/** Of what file-type finds in a text, only these are real: a CSV that starts with `BMI` is no bitmap. */
const SIGNED_TEXT = new Set(['pdf', 'rtf', 'ps', 'eps', 'ics', 'vcf', 'vtt', 'pgp', 'reg']);

/** file-type looks for subtypes of these, and gives no answer if that takes it beyond the head. */
const PAST_THE_HEAD = [
  { magic: '\x89PNG\r\n\x1a\n\0\0\0\rIHDR', ext: 'png', mime: 'image/png' },
  { magic: 'II*\0', ext: 'tif', mime: 'image/tiff' },
  { magic: 'MM\0*', ext: 'tif', mime: 'image/tiff' },
];

async function bySignature(head: Uint8Array): Promise<Format | undefined> {
  const { fileTypeFromBuffer } = await import('file-type/core');
  // It rejects some damaged archives, which are then of no known format.
  const found = await fileTypeFromBuffer(head).catch(() => undefined);
  if (found) return { ext: found.ext.toLowerCase(), mime: found.mime.toLowerCase().split(';')[0] };
  const start = charsOf(head.subarray(0, 16));
  return head.length === WINDOW ? PAST_THE_HEAD.find(({ magic }) => start.startsWith(magic)) : undefined;
}

async function detect(bytes: Bytes): Promise<readonly Format[]> {
  if (bytes.size === 0) return [];
  const head = await bytes.read(0, WINDOW);
  const whole = bytes.size <= WINDOW;
  const signed = await bySignature(head);
  if (signed && SIGNED_TEXT.has(signed.ext)) return [signed];

  const text = decodeText(head, whole);
  if (text !== undefined) {
    // Only ASCII is looked for in the tail, and without its zeros UTF-16 reads as that too.
    const tail = whole ? text : charsOf(await readTail(bytes)).replaceAll('\0', '');
    const formats = textFormats({ head: text, tail, whole });
    return signed?.ext === 'stl' ? [...formats, signed] : formats;
  }

  if (!signed || (await isTruncated(signed.ext, bytes, head))) return [UNKNOWN];
  if (signed.ext === 'zip') return [(await zippedOfficeFormat(bytes)) ?? signed];
  if (signed.ext === 'cfb') return [(await compoundOfficeFormat(bytes, head)) ?? signed];
  return [signed];
}

export function setMimetype(file: object, format: Format = UNKNOWN): void {
  Reflect.set(file, 'mimetype', format.mime);
}

/**
 * What an upload's content can be taken for, likeliest first; nothing if it is empty or out of reach.
 * The file is read once for all its rules, and its `mimetype` stops being the client's claim.
 */
export function formatsOf(file: object, context: RuleContext): Promise<readonly Format[]> {
  const read = context.memo(formatsOf, () => new Map<object, Promise<readonly Format[]>>());
  let formats = read.get(file);
  if (!formats) {
    formats = withBytes(file, detect).then((found = []) => {
      setMimetype(file, found[0]);
      return found;
    });
    read.set(file, formats);
  }
  return formats;
}

/** Whether content can show that a file has this extension. Anything at all may be called `.dat`. */
export async function isDetectable(extension: string): Promise<boolean> {
  const { supportedExtensions } = await import('file-type/core');
  const own = [...Object.values(TEXT_FORMATS), ...OFFICE_FORMATS].map(({ ext }) => ext);
  return extension !== 'dat' && isKnownExtension(extension, new Set([...supportedExtensions, ...own]));
}
