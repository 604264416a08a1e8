import type { RuleContext } from '../../../definition/context.js';
import { compoundFormat } from '../binary/compound.js';
import { bySignature } from '../binary/signature.js';
import { byTracks } from '../binary/tracks.js';
import { isTruncated } from '../binary/truncation.js';
import { zippedFormats } from '../binary/zip.js';
import { charsOf, readTail, WINDOW, withBytes, type Bytes } from '../bytes.js';
import { decodeText } from '../text/decoding.js';
import { textFormats } from '../text/formats.js';
import { UNKNOWN_TYPE } from '../uploaded-file.js';
import type { Format } from '../format.js';

export const UNKNOWN: Format = { mime: UNKNOWN_TYPE, ext: 'bin' };

/** Of what file-type finds in a text, only these are real: a CSV that starts with `BMI` is no bitmap. */
const SIGNED_TEXT = new Set(['pdf', 'rtf', 'ps', 'eps', 'pgp', 'reg']);

async function detect(bytes: Bytes): Promise<readonly Format[]> {
  if (bytes.size === 0) return [];
  const head = await bytes.read(0, WINDOW);
  const whole = bytes.size <= WINDOW;
  const signed = await bySignature(bytes, head);
  if (signed && SIGNED_TEXT.has(signed.ext)) return [signed];

  const text = decodeText(head, whole, signed !== undefined);
  if (text !== undefined) {
    // Only ASCII is looked for in the tail, and without its zeros UTF-16 reads as that too.
    const tail = whole ? text : charsOf(await readTail(bytes)).replaceAll('\0', '');
    const formats = textFormats({ head: text, tail, whole });
    return signed?.ext === 'stl' ? [...formats, signed] : formats;
  }

  if (!signed || (await isTruncated(signed.ext, bytes, head))) return [UNKNOWN];
  if (signed.ext === 'zip') return zippedFormats(signed, bytes);
  if (signed.ext === 'cfb') return [(await compoundFormat(bytes, head)) ?? signed];
  return [await byTracks(signed, bytes, head)];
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
