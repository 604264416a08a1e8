import fc from 'fast-check';
import { supportedExtensions, supportedMimeTypes } from 'file-type/core';
import { describe, expect, it } from 'vitest';
import { file } from '../../../lib/rules/file/builders.js';
import { FILE_TYPE_NAMES } from '../../../lib/rules/file/formats/file-type-names.js';
import { compile } from '../../../lib/validator/compile.js';
import { box, heic, id3, linkedCompound, matroska, mp3Frames, mp4, ogg, uint32 } from './containers.js';
import { exe, images, noise, png, pngChunk, upload, zip } from './fixtures.js';
import { failed, typeUnder } from './verdict.js';
import { seeded } from '../../seed.js';

const join = (...parts: (Buffer | string)[]) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));
const passes = async (...args: Parameters<typeof typeUnder>) => (await typeUnder(...args)) !== false;

describe('a table and prose', () => {
  it.each([
    'Name, Age, How did you hear of us?\nKim, 30, A friend\n',
    'Name, Age, How did you hear of us?\nKim, 30, A friend told me.\n',
    'Name; Would you come again?\n',
    'What did you think of it?\nIt was far too slow.\nI liked it.\n',
    'Company name\nAcme Inc.\nGlobex Ltd.\n',
    'Smith and Sons Ltd.\nGlobex Ltd.\n',
    'Customer feedback\nIt works well.\nIt broke after a day.\n',
    'Exported from the shop on Monday.\n\nsku,qty\nA1,2\n',
    'kim@example.com',
    '42\n',
    '{0f8fad5b-d9cb-469f-a165-70867728950e},Kim\n',
    'id,note\n1,pasted from a bro\x02chure\n',
    'sku,qty\r\nA1,2\r\n\x1a\r\n',
    'sku,qty\r\nA1,2\r\n\0\0\0\0\0\0',
    'ID3,name\n1,Kim\n',
  ])('takes %j for a table', async (text) => expect(await typeUnder('mimes:csv', text)).toBe('text/csv'));

  it.each([
    'Hello, world.',
    'This is a note.\nIt has two lines.\n',
    'Dear Kim,\nThe parcel came today.\nRegards,\nLee\n',
    '# Notes\n\nWe met at noon, as planned.\n',
    'It was late when we came.\nNobody had thought to\nleave a light on for\nthe two of us.\n',
    '你好，这是一封信。\n请回复，谢谢。\n',
  ])('takes %j for prose', async (text) => {
    expect(await failed('mimes:txt|mimetypes:text/csv', upload(text))).toEqual(['mimetypes']);
  });
});

describe.each([
  ['vcf', 'text/vcard', 'begin:vCard\nFN:José\nend:vCard\n'],
  ['ics', 'text/calendar', '\nBegin:VCalendar\nSUMMARY:Café\nEnd:VCalendar\n'],
  ['vtt', 'text/vtt', 'WEBVTT\n\n00:01.000 --> 00:02.000\nOlé\n'],
  ['srt', 'application/x-subrip', '1\n00:00:01,000 --> 00:00:02,500\nOlé\n'],
  ['eml', 'message/rfc822', 'Received: from a\n by b\nFrom: kim@example.com\n\nOlé\n'],
  ['rtf', 'text/rtf', '{\\rtf1 Olé}'],
  ['json', 'application/json', '"Olé"\n'],
  ['ndjson', 'application/x-ndjson', '{"n":"é"}\n'],
  ['jsonl', 'application/jsonl', '{"n":"é"}\n[2]\n'.repeat(9000)],
  ['geojson', 'application/geo+json', '{"name":"é","type":"Point","coordinates":[2,1]}'],
  ['kml', 'application/vnd.google-earth.kml+xml', '<?xml version="1.0"?>\n<k:kml xmlns:k="k">é</k:kml>'],
  ['gpx', 'application/gpx+xml', '<gpx>\n<name>é</name></gpx>'],
  ['rss', 'application/rss+xml', '<rss>é</rss>'],
  ['atom', 'application/atom+xml', '<feed>é</feed>'],
  ['xml', 'text/xml', '<Übersicht>é</Übersicht>'],
  ['html', 'text/html', '<div>é</div>'],
  ['js', 'text/javascript', '#!/usr/bin/env node\nrun("é");\n'],
  ['md', 'text/markdown', '<p align="center">é</p>\n\n# Title\n'],
  ['yaml', 'application/yaml', 'name: é\n'],
  ['sql', 'application/sql', "SELECT 'é';\n"],
  ['css', 'text/css', 'a { content: "é" }\n'],
  ['csv', 'text/csv', 'name;price\nCafé;1,50\n'],
  ['tsv', 'text/tab-separated-values', 'name\tprice\nCafé\t2\n'],
])('the text format %s', (extension, type, text) => {
  it('passes by extension and by media type, as Windows saves it too', async () => {
    const windows = text.replaceAll('\n', '\r\n');
    const wide = Buffer.from(`\ufeff${windows}`, 'utf16le');
    const rules = `mimes:${extension}|mimetypes:${type}|extensions:${extension}`;
    for (const content of [text, `\ufeff${windows}`, join(windows), wide, Buffer.from(wide).swap16()])
      expect(await failed(rules, upload(content, `a.${extension}`))).toEqual([]);
  });

  it('is no program', async () => expect(await passes(`mimes:${extension},${type}`, exe)).toBe(false));
});

