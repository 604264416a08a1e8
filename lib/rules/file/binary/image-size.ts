import { viewOf, WINDOW, type Bytes } from '../bytes.js';
import { boxAt, boxesIn, type Box } from './boxes.js';
import { HEIGHT, ORIENTATION, orientationOf, tiffTags, WIDTH } from './exif.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A phone stores a photo as its sensor lay, and notes how to turn it. EXIF's 5 to 8 are the quarter turns. */
function asShown({ width, height }: Size, orientation = 1): Size {
  return orientation >= 5 && orientation <= 8 ? { width: height, height: width } : { width, height };
}

/** A photo's size can come after megabytes of previews and depth maps. */
const HEADS = [WINDOW, 8 * WINDOW, 128 * WINDOW];

async function contentOf(bytes: Bytes, { start, end }: Box): Promise<DataView> {
  return viewOf(await bytes.read(start, Math.min(Math.max(0, end - start), WINDOW)));
}

/** The numbers, counted from 1, of the properties that an `ipma` box gives to an item. */
function propertiesOf(item: number, ipma: DataView): number[] {
  const idSize = ipma.getUint8(0) === 0 ? 2 : 4;
  const isWide = (ipma.getUint8(3) & 1) === 1;
  for (let at = 8; at < ipma.byteLength;) {
    const id = idSize === 2 ? ipma.getUint16(at) : ipma.getUint32(at);
    const length = ipma.getUint8(at + idSize);
    const first = at + idSize + 1;
    // The top bit of each says whether the property is essential.
    const read = (_: unknown, index: number): number =>
      isWide ? ipma.getUint16(first + index * 2) & 0x7fff : ipma.getUint8(first + index) & 0x7f;
    if (id === item) return Array.from({ length }, read);
    at = first + length * (isWide ? 2 : 1);
  }
  return [];
}

/** image-meta gives the largest image of a HEIC or AVIF file, which may be a padded tile or a second photo. */
async function primaryImageSize(bytes: Bytes): Promise<Size | undefined> {
  const outer = await boxAt(bytes, ['meta']);
  if (!outer) return undefined;
  const meta = { start: outer.start + 4, end: outer.end };
  const pitm = await boxAt(bytes, ['pitm'], meta);
  const ipma = await boxAt(bytes, ['iprp', 'ipma'], meta);
  const ipco = await boxAt(bytes, ['iprp', 'ipco'], meta);
  if (!pitm || !ipma || !ipco) return undefined;
  const primary = await contentOf(bytes, pitm);
  const item = primary.getUint8(0) === 0 ? primary.getUint16(4) : primary.getUint32(4);
  const wanted = propertiesOf(item, await contentOf(bytes, ipma));
  let stored: Size | undefined;
  let cropped: Size | undefined;
  let orientation = 1;
  let number = 0;
  for await (const box of boxesIn(bytes, ipco)) {
    if (!wanted.includes(++number) || !['ispe', 'clap', 'irot'].includes(box.type)) continue;
    const view = await contentOf(bytes, box);
    const fraction = (at: number): number => Math.round(view.getUint32(at) / (view.getUint32(at + 4) || 1));
    if (box.type === 'ispe') stored = { width: view.getUint32(4), height: view.getUint32(8) };
    else if (box.type === 'clap') cropped = { width: fraction(0), height: fraction(8) };
    // It counts quarter turns, and in these formats it overrules EXIF.
    else orientation = view.getUint8(0) % 2 === 1 ? 8 : 1;
  }
  const size = cropped ?? stored;
  return size && asShown(size, orientation);
}

async function tiffSize(bytes: Bytes): Promise<Size | undefined> {
  const tags = await tiffTags(bytes);
  return (
    tags && asShown({ width: tags.get(WIDTH) ?? 0, height: tags.get(HEIGHT) ?? 0 }, tags.get(ORIENTATION))
  );
}

async function sizeInHead(bytes: Bytes): Promise<Partial<Size & { orientation: number }> | undefined> {
  const { imageMeta } = await import('image-meta');
  for (const length of HEADS) {
    const head = await bytes.read(0, length);
    try {
      return imageMeta(head);
    } catch {
      if (length >= bytes.size) break;
    }
  }
  return undefined;
}

const READERS: Readonly<Record<string, (bytes: Bytes) => Promise<Size | undefined>>> = {
  heic: primaryImageSize,
  avif: primaryImageSize,
  tif: tiffSize,
};

/** A damaged header points past its own end. */
function ifDamaged(error: unknown): undefined {
  if (error instanceof RangeError) return undefined;
  throw error;
}

/** The size in pixels, as it is shown, of an image in the format with this extension. */
export async function imageSize(extension: string, bytes: Bytes): Promise<Size | undefined> {
  const exact = await READERS[extension]?.(bytes).catch(ifDamaged);
  if (exact) return exact.width && exact.height ? exact : undefined;
  const { width, height, orientation } = (await sizeInHead(bytes)) ?? {};
  if (!width || !height) return undefined;
  return asShown({ width, height }, orientation ?? (await orientationOf(extension, bytes).catch(ifDamaged)));
}
