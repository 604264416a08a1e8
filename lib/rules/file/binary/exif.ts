import { charsOf, viewOf, WINDOW, type Bytes } from '../bytes.js';
import { MAX_STEPS } from './boxes.js';

export const [WIDTH, HEIGHT, ORIENTATION] = [256, 257, 274];

/** The numbers in the first directory of a TIFF that begins at `start`. EXIF is such a TIFF, inside another file. */
export async function tiffTags(bytes: Bytes, start = 0): Promise<Map<number, number> | undefined> {
  const header = viewOf(await bytes.read(start, 8));
  const little = header.getUint8(0) === 0x49;
  if (header.getUint16(2, little) !== 42) return undefined;
  // A scanner puts the directory after the pixels, however many megabytes they take.
  const directory = viewOf(await bytes.read(start + header.getUint32(4, little), WINDOW));
  const tags = new Map<number, number>();
  for (let index = 0, at = 2; index < directory.getUint16(0, little); index++, at += 12) {
    const isShort = directory.getUint16(at + 2, little) === 3;
    const value = isShort ? directory.getUint16(at + 8, little) : directory.getUint32(at + 8, little);
    tags.set(directory.getUint16(at, little), value);
  }
  return tags;
}

/** Where the content of a PNG's `eXIf` chunk starts. Viewers ignore one that comes after the pixels. */
async function exifInPng(bytes: Bytes): Promise<number | undefined> {
  for (let at = 8, step = 0; step < MAX_STEPS; step++) {
    const chunk = await bytes.read(at, 8);
    const name = charsOf(chunk.subarray(4));
    if (name === 'eXIf') return at + 8;
    if (name === 'IDAT') break;
    at += 12 + viewOf(chunk).getUint32(0);
  }
  return undefined;
}

async function exifInWebp(bytes: Bytes): Promise<number | undefined> {
  for (let at = 12, step = 0; step < MAX_STEPS && at < bytes.size; step++) {
    const chunk = await bytes.read(at, 12);
    const chars = charsOf(chunk);
    // Some programs keep the six bytes that announce EXIF in a JPEG.
    if (chars.startsWith('EXIF')) return at + (chars.endsWith('Exif') ? 14 : 8);
    const length = viewOf(chunk).getUint32(4, true);
    at += 8 + length + (length % 2);
  }
  return undefined;
}

/** The EXIF orientation of a PNG or a WebP, which image-meta reads only in a JPEG. */
export async function orientationOf(extension: string, bytes: Bytes): Promise<number | undefined> {
  const start =
    extension === 'png' ? await exifInPng(bytes) : extension === 'webp' ? await exifInWebp(bytes) : undefined;
  return start === undefined ? undefined : (await tiffTags(bytes, start))?.get(ORIENTATION);
}
