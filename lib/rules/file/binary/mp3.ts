import type { Bytes } from '../bytes.js';

/** Taggers stack a tag or two on an older one, and no more. */
const MAX_TAGS = 8;

/** Where the content starts behind any ID3v2 tags, whose cover art can take megabytes. */
export async function pastId3(bytes: Bytes): Promise<number> {
  let at = 0;
  for (let tag = 0; tag < MAX_TAGS; tag++) {
    const [i, d, three, version, , flags, ...size] = await bytes.read(at, 10);
    if (i !== 0x49 || d !== 0x44 || three !== 0x33 || version > 4 || size.length < 4) break;
    const footer = version === 4 && flags & 0x10 ? 10 : 0;
    at += 10 + size.reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0) + footer;
  }
  return at;
}

const KILOBITS_V1 = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0];
const KILOBITS_V2 = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0];
const SAMPLE_RATES = [44_100, 48_000, 32_000];

/** The length of the layer III frame that starts here, or 0. */
function frameLength(content: Uint8Array, at: number): number {
  if (content[at] !== 0xff || (content[at + 1] & 0xe6) !== 0xe2) return 0;
  const version = (content[at + 1] >> 3) & 3;
  const rates = content[at + 2];
  const kilobits = (version === 3 ? KILOBITS_V1 : KILOBITS_V2)[rates >> 4];
  const samples = SAMPLE_RATES[(rates >> 2) & 3] / [4, NaN, 2, 1][version];
  const length = Math.floor(((version === 3 ? 144_000 : 72_000) * kilobits) / samples);
  return length > 0 ? length + ((rates >> 1) & 1) : 0;
}

/** Whether frames follow one another somewhere: behind junk, or in a recording that starts in the middle of one. */
export function hasMp3Frames(content: Uint8Array): boolean {
  for (let start = content.indexOf(0xff); start >= 0; start = content.indexOf(0xff, start + 1)) {
    let frames = 0;
    for (let at = start, length; frames < 4 && (length = frameLength(content, at)) > 0; at += length)
      frames++;
    if (frames === 4) return true;
  }
  return false;
}
