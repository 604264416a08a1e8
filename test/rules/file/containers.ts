// The skeletons of media and Office containers: their structure, with no sound or text inside.
const latin1 = (text: string) => Buffer.from(text, 'latin1');

export function uint32(...numbers: number[]) {
  const bytes = Buffer.alloc(numbers.length * 4);
  numbers.forEach((number, index) => bytes.writeUInt32BE(number, index * 4));
  return bytes;
}

export function box(type: string, ...content: (Buffer | string)[]) {
  const body = Buffer.concat(content.map((part) => (typeof part === 'string' ? latin1(part) : part)));
  return Buffer.concat([uint32(body.length + 8), latin1(type), body]);
}

/** Each track is its handler and its codec. The index comes last, past the head, as a recorder writes it. */
export function mp4(brand: string, ...tracks: [handler: string, codec: string][]) {
  const traks = tracks.map(([handler, codec]) => {
    const codecs = box('minf', box('stbl', box('stsd', uint32(0, 1), box(codec))));
    return box('trak', box('mdia', box('hdlr', uint32(0, 0), handler), codecs));
  });
  return Buffer.concat([
    box('ftyp', brand, uint32(0)),
    box('mdat', Buffer.alloc(70_000)),
    box('moov', ...traks),
  ]);
}

/** A track type of 1 is a picture, and 2 is sound. The segment has no size, as in a browser's recording. */
export function matroska(docType: string, ...types: number[]) {
  const element = (id: string, content: string) => id + String.fromCharCode(0x80 + content.length) + content;
  const tracks = types.map((type) =>
    element('\xae', element('\xd7', '\x01') + element('\x83', String.fromCharCode(type))),
  );
  return latin1(
    element('\x1a\x45\xdf\xa3', element('\x42\x82', docType)) +
      '\x18\x53\x80\x67\x01\xff\xff\xff\xff\xff\xff\xff' +
      element('\xec', '\x83\x81\x01') +
      element('\x16\x54\xae\x6b', tracks.join('')) +
      element('\x1f\x43\xb6\x75', '\0\0'),
  );
}

export function ogg(...streams: string[]) {
  return latin1(streams.map((stream) => `OggS${'\0'.repeat(24)}${stream.padEnd(30, '\0')}`).join(''));
}

export const mp3Frames = Buffer.concat(
  Array(8).fill(Buffer.concat([latin1('\xff\xfb\x90\xc0'), Buffer.alloc(413, 'U\x01\x02\0\x03')])),
);

export function id3(length: number) {
  const tag = Buffer.alloc(length);
  tag.write('ID3\x03');
  tag.set(
    [21, 14, 7, 0].map((shift) => ((length - 10) >> shift) & 127),
    6,
  );
  return tag;
}

/** Item 1 is a tile of 64 by 64, and item 2, the primary one, has the properties that are given. */
export function heic(...properties: Buffer[]) {
  const links = Buffer.from([
    0,
    1,
    1,
    1,
    0,
    2,
    properties.length,
    ...properties.map((_, index) => 0x82 + index),
  ]);
  const ipco = box('ipco', box('ispe', uint32(0, 64, 64)), ...properties);
  const meta = box(
    'meta',
    uint32(0),
    box('pitm', uint32(0), '\0\x02'),
    box('iprp', ipco, box('ipma', uint32(0, 2), links)),
  );
  return Buffer.concat([box('ftyp', 'heic', uint32(0), 'mif1'), meta, box('mdat', 'pixels')]);
}

/**
 * A compound file with one directory entry in use in each of its sectors, which run backwards.
 * The `embedded` streams come first in it, and lie in a storage below the root.
 */
export function linkedCompound(streams: string[], embedded: string[] = []) {
  const names = ['Root Entry', ...embedded, 'ObjectPool', ...streams];
  const file = Buffer.alloc(512 * (names.length + 2));
  file.write('d0cf11e0a1b11ae1', 'hex');
  file.writeUInt16LE(9, 30);
  file.writeUInt32LE(names.length, 48);
  const pool = embedded.length + 1;
  names.forEach((name, index) => {
    const sector = names.length - index;
    const at = (sector + 1) * 512;
    file.writeInt32LE(sector === 1 ? -2 : sector - 1, 512 + sector * 4);
    file.write(name, at, 'utf16le');
    const isLast = index === 0 || index === pool - 1 || index === names.length - 1;
    const child = index === 0 ? pool * 4 : index === pool && embedded.length > 0 ? 4 : -1;
    [-1, isLast ? -1 : (index + 1) * 4, child].forEach((link, place) =>
      file.writeInt32LE(link, at + 68 + place * 4),
    );
  });
  return file;
}
