import { describe, expect, it } from 'vitest';
import { compile } from '../../../lib/validator/compile.js';
import { compound, elf, exe, images, noise, svg, zip } from './fixtures.js';
import { typeUnder } from './verdict.js';

const table = 'name;price\r\nCafé;1,50\r\n"Tea; green";2,00\r\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const longJson = JSON.stringify(Array.from({ length: 9000 }, (_, id) => ({ id, note: 'é "x"', on: true })));

describe('mimes:csv', () => {
  it.each(
    Object.entries({
      commas: 'a,b\n1,2\n',
      'a header alone': 'sku,qty',
      semicolons: table,
      'a UTF-8 mark': `\ufeff${table}`,
      'UTF-16': utf16(`\ufeff${table}`),
      'big-endian UTF-16': utf16(`\ufeff${table}`).swap16(),
      'UTF-16 with no mark': utf16(table),
      'UTF-16 with tabs': utf16('\ufeffa\tb\r\n1\t2\r\n'),
      'Windows-1252': Buffer.from(table, 'latin1'),
      'old Mac line ends': 'a,b\r1,2\r',
      'a separator line': 'sep=;\r\na;b\r\n',
      'line breaks and quotes in cells': 'id,note\n1,"He said ""no"",\nthen left."\n2,A 5" nail.\n',
      'sentences in the last column': 'id, review text\n1, It works.\n2, "It broke."\n',
      'one column': 'kim@example.com\nlee@example.com\n',
      'uneven rows': 'Sales report\n\na,b,c\n1,2\n',
      "a bitmap's first letters": 'BMI,weight\n21,60\n',
      "an executable's first letters": 'MZ,Mozambique\nNA,Namibia\n',
      'more rows than the head holds': `a,b\n${'"é\né",日本\n'.repeat(20_000)}`,
    }),
  )('takes %s', async (_, content) => {
    expect(await typeUnder('mimes:csv|mimetypes:text/csv', content)).toBe('text/csv');
  });

  it.each(
    Object.entries({
      'an empty file': '',
      'a blank file': ' \r\n',
      prose: 'Well, this is a letter.\nIt has commas, too.\n',
      'a Windows executable': exe,
      'a Linux executable': elf,
      'a script': '#!/bin/sh\necho a,b\necho c,d\n',
      PHP: '<?php f(1,2);\ng(3,4);',
      HTML: '<!DOCTYPE html>\n<p>a,b</p>\n<p>c,d</p>',
      JSON: '{"a":1,"b":2}',
      SVG: svg,
      'an image': images.png,
      noise: noise(300),
      'noise behind a UTF-16 mark': Buffer.concat([utf16('\ufeff'), noise(3000)]),
    }),
  )('refuses %s', async (_, content) => {
    expect(await typeUnder('mimes:csv', content, 'data.csv')).toBe(false);
  });
});

describe('other formats', () => {
  const word = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';
  const prolog = '<?xml version="1.0"?>\n<!-- <html> -->\n<!DOCTYPE svg [<!ENTITY a "<b>">]>\n';

  it.each([
    ['txt', 'Hello, world.', 'text/plain'],
    ['txt', 'a,b\n1,2', 'text/plain'],
    ['txt', '[info] started\n'.repeat(9000), 'text/plain'],
    ['txt', exe, false],
    ['txt', svg, false],
    ['txt', '<html><script>1</script></html>', false],
    ['md', '# Title\n\nText.', 'text/plain'],
    ['tsv', 'a\tb\n1\t2', 'text/tab-separated-values'],
    ['json', '\ufeff {"a": [1]}\r\n', 'application/json'],
    ['json', utf16('\ufeff[1]'), 'application/json'],
    ['json', longJson, 'application/json'],
    ['json', longJson.slice(0, -5), false],
    ['json', '{"a":1}\n'.repeat(9000), false],
    ['json', '{"a":', false],
    ['svg', prolog + svg, 'image/svg+xml'],
    ['svg', utf16(`\ufeff${svg.replace('<rect/>', '<rect/>'.repeat(9000))}`), 'image/svg+xml'],
    ['svg', '<svg/>', 'image/svg+xml'],
    ['svg', `<html><body>${svg}</body></html>`, false],
    ['xml', '<?xml version="1.0"?><feed/>', 'application/xml'],
    ['xml', prolog + svg, false],
    ['html', '<!doctype html><p>Hello', 'text/html'],
    ['pdf', '%PDF-1.4\n1 0 obj\n<<>>\nendobj\n%%EOF\n', 'application/pdf'],
    ['JPG, .png', images.jpeg, 'image/jpeg'],
    ['png', images.jpeg, false],
    ['tiff', Buffer.concat([Buffer.from('49492a0008000200', 'hex'), Buffer.alloc(0x20010)]), 'image/tiff'],
    ['tiff', Buffer.concat([Buffer.from('49492a0008000200', 'hex'), Buffer.alloc(0x10010)]), false],
    ['zip', zip({ 'a.txt': 'a' }), 'application/zip'],
    ['docx', zip({ 'a.txt': 'a' }), false],
    ['docx', zip({ 'word/document.xml': noise(200_000), '[Content_Types].xml': '<Types/>' }), word],
    ['xls', compound('Workbook'), 'application/vnd.ms-excel'],
    ['doc', compound('WordDocument', 'Workbook'), 'application/msword'],
    ['doc,xls,ppt', compound('Installer'), false],
  ])('mimes:%s, case %#', async (names, content, type) => {
    expect(await typeUnder(`mimes:${names}`, content)).toBe(type);
  });

  it('knows the other names of a media type', async () => {
    expect(await typeUnder('mimetypes:TEXT/XML', '<a></a>')).toBe('application/xml');
    expect(await typeUnder('mimetypes:video/*,text/*', images.gif)).toBe(false);
  });

  it('refuses an extension where a media type belongs', () => {
    expect(() => compile({ file: 'mimetypes:pdf' })).toThrow(/mimes:pdf/);
  });

  it.each(['<!--', '<?', '<a "', '<!doctype [', '["', '[ ', '"', ' ', ', ', '\n'])(
    'judges a megabyte of %j',
    async (piece) => expect(await typeUnder('mimes:svg,json', piece.repeat(1e6 / piece.length))).toBe(false),
  );
});

describe('extensions', () => {
  it.each([
    ['png', 'photo.PNG', images.png, true],
    ['png', 'photo.txt', images.png, false],
    ['png', 'png', images.png, false],
    ['png', 'photo.png', exe, false],
    ['png', 'photo.png', '', false],
    ['jpg', 'photo.jpeg', images.jpeg, false],
    ['png,jpg', 'photo.png', images.jpeg, true],
    ['png', '', images.png, true],
    ['txt', 'empty.txt', '', true],
    ['fit', 'ride.fit', noise(100), true],
    ['fit', 'ride.fit', exe, false],
  ])('extensions:%s on "%s", case %#', async (names, name, content, verdict) => {
    expect((await typeUnder(`extensions:${names}`, content, name)) !== false).toBe(verdict);
  });
});