it.each([
  ['srt,eml,vcf,ndjson', 'Hello, world.'],
  ['kml,rss', '<gpx></gpx>'],
  ['geojson', '{"type":"cat"}'],
  ['ndjson', '{\n"a": 1\n}'],
  ['txt,csv', '<div onclick="run()">a,b</div>'],
])('mimes:%s refuses %j', async (names, text) => expect(await passes(`mimes:${names}`, text)).toBe(false));

describe('sound and film', () => {
  const sound: [string, string] = ['soun', 'mp4a'];
  const containers = [
    ['m4a', 'audio', mp4('mp42', sound)],
    ['mp4', 'audio', mp4('isom', sound, ['text', 'tx3g'])],
    ['m4a', 'audio', mp4('3gp4', sound)],
    ['m4a', 'audio', mp4('M4A ', sound, ['vide', 'jpeg'])],
    ['mp4', 'video', mp4('M4A ', sound, ['vide', 'avc1'])],
    ['mov', 'video', mp4('qt  ', sound, ['vide', 'jpeg'])],
    ['webm', 'audio', matroska('webm', 2)],
    ['webm', 'video', matroska('webm', 2, 1)],
    ['mka', 'audio', matroska('matroska', 2, 17)],
    ['ogg', 'audio', ogg('fishead', '\x01vorbis')],
    ['ogv', 'video', ogg('\x01vorbis', '\x80theora')],
  ] as const;

  it.each(containers)('takes a .%s for %s by its tracks (%#)', async (extension, family, content) => {
    expect(await typeUnder(`mimes:${extension}`, content)).toMatch(`${family}/`);
    expect(await passes('mimetypes:audio/*', content)).toBe(family === 'audio');
    expect(await passes('mimetypes:video/*', content)).toBe(family === 'video');
  });

  it("still knows a recording by its container's media type", async () => {
    expect(await typeUnder('mimetypes:video/webm', matroska('webm', 2))).toBe('audio/webm');
  });

  it.each(
    Object.entries({
      'a tag that fills the head': join(id3(65_536), mp3Frames),
      'a tag a byte shorter': join(id3(65_535), mp3Frames),
      'two large tags': join(id3(300_000), id3(70_000), mp3Frames),
      'zeros behind the tag': join(id3(100), Buffer.alloc(100_000), mp3Frames),
      'junk behind the tag': join(id3(100), 'junk', mp3Frames),
      'zeros and no tag': join(Buffer.alloc(512), mp3Frames),
      'half a first frame': mp3Frames.subarray(200),
    }),
  )('takes an MP3 with %s', async (_, content) => {
    expect(await typeUnder('mimes:mp3', content)).toBe('audio/mpeg');
  });

  it('goes by what is behind a tag', async () => {
    expect(await typeUnder('mimes:flac', join(id3(70_000), 'fLaC\0\0\0\x22'))).toBe('audio/flac');
    for (const rest of [exe, noise(5000), ''])
      expect(await passes('mimes:mp3', join(id3(70_000), rest))).toBe(false);
  });
});

describe('documents', () => {
  const pdf = '%PDF-1.4\n1 0 obj\n<<>>\nendobj\nstartxref\n9\n%%EOF\n';

  it.each([
    ['\n', true],
    ['\xef\xbb\xbf', true],
    ['Content-Type: application/pdf\r\n\r\n', true],
    ['<?php run(); ?>', false],
    ['#!/bin/sh\n', false],
    ['MZ\x90\0', false],
    ['a'.repeat(1100), false],
  ])('a PDF behind other bytes (%#)', async (before, verdict) => {
    expect(await passes('mimes:pdf', join(before, pdf))).toBe(verdict);
  });

  it('does not take a text that speaks of PDF for one', async () => {
    expect(await typeUnder('mimes:pdf,txt', 'It starts with %PDF-1.4 always.')).toBe('text/plain');
  });

  it.each([
    ['xls', ['Book'], []],
    ['doc', ['1TABLE', 'WORDDOCUMENT'], []],
    ['ppt', ['Pictures', 'PowerPoint Document'], []],
    ['doc', ['WordDocument'], ['Workbook']],
    [undefined, ['Address Book'], ['Workbook']],
  ])('finds %s in the streams %j above %j', async (extension, streams, embedded) => {
    for (const each of ['doc', 'xls', 'ppt'])
      expect(await passes(`mimes:${each}`, linkedCompound(streams, embedded))).toBe(each === extension);
  });

  it('lets a file with a password agree with an Office name, and prove no format', async () => {
    const locked = linkedCompound(['EncryptionInfo', 'EncryptedPackage']);
    for (const extension of ['docx', 'xlsx', 'pptm'])
      expect(
        await failed(`extensions:${extension}|mimes:${extension}`, upload(locked, `a.${extension}`)),
      ).toEqual(['mimes']);
    expect(await passes('extensions:pdf', locked, 'a.pdf')).toBe(false);
    expect(await passes('extensions:docx', linkedCompound(['Installer']), 'a.docx')).toBe(false);
  });

  it('reads the whole directory of an archive', async () => {
    const large = { 'a.bin': noise(70_000), '[Content_Types].xml': '<Types/>' };
    const slides = Array.from({ length: 300 }, (_, index) => [`ppt/${'x'.repeat(200)}${index}.xml`, '']);
    const deck = zip({ ...large, 'ppt/presentation.xml': '', ...Object.fromEntries(slides) });
    expect(await passes('mimes:pptx', deck)).toBe(true);
    const macros = zip({ ...large, 'xl/workbook.xml': '', 'xl/vbaProject.bin': '' });
    expect([await passes('mimes:xlsm', macros), await passes('mimes:xlsx', macros)]).toEqual([true, false]);
    expect(await passes('mimes:kmz|mimes:zip', zip({ 'doc.kml': '<kml/>' }))).toBe(true);
  });
});

