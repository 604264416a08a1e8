import { charsOf, viewOf, type Bytes } from '../bytes.js';

/** A box of an MP4, HEIC or AVIF file. Its content lies from `start` to `end`, which may be past a file that was cut. */
export interface Box {
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

/** The most boxes, segments or sectors that are stepped over, which bounds the reads that one file can ask for. */
export const MAX_STEPS = 1024;

/** The boxes inside a box, or at the top of the file. */
export async function* boxesIn(bytes: Bytes, parent?: Omit<Box, 'type'>): AsyncGenerator<Box> {
  const end = Math.min(parent?.end ?? Infinity, bytes.size);
  for (let at = parent?.start ?? 0, step = 0; step < MAX_STEPS && at + 8 <= end; step++) {
    const header = await bytes.read(at, 16);
    const short = viewOf(header).getUint32(0);
    // A length of 1 says that a longer one follows, and 0 that the box takes the rest of the file.
    const isLong = short === 1 && header.length === 16;
    const length = isLong ? Number(viewOf(header).getBigUint64(8)) : short || end - at;
    if (length < 8) return;
    yield { type: charsOf(header.subarray(4, 8)), start: at + (isLong ? 16 : 8), end: at + length };
    at += length;
  }
}

/** The first box at a path of types, each inside the one before. */
export async function boxAt(
  bytes: Bytes,
  [type, ...rest]: readonly string[],
  parent?: Omit<Box, 'type'>,
): Promise<Box | undefined> {
  for await (const box of boxesIn(bytes, parent)) {
    if (box.type === type) return rest.length === 0 ? box : boxAt(bytes, rest, box);
  }
  return undefined;
}
