import { charsOf, readTail, viewOf, WINDOW, type Bytes } from '../bytes.js';
import { boxesIn, MAX_STEPS } from './boxes.js';

type EndTest = (bytes: Bytes, head: Uint8Array) => boolean | Promise<boolean>;

// Cameras and editors append data after an image's end, so no check asks for the end marker to come last.

/** Reads on until it finds a marker. Only a file whose tail lacks its end is read this far. */
async function comesAfter(bytes: Bytes, start: number, marker: string): Promise<boolean> {
  for (let at = start; at < bytes.size; at += WINDOW) {
    if (charsOf(await bytes.read(at, WINDOW + marker.length)).includes(marker)) return true;
  }
  return false;
}

async function pngEnds(bytes: Bytes): Promise<boolean> {
  if (charsOf(await readTail(bytes)).match(/\0\0\0\0IEND[^]{4}/)) return true;
  let at = 8;
  for (let step = 0; step < MAX_STEPS && at + 12 <= bytes.size; step++) {
    const chunk = await bytes.read(at, 8);
    const name = charsOf(chunk.subarray(4));
    if (name === 'IEND' || !/^[a-z]{4}$/i.test(name)) return name === 'IEND';
    at += 12 + viewOf(chunk).getUint32(0);
  }
  return comesAfter(bytes, at, '\0\0\0\0IEND\xaeB`\x82');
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

async function jpegEnds(bytes: Bytes): Promise<boolean> {
  const start = await jpegScanStart(bytes);
  if (start === undefined) return false;
  // Pixels never hold FF before 02 to BF. A tail that does lies past the end, as a motion photo's video does.
  // eslint-disable-next-line no-control-regex
  if (/\xff[\xd9\x02-\xbf]/.test(charsOf(await readTail(bytes, start)))) return true;
  return comesAfter(bytes, start, '\xff\xd9');
}

function endsInTrailer(tail: Uint8Array): boolean {
  const last = tail.findLastIndex((byte) => byte > 0x20);
  return tail[last] === 0x3b && tail[last - 1] === 0;
}

/** Follows a GIF's blocks to its trailer. Any two bytes can be pixels, so the trailer cannot be searched for. */
async function gifEnds(bytes: Bytes, head: Uint8Array): Promise<boolean> {
  const palette = (flags: number): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  let [piece, from] = [head, 0];
  let [hasFrame, inBlock] = [false, false];
  for (let at = 13 + palette(head[10]); at < bytes.size;) {
    if (at + 10 > from + piece.length && from + piece.length < bytes.size) {
      if (piece === head && endsInTrailer(await readTail(bytes))) return true;
      [piece, from] = [await bytes.read(at, WINDOW), at];
    }
    const byte = piece[at - from];
    if (inBlock) at += byte + 1;
    else if (byte === 0x21) at += 2;
    else if (byte === 0x2c) at += 11 + palette(piece[at - from + 9]);
    else return byte === 0x3b && hasFrame;
    hasFrame ||= !inBlock && byte === 0x2c;
    inBlock = byte !== 0;
  }
  return false;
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
  for await (const { type, end } of boxesIn(bytes)) {
    if (end > bytes.size) return false;
    seen.add(type);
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

const CHECKS: Readonly<Record<string, EndTest>> = {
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
