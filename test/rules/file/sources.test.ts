import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { markUpload } from '../../../lib/base/upload.js';
import { dimensions, file } from '../../../lib/rules/file/builders.js';
import { compile } from '../../../lib/validator/compile.js';
import { exe, images, png, svg, upload } from './fixtures.js';
import { failed } from './verdict.js';
import { seeded } from '../../seed.js';

const RULES = [
  'file',
  'image',
  'mimes:png',
  'mimetypes:image/png',
  'extensions:png',
  'dimensions:min_width=1',
];
const NAMES = RULES.map((rule) => rule.split(':')[0]);

const folder = mkdtempSync(join(tmpdir(), 'rulebase-'));
afterAll(() => rmSync(folder, { recursive: true }));

function stored(originalname: string, content: Buffer | string) {
  const path = join(folder, originalname);
  writeFileSync(path, content);
  return { originalname, mimetype: 'client/claim', size: content.length, path };
}

describe('where a file is kept', () => {
  it('gives a web File back, with the properties of an upload', async () => {
    const photo = new File([images.png], 'photo.png', { type: 'text/plain' });
    const { data } = await compile({ photo: RULES }).validate({ photo });
    expect(data?.photo).toBe(photo);
    expect(data?.photo).toMatchObject({ originalname: 'photo.png', mimetype: 'image/png' });
    expect(await failed('image', new File([exe], 'a.png', { type: 'image/png' }))).toEqual(['image']);
  });

  it('reads little of a huge file on disk', async () => {
    const huge = stored('huge.png', images.png);
    truncateSync(huge.path, 300_000_000);
    const handle = await open(huge.path);
    const read = vi.spyOn(Object.getPrototypeOf(handle), 'read');
    await handle.close();

    expect(await failed(RULES, markUpload(huge))).toEqual([]);
    const total = read.mock.settledResults.reduce((sum, { value }) => sum + value.bytesRead, 0);
    read.mockRestore();
    expect(total).toBeGreaterThan(0);
    expect(total).toBeLessThan(200_000);
    expect(huge.mimetype).toBe('image/png');
  });

  it('does not believe JSON that looks like a file', async () => {
    const real = stored('real.png', images.png);
    expect(await failed(RULES, real)).toEqual(NAMES);
    expect(await failed(RULES, JSON.parse(JSON.stringify(upload(images.png, 'a.png'))))).toEqual(NAMES);
    expect(real.mimetype).toBe('client/claim');
  });

  it('fails any JSON value', async () => {
    const values = fc.jsonValue().filter((value) => typeof value !== 'string' || value.trim() !== '');
    const property = fc.asyncProperty(values, async (value) => {
      const before = JSON.stringify(value);
      expect(await failed(RULES, value)).toEqual(NAMES);
      expect(await failed('image', value)).toEqual(['image']);
      expect(JSON.stringify(value)).toBe(before);
    });
    await fc.assert(property, { seed: seeded(7) });
  });

  it('fails the content rules when the content is out of reach', async () => {
    const remote = { originalname: 'a.png', mimetype: 'image/png', size: 9 };
    expect(await failed('file|image', markUpload({ ...remote }))).toEqual(['image']);
    expect(await failed('file|image', markUpload({ ...remote, path: join(folder, 'gone') }))).toEqual([
      'image',
    ]);
  });

  it('needs no promise for file and its size, which counts kilobytes', () => {
    const schema = compile({ file: 'file|max:2' });
    expect(schema.validateSync({ file: upload(Buffer.alloc(2048)) }).valid).toBe(true);
    expect(schema.validateSync({ file: upload(Buffer.alloc(2049)) }).valid).toBe(false);
  });
});

describe('encoding', () => {
  it.each([
    ['UTF-8', 'é😀', true],
    ['utf-8', 'half \ud83d', false],
    ['ascii', 'plain', true],
    ['ASCII', 'é', false],
    ['ascii', 12, true],
    ['ascii', ['a', { b: 'é' }], false],
    ['ISO-8859-1', 'é', true],
  ])('encoding:%s on %j is %s, with no promise', (name, text, verdict) => {
    expect(compile({ text: `encoding:${name}` as string }).validateSync({ text }).valid).toBe(verdict);
  });

  it('reads a file to its end, across pieces', async () => {
    const text = Buffer.from('日本語'.repeat(30_000));
    const spoiled = Buffer.concat([text, Buffer.from('é', 'latin1')]);
    expect(await failed('file|encoding:utf-8', markUpload(stored('good.txt', text)))).toEqual([]);
    expect(await failed('file|encoding:utf-8', markUpload(stored('bad.txt', spoiled)))).toEqual(['encoding']);
  });

  it('judges a file with no other rule beside it', async () => {
    expect(await failed('encoding:ascii', upload('plain'))).toEqual([]);
    expect(await failed('encoding:ascii', upload('é'))).toEqual(['encoding']);
  });

  it('takes UTF-16 in either byte order', async () => {
    const little = Buffer.from('\ufeffØ😀', 'utf16le');
    expect(await failed('file|encoding:utf-16', upload(little))).toEqual([]);
    expect(await failed('file|encoding:utf-16', upload(Buffer.from(little).swap16()))).toEqual([]);
    expect(await failed('file|encoding:utf-16', upload(little.subarray(0, -2)))).toEqual(['encoding']);
  });

  it('refuses an unknown name at compile time', () => {
    expect(() => compile({ text: 'encoding:utf-9' })).toThrow(/text.*utf-9/);
  });
});

describe('builders', () => {
  const photo = () => upload(png(300, 200), 'photo.png');

  it.each([
    [file(), []],
    [file().types('png', 'pdf').extensions(['png']).image().between('50kb', '0.1MB'), []],
    [file().types(['pdf', 'image/*']), []],
    [file().types('pdf'), ['mimes']],
    [file().types('video/*'), ['mimetypes']],
    [file().extensions('jpg,gif'), ['extensions']],
    [file().min('1mb'), ['min']],
    [file().max(10), ['max']],
    [file().max(10).max('1gb'), []],
    [file().size(1), ['size']],
    [file().encoding('utf-8'), ['encoding']],
    [file().dimensions({ max_width: 299 }), ['dimensions']],
    [file().dimensions(dimensions().width(300).height(200)), []],
    [dimensions({ minWidth: 300, maxHeight: undefined }).ratio(3 / 2), []],
    [dimensions().minHeight(200).maxHeight(200).minWidth(1).maxWidth(300).maxRatio('3/2'), []],
    [dimensions().ratioBetween(1 / 3, 1), ['dimensions']],
    [dimensions().minRatio(2), ['dimensions']],
  ])('case %#', async (rule, rules) => expect(await failed(rule, photo())).toEqual(rules));

  it('leaves the rule that it was chained from as it was', async () => {
    const base = file().image();
    expect(await failed(base.image({ allowSvg: true }), upload(svg))).toEqual([]);
    expect(await failed(base, upload(svg))).toEqual(['image']);
  });

  it('reads units as Laravel does, and refuses others', async () => {
    const { errors } = await compile({ file: file().min('1.1mb') }).validate({ file: photo() });
    expect(errors?.issues[0].params).toEqual(['1100']);
    expect(() => file().max('2 megs')).toThrow(/"2 megs" is no size/);
  });
});
