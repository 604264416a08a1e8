import { charsOf, readTail, viewOf, type Bytes } from './bytes.js';

type Check = (bytes: Bytes, head: Uint8Array) => boolean | Promise<boolean>;

/** The most segments that are stepped over, which bounds the reads that one file can ask for. */
const MAX_STEPS = 1024;

// Cameras and editors append data after an image's end, so no check asks for the end marker to come last.

async function pngEnds(bytes: Bytes): Promise<boolean> {
  if (charsOf(await readTail(bytes)).match(/\0\0\0\0IEND[^]{4}/)) return true;
  for (let at = 8, step = 0; step < MAX_STEPS && at + 12 <= bytes.size; step++) {
    const chunk = await bytes.read(at, 8);
    const name = charsOf(chunk.subarray(4));
    if (name === 'IEND' || !/^[a-z]{4}$/i.test(name)) return name === 'IEND';
    at += 12 + viewOf(chunk).getUint32(0);
  }
  return false;
}

/** Where a JPEG's pixels start: past its frame header, and past any thumbnail, which has an end marker too. */
async function jpegScanStart(bytes: Bytes): Promise<number | undefined> {
  let framed = false;
  for (let at = 2, step = 0; step < MAX_STEPS && at + 2 <= bytes.size; step++) {
    const [lead, marker, high = 0, low = 0] = await bytes.read(at, 4);
    if (lead === 0xff && (marker === 0xda || marker === 0xd9)) return framed ? at : undefined;
    const padding = lead !== 0xff || marker === 0xff || marker === 0;
    framed ||= !padding && marker >> 4 === 0xc && marker !== 0xc4;
    at += padding ? 1 : 2 + high * 256 + low;
  }
  return undefined;
}

async function jpegEnds(bytes: Bytes, head: Uint8Array): Promise<boolean> {
  const start = await jpegScanStart(bytes);
  if (start === undefined) return false;
  if (charsOf(head.subarray(start)).includes('\xff\xd9')) return true;
  // Pixels never hold FF before 02 to BF. A tail that does lies past the end, as a motion photo's video does.
  // eslint-disable-next-line no-control-regex
  return /\xff[\xd9\x02-\xbf]/.test(charsOf(await readTail(bytes, start)));
}

async function gifEnds(bytes: Bytes, head: Uint8Array): Promise<boolean> {
  const palette = (flags: number): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  let at = 13 + palette(head[10]);
  let frames = 0;
  while (head[at] === 0x21 || head[at] === 0x2c) {
    if (head[at] === 0x2c) frames++;
    at += head[at] === 0x21 ? 2 : 11 + palette(head[at + 9]);
    while (head[at] > 0) at += head[at] + 1;
    at++;
  }
  if (at < head.length || head.length === bytes.size) return head[at] === 0x3b && frames > 0;
  const tail = await readTail(bytes);
  const last = tail.findLastIndex((byte) => byte > 0x20);
  return tail[last] === 0x3b && tail[last - 1] === 0;
}

function webpEnds({ size }: Bytes, head: Uint8Array): boolean {
  return size > 20 && viewOf(head).getUint32(4, true) + 8 <= size;
}

function bmpEnds({ size }: Bytes, head: Uint8Array): boolean {
  if (size < 26) return false;
  const header = viewOf(head);
  // The signature is only two letters, so the length of the second header has to make sense too.
  const known = [12, 16, 40, 52, 56, 64, 108, 124].includes(header.getUint32(14, true));
  return known && header.getUint32(2, true) <= size && header.getUint32(10, true) < size;
}

async function heifEnds(bytes: Bytes): Promise<boolean> {
  const seen = new Set<string>();
  for (let at = 0, step = 0; step < MAX_STEPS && at + 8 <= bytes.size; step++) {
    const box = await bytes.read(at, 16);
    const header = viewOf(box);
    const short = header.getUint32(0);
    // A length of 1 says that a longer one follows, and 0 that the box takes the rest of the file.
    at += short === 1 && box.length === 16 ? Number(header.getBigUint64(8)) : short || bytes.size - at;
    if (at > bytes.size) return false;
    seen.add(charsOf(box.subarray(4, 8)));
    if (seen.has('mdat') && (seen.has('meta') || seen.has('moov'))) return true;
  }
  return false;
}

/** Most writers put a TIFF's directory after its pixels. */
async function tiffEnds(bytes: Bytes, head: Uint8Array): Promise<boolean> {
  if (head.length < 8) return false;
  const little = head[0] === 0x49;
  const at = viewOf(head).getUint32(4, little);
  const count = await bytes.read(at, 2);
  const bigTiff = head[little ? 2 : 3] === 43;
  return bigTiff || (count.length === 2 && at + 2 + viewOf(count).getUint16(0, little) * 12 <= bytes.size);
}

const CHECKS: Readonly<Record<string, Check>> = {
  png: pngEnds,
  apng: pngEnds,
  jpg: jpegEnds,
  gif: gifEnds,
  webp: webpEnds,
  bmp: bmpEnds,
  avif: heifEnds,
  heic: heifEnds,
  tif: tiffEnds,
};

/** Whether an image stops before its own structure says it should. Its pixels are not decoded. */
export async function isTruncated(extension: string, bytes: Bytes, head: Uint8Array): Promise<boolean> {
  return extension in CHECKS && !(await CHECKS[extension](bytes, head));
}
