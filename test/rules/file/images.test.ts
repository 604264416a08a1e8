import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile } from '../../../lib/validator/compile.js';
import { elf, exe, images, jpegWith, noise, png, pngChunk, svg, upload } from './fixtures.js';
import { failed, typeUnder } from './verdict.js';
import { seeded } from '../../seed.js';

describe.each(Object.entries(images))('a %s image', (subtype, image) => {
  it('passes under any name, and comes out with its real type', async () => {
    const rules = `image|mimes:${subtype}|mimetypes:image/*|dimensions:width=6,height=4`;
    expect(await typeUnder(rules, image, 'notes.txt')).toBe(`image/${subtype}`);
  });

  it('fails wherever it is cut', async () => {
    for (let length = 0; length < image.length; length++) {
      const cut = upload(image.subarray(0, length));
      expect(await failed(`image|mimes:${subtype}`, cut), `${length} bytes`).toEqual(['image', 'mimes']);
    }
  });

  it('may have data after its end', async () => {
    for (const extra of [Buffer.from('\r\n'), Buffer.alloc(200_000)]) {
      expect(await typeUnder('image', Buffer.concat([image, extra]))).toBe(`image/${subtype}`);
    }
  });

  it('gets a verdict however it is damaged', async () => {
    const schema = compile({ file: 'image|dimensions:width=6|extensions:png' });
    const edits = fc.array(fc.tuple(fc.nat(image.length - 1), fc.constantFrom(0, 1, 0x7f, 0xff)), {
      maxLength: 6,
    });
    const property = fc.asyncProperty(edits, async (changes) => {
      const file = upload(image, 'a.png');
      for (const [at, byte] of changes) file.buffer[at] = byte;
      await schema.validate({ file });
      expect(file.mimetype).toMatch(/^[a-z]+\/\S+$/);
    });
    await fc.assert(property, { seed: seeded(7), numRuns: 100 });
  });
});

describe('image', () => {
  it.each([exe, elf, '<script>alert(1)</script>', 'GIF89a<?php echo 1; ?>', 'BMI,weight\n21,60\n'])(
    'refuses something else that is named .png (%#)',
    async (content) => expect(await typeUnder('image:allow_svg', content, 'a.png')).toBe(false),
  );

  it('takes SVG only when asked to', async () => {
    expect(await typeUnder('image', svg)).toBe(false);
    expect(await typeUnder('image:allow_svg', svg)).toBe('image/svg+xml');
    expect(await typeUnder('image:allow_svg', svg.slice(0, -6))).toBe(false);
  });

  it('notices a cut far past the head', async () => {
    const large = png(600, 400);
    expect(await typeUnder('image', large)).toBe('image/png');
    expect(await typeUnder('image', large.subarray(0, -20))).toBe(false);
    expect(await typeUnder('image', Buffer.concat([large, noise(200_000)]))).toBe('image/png');
  });

  it('does not take the end of a thumbnail for the end of the photo', async () => {
    const photo = jpegWith(images.jpeg);
    expect(await typeUnder('image', photo)).toBe('image/jpeg');
    expect(await typeUnder('image', photo.subarray(0, -3))).toBe(false);
  });

  it('tells a long photo with a video appended from one that was cut', async () => {
    const cut = Buffer.concat([images.jpeg.subarray(0, -2), Buffer.alloc(200_000, 0x55)]);
    const motion = Buffer.concat([cut, images.jpeg.subarray(-2), noise(200_000)]);
    expect(await typeUnder('image', cut)).toBe(false);
    expect(await typeUnder('image', motion)).toBe('image/jpeg');
  });

  it('looks past metadata that fills the head', async () => {
    const rules = 'image|dimensions:width=6,height=4';
    expect(await typeUnder(rules, jpegWith(noise(60_000), noise(60_000)))).toBe('image/jpeg');
    expect(await typeUnder(rules, png(6, 4, pngChunk('iTXt', noise(100_000))))).toBe('image/png');
  });
});

describe('dimensions', () => {
  it.each([
    ['width=300,height=200', true],
    ['width=301', false],
    ['height=199', false],
    ['min_width=300,max_width=300,min_height=200,max_height=200', true],
    ['min_width=301', false],
    ['max_width=299', false],
    ['min_height=201', false],
    ['max_height=199', false],
    ['ratio=3/2', true],
    ['ratio=1.5', true],
    ['ratio=1.503', true],
    ['ratio=1.51', false],
    ['ratio=2/3', false],
    ['min_ratio=1/2, max_ratio=3/2', true],
    ['min_ratio=16/9', false],
    ['max_ratio=1', false],
  ])('%s on 300 by 200 is %s', async (params, verdict) => {
    expect(await failed(`dimensions:${params}`, upload(png(300, 200)))).toEqual(
      verdict ? [] : ['dimensions'],
    );
  });

  it('passes an SVG, and fails what is no image', async () => {
    expect(await typeUnder('dimensions:width=999', svg)).toBe('image/svg+xml');
    expect(await typeUnder('dimensions:min_width=1', exe)).toBe(false);
  });

  it.each(['wdith=1', 'width', 'width=wide', 'width=3/2', 'ratio=1/0'])(
    'refuses %s at compile time',
    (params) => {
      expect(() => compile({ photo: `dimensions:${params}` as string })).toThrow(/photo.*no constraint/);
    },
  );

  it('gives its limits to a message', async () => {
    const messages = { dimensions: 'At least :min_width wide.' };
    const result = await compile({ file: 'dimensions:min_width=50' }, { messages }).validate({
      file: upload(png()),
    });
    expect(result.errors?.first()).toBe('At least 50 wide.');
  });
});