describe('long images', () => {
  const pixels = Buffer.alloc(256 * 800, join('\xff', Buffer.alloc(255, 0x55)));
  const chunks = Array(1100).fill(pngChunk('tEXt', Buffer.alloc(100)));

  it.each([
    ['jpeg', join(images.jpeg.subarray(0, -2), Buffer.alloc(200_000, 0x55), '\xff\xd9')],
    ['gif', join(images.gif.subarray(0, -2), pixels, '\0;')],
    ['png', png(6, 4, ...chunks)],
  ])('a %s may have anything after its end, and fails without it', async (subtype, image) => {
    for (const padding of [Buffer.alloc(100_000), Buffer.alloc(100_000, 0xff), Buffer.alloc(100_000, 'text')])
      expect(await typeUnder('image', join(image, padding))).toBe(`image/${subtype}`);
    expect(await passes('image', join(image.subarray(0, -3000), Buffer.alloc(100_000)))).toBe(false);
  });

  it('measures the primary image of a HEIC, as it is cropped', async () => {
    const size = 'dimensions:width=40,height=30';
    expect(await passes(size, heic(box('ispe', uint32(0, 40, 30))))).toBe(true);
    const crop = box('clap', uint32(80, 2, 30, 1, 0, 1, 0, 1));
    expect(await passes(size, heic(box('ispe', uint32(0, 48, 32)), crop))).toBe(true);
  });

  it('measures a TIFF whose directory comes after many megabytes', async () => {
    const directory = join('\0\x02', uint32(0x1000004, 1, 4000, 0x1010003, 1, 3000 << 16, 0));
    const scan = join('MM\0*', uint32(9_000_008), Buffer.alloc(9_000_000), directory);
    expect(await passes('dimensions:width=4000,height=3000', scan)).toBe(true);
  });
});

it('gives a verdict on a container however it is damaged', async () => {
  const schema = compile({ file: 'mimes:m4a,doc|dimensions:width=1' });
  const samples = [
    join(box('ftyp', 'mp42'), mp4('mp42', ['soun', 'mp4a']).subarray(70_024)),
    matroska('webm', 2),
    heic(box('ispe', uint32(0, 40, 30))),
    linkedCompound(['Book']),
    zip({ 'a.kml': 'a' }),
    join(id3(20), mp3Frames),
  ];
  const edits = fc.array(fc.tuple(fc.nat(2000), fc.constantFrom(0, 1, 0x7f, 0xff)), { maxLength: 12 });
  const property = fc.asyncProperty(
    fc.constantFrom(...samples),
    edits,
    fc.nat(40),
    async (sample, changes, cut) => {
      const damaged = upload(sample.subarray(0, sample.length - cut));
      for (const [at, byte] of changes) damaged.buffer[at % damaged.size] = byte;
      expect((await schema.validate({ file: damaged })).valid).toBe(false);
    },
  );
  await fc.assert(property, { seed: seeded(7), numRuns: 600 });
});

describe('a format that no content can show', () => {
  it.each([
    ['mimes:jepg', /photo.*"jepg".*Did you mean "jpg".*extensions:jepg/],
    ['mimes:png,fit', /"fit"/],
    ['mimetypes:image/png,image/jepg', /Did you mean "image\/jpeg"/],
    ['mimetypes:imgae/*', /Did you mean "image\/\*"/],
    [file().types('pdf', 'dcox'), /Did you mean "docx"/],
  ])('is a definition error (%#)', (rule, message) =>
    expect(() => compile({ photo: rule })).toThrow(message),
  );

  it('is judged by the lists of the installed file-type', () => {
    const real = [...supportedExtensions, ...supportedMimeTypes].map(
      (name) => name.toLowerCase().split(';')[0],
    );
    expect(new Set(FILE_TYPE_NAMES.trim().split(/\s+/))).toEqual(new Set(real));
  });
});
