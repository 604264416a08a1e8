import { createHash } from 'node:crypto';
import { crc32, deflateSync } from 'node:zlib';

/** Bytes that look random and are the same on every run. */
export const noise = (length: number) => createHash('shake128', { outputLength: length }).digest();

export function pngChunk(name: string, data: Buffer) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** A grey PNG of noise, so that it takes about a byte a pixel. */
export function png(width = 6, height = 4, ...metadata: Buffer[]) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const rows = noise((width + 1) * height);
  for (let row = 0; row < height; row++) rows[row * (width + 1)] = 0;
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    pngChunk('IHDR', header),
    ...metadata,
    pngChunk('IDAT', deflateSync(rows)),
    pngChunk('IEND', Buffer.alloc(0)),
  ]);
}

function bmp() {
  const file = Buffer.alloc(54 + 20 * 4);
  file.write('BM');
  for (const [at, value] of [
    [2, file.length],
    [10, 54],
    [14, 40],
    [18, 6],
    [22, 4],
    [26, 0x180001],
  ])
    file.writeUInt32LE(value, at);
  return file;
}

const base64 = (text: string) => Buffer.from(text, 'base64');

/** Each is 6 by 4 pixels, under its media subtype. The encoded ones are a red rectangle written by libvips. */
export const images = {
  png: png(),
  bmp: bmp(),
  jpeg: base64(
    '/9j/2wBDAAYEBQYFBAYGBQYHBwYIChAKCgkJChQODwwQFxQYGBcUFhYaHSUfGhsjHBYWICwgIyYnKSopGR8tMC0oMCUoKSj/2wBDAQcHBwoIChMKChMoGhYaKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCj/wAARCAAEAAYDASIAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAAAAf/xAAUEAEAAAAAAAAAAAAAAAAAAAAA/8QAFQEBAQAAAAAAAAAAAAAAAAAABgj/xAAUEQEAAAAAAAAAAAAAAAAAAAAA/9oADAMBAAIRAxEAPwCdABykX//Z',
  ),
  webp: base64(
    'UklGRjwAAABXRUJQVlA4IDAAAADQAQCdASoGAAQAAUAmJaACdLoB+AADsAD+8ut//NgVzXPv9//S4P0uD9Lg/9KQAAA=',
  ),
  avif: base64(
    'AAAAHGZ0eXBhdmlmAAAAAG1pZjFhdmlmbWlhZgAAANZtZXRhAAAAAAAAACFoZGxyAAAAAAAAAABwaWN0AAAAAAAAAAAAAAAAAAAAACJpbG9jAAAAAERAAAEAAQAAAAAA+gABAAAAAAAAACUAAAAjaWluZgAAAAAAAQAAABVpbmZlAgAAAAABAABhdjAxAAAAAA5waXRtAAAAAAABAAAAVmlwcnAAAAA4aXBjbwAAAAxhdjFDgSACAAAAABRpc3BlAAAAAAAAAAYAAAAEAAAAEHBpeGkAAAAAAwgICAAAABZpcG1hAAAAAAAAAAEAAQOBAgMAAAAtbWRhdBIACgg4CG7SAhoNIDIXGUJjBMAANAAAkEDJHGFLjRrWEFSx+yA=',
  ),
  gif: base64('R0lGODlhBgAEAIAAAExpcf8AACH5BAUAAAAALAAAAAAGAAQAAAIEjI+pVwA7'),
};

/** The JPEG, with metadata segments before its frame. */
export function jpegWith(...payloads: Buffer[]) {
  const segments = payloads.flatMap((data) => [
    Buffer.from([0xff, 0xe2, (data.length + 2) >> 8, data.length + 2]),
    data,
  ]);
  return Buffer.concat([images.jpeg.subarray(0, 2), ...segments, images.jpeg.subarray(2)]);
}

/** An archive whose entries are stored as they are. */
export function zip(entries: Record<string, Buffer | string>) {
  const locals: Buffer[] = [];
  const directory: Buffer[] = [];
  for (const [name, content] of Object.entries(entries)) {
    const data = Buffer.from(content);
    const facts = Buffer.alloc(26);
    facts.writeUInt16LE(20);
    facts.writeUInt32LE(crc32(data), 10);
    facts.writeUInt32LE(data.length, 14);
    facts.writeUInt32LE(data.length, 18);
    facts.writeUInt16LE(name.length, 22);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(Buffer.concat(locals).length, 10);
    locals.push(Buffer.from('PK\x03\x04'), facts, Buffer.from(name), data);
    directory.push(Buffer.from('PK\x01\x02\x14\0'), facts, place, Buffer.from(name));
  }
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  end.writeUInt32LE(Object.keys(entries).length * 0x10001, 8);
  end.writeUInt32LE(Buffer.concat(directory).length, 12);
  end.writeUInt32LE(Buffer.concat(locals).length, 16);
  return Buffer.concat([...locals, ...directory, end]);
}

/** The header and the directory of the container that older Office files and installers share. */
export function compound(...streams: string[]) {
  const file = Buffer.alloc(2048);
  file.write('d0cf11e0a1b11ae1', 'hex');
  file.writeUInt16LE(9, 30);
  file.writeUInt32LE(1, 48);
  ['Root Entry', ...streams].forEach((name, index) => file.write(name, 1024 + index * 128, 'utf16le'));
  return file;
}

export const exe = Buffer.concat([Buffer.from('MZ\x90\0\x03\0\0\0', 'latin1'), noise(500)]);
export const elf = Buffer.concat([Buffer.from('\x7fELF\x02\x01\x01\0'), noise(500)]);
export const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="6" height="4"><rect/></svg>';

/** A file as multer keeps it in memory, with the client's claims. */
export function upload(content: Buffer | string, originalname = 'upload', mimetype = 'image/png') {
  const buffer = Buffer.from(content);
  return { fieldname: 'file', originalname, mimetype, size: buffer.length, buffer };
}
