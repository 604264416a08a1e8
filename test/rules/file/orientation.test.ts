import { describe, expect, it } from 'vitest';
import { images, png, pngChunk, upload } from './fixtures.js';
import { failed } from './verdict.js';

function tiff(tags: Record<number, number>, little = false) {
  const entries = Object.entries(tags);
  const view = new DataView(new ArrayBuffer(14 + entries.length * 12));
  view.setUint16(0, little ? 0x4949 : 0x4d4d);
  view.setUint16(2, 42, little);
  view.setUint32(4, 8, little);
  view.setUint16(8, entries.length, little);
  entries.forEach(([tag, value], index) => {
    const at = 10 + index * 12;
    view.setUint16(at, Number(tag), little);
    view.setUint16(at + 2, 3, little);
    view.setUint32(at + 4, 1, little);
    view.setUint16(at + 8, value, little);
  });
  return Buffer.from(view.buffer);
}

const ANNOUNCED = Buffer.from('Exif\0\0');

function jpeg(exif: Buffer) {
  const app1 = (data: Buffer) => [Buffer.from([0xff, 0xe1, 0, data.length + 2]), data];
  const xmp = Buffer.from('http://ns.adobe.com/xap/1.0/\0<x/>');
  const segments = [...app1(Buffer.concat([ANNOUNCED, exif])), ...app1(xmp)];
  return Buffer.concat([images.jpeg.subarray(0, 2), ...segments, images.jpeg.subarray(2)]);
}

function webp(exif: Buffer) {
  const chunk = (name: string, ...data: Buffer[]) => {
    const whole = Buffer.concat([Buffer.from(name), Buffer.alloc(4), ...data]);
    whole.writeUInt32LE(whole.length - 8, 4);
    return whole;
  };
  const extended = chunk('VP8X', Buffer.from([8, 0, 0, 0, 5, 0, 0, 3, 0, 0]));
  return chunk('RIFF', Buffer.from('WEBP'), extended, images.webp.subarray(12), chunk('EXIF', exif));
}

/** The AVIF, with an `irot` box in place of the `pixi` box, which is as long. */
function avif(quarters: number) {
  const file = Buffer.from(images.avif);
  const at = file.indexOf('pixi');
  file.write('irot', at);
  file[at + 4] = quarters;
  return file;
}

async function shown(image: Buffer) {
  const isUpright = (await failed('dimensions:width=4,height=6,ratio=2/3', upload(image))).length === 0;
  const isLying = (await failed('dimensions:width=6,height=4', upload(image))).length === 0;
  return isUpright === isLying ? 'unmeasured' : isUpright ? 'upright' : 'lying';
}

describe.each([
  ['JPEG', (turn: number) => jpeg(tiff({ 274: turn }))],
  ['little-endian JPEG', (turn: number) => jpeg(tiff({ 271: 0, 274: turn }, true))],
  ['PNG', (turn: number) => png(6, 4, pngChunk('eXIf', tiff({ 274: turn })))],
  ['WebP', (turn: number) => webp(tiff({ 274: turn }, true))],
  ['WebP with a JPEG’s EXIF', (turn: number) => webp(Buffer.concat([ANNOUNCED, tiff({ 274: turn })]))],
  ['TIFF', (turn: number) => tiff({ 256: 6, 257: 4, 274: turn })],
])('a %s that is stored 6 by 4', (_name, make) => {
  it('is measured as its orientation shows it', async () => {
    for (let turn = 0; turn <= 9; turn++)
      expect([turn, await shown(make(turn))]).toEqual([turn, turn >= 5 && turn <= 8 ? 'upright' : 'lying']);
  });
});

it('turns an AVIF by its own box', async () => {
  expect(await Promise.all([0, 1, 2, 3].map((quarters) => shown(avif(quarters))))).toEqual([
    'lying',
    'upright',
    'lying',
    'upright',
  ]);
});

it('measures a photo whose EXIF is damaged as it is stored', async () => {
  const astray = tiff({ 274: 6 });
  astray.writeUInt32BE(0xfffffff0, 4);
  for (const image of [jpeg(astray), webp(astray), png(6, 4, pngChunk('eXIf', astray))])
    expect(await shown(image)).toBe('lying');
});
