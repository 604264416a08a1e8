import { brotliCompressSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { majorOf, type TestApp } from '../app.js';
import { FORM, latin1, MULTIPART, outcome, parts, post, STACKS, trickle } from './routes.js';
import { seeded } from '../../seed.js';

const numbers = (length: number) => Array.from({ length }, (_, index) => index);
const repeated = (name: string, length: number) =>
  numbers(length)
    .map((id) => `${name}=${id}`)
    .join('&');
const asParts = (text: string) =>
  parts(
    ...[...new URLSearchParams(text)].map(([name, value]): [string, string] => [`name="${name}"`, value]),
  );

const isExpress4 = majorOf('express') < 5;

// Nest has had interceptors for Fastify since version 12.
const stacks = Object.entries(STACKS).filter(
  ([name]) => majorOf('@nestjs/core') >= 12 || !name.includes('interceptor'),
);

describe.each(stacks)('%s', (stack, startApp) => {
  const isOldExpress = isExpress4 && stack.startsWith('Express');
  let app: TestApp;
  beforeAll(async () => void (app = await startApp()));

  const get = async (path: string, headers = {}) =>
    outcome(await app.send(`GET ${path}`, undefined, headers));
  const send = async (...args: [type: string, body: Parameters<typeof post>[2], headers?: object]) =>
    outcome(await post(app.url, ...args));
  const everyWay = (text: string) =>
    Promise.all([
      get(`/?${text}`),
      get(`/pipe?${text}`),
      send(FORM, text),
      send(MULTIPART, asParts(text)),
      post(`${app.url}/pipe`, FORM, text).then(outcome),
    ]);

  it.each([
    ['qty[17]=2&qty[9]=5', { qty: { 9: 5, 17: 2 } }],
    ['qty%5B17%5D=2', { qty: { 17: 2 } }],
    ['qty[0]=2&qty[1]=2', { qty: { 0: 2, 1: 2 } }],
    ['qty[3]=1&qty[4000000000]=2&qty[007]=3', { qty: { 3: 1, 4000000000: 2, '007': 3 } }],
    ['qty[17]=x', '422 qty.17'],
    [
      'rows[7][n]=a&rows[7][on]=0&rows[7][on]=1&rows[3][on]=0',
      { rows: { 3: { on: false }, 7: { n: 'a', on: true } } },
    ],
    ['ids[5]=1&ids[2]=2', { ids: [2, 1] }],
    ['any[17]=a&any[9]=b', { any: { 9: 'b', 17: 'a' } }],
    ['tags[0][qty][17]=a', { tags: [{ qty: { 17: 'a' } }] }],
    ['plan=free&plan=paid', { plan: 'paid' }],
    ['ids=4', { ids: [4] }],
    ['on=0&on=1', { on: true }],
    ['on[]=0&on[]=1', '422 on'],
    ['n=a&n=b', '422 n'],
    ['tags=&tags[]=a&tags[]=b', { tags: ['a', 'b'] }],
    ['qty=&qty[4]=1', { qty: { 4: 1 } }],
    ['tags[][a]=1&tags[][a]=2', { tags: [{ a: '1' }, { a: '2' }] }],
    ['tags[0][a][b][c][d][e][f]=1', { tags: [{ a: { b: { c: { d: { e: { f: '1' } } } } } }] }],
    ['gr%C3%B6%C3%9Fe=Zo%C3%AB', { größe: 'Zoë' }],
    ['n=50%+off%21', { n: '50% off!' }],
    ['n=%EF%BF%BD', { n: '\ufffd' }],
    [repeated('ids', 25), { ids: numbers(25) }],
    [repeated('ids[]', 150), { ids: numbers(150) }],
    [
      numbers(150)
        .map((id) => `ids[${id}]=${id}`)
        .join('&'),
      { ids: numbers(150) },
    ],
  ])('reads a query, a form and a multipart form alike (%#)', async (text, wanted) => {
    expect(await everyWay(text)).toEqual(Array(5).fill(wanted));
  });

  it('keeps any ids with their values', async () => {
    const ids = fc.oneof(fc.nat(30), fc.nat(2000), fc.nat());
    const baskets = fc.uniqueArray(fc.tuple(ids, fc.nat(3)), {
      minLength: 1,
      maxLength: 30,
      selector: ([id]) => id,
    });
    const property = fc.asyncProperty(baskets, async (basket) => {
      const text = basket.map(([id, count]) => `qty[${id}]=${count}`).join('&');
      expect(await everyWay(text)).toEqual(Array(5).fill({ qty: Object.fromEntries(basket) }));
    });
    await fc.assert(property, { seed: seeded(12), numRuns: 20 });
  });

  it('reads a query to its end', async () => {
    const text = `${repeated('ids', 1200)}&n=last`;
    if (isOldExpress) return expect(await get(`/?${text}`)).toBe('422 ');
    expect(await get(`/?${text}`)).toEqual({ ids: numbers(1200), n: 'last' });
    expect(await get(`/pipes?${text}&qty[8]=1`)).toEqual({
      ids: numbers(1200).map(String),
      n: 'last',
      qty: { 8: '1' },
    });
  });

  it("keeps ids through a DTO's transforms", async () => {
    expect(await get('/dto?qty[17]=2&lines[4][n]=a')).toEqual({ qty: { 17: 2 }, lines: [{ n: 'A' }] });
  });

  it('reads lists and UTF-8 in headers', async () => {
    const headers = {
      'x-tags': 'a, "b, c",,d',
      'x-ids': '7',
      'x-note': Buffer.from('Zoë, hi').toString('latin1'),
    };
    expect(await get('/headers', headers)).toEqual({
      'X-Tags': ['a', '"b, c"', 'd'],
      'x-ids': [7],
      'x-note': 'Zoë, hi',
    });
  });

  describe('text that is not UTF-8', () => {
    const json = latin1('{"n":"Jos\xe9","rows":{"4":{"n":"\xff"}}}');

    it('is refused at its field, with the cause', async () => {
      expect((await post(app.url, FORM, 'n=Jos%E9')).body.errors).toEqual({
        n: [expect.stringContaining('UTF-8')],
      });
      expect(await send(FORM, latin1('n=Jos\xe9'))).toBe('422 n');
      expect(await send(FORM, 'rows[4][n]=Jos%E9')).toBe('422 rows.4.n');
      expect(await send(FORM, 'gr%F6%DFe=1')).toBe('422 ');
      expect(await send(FORM, Buffer.from('n=Kim', 'utf16le'))).toBe('422 ');
      expect(await send('application/json', json)).toBe('422 n rows.4.n');
      expect(await send(MULTIPART, parts(['name="n"', latin1('José')]))).toBe('422 n');
      expect(outcome(await post(`${app.url}/pipe`, 'application/json', json))).toBe('422 n rows.4.n');
      for (const path of ['/', '/pipe', '/pipes']) expect(await get(`${path}?n=Jos%E9`)).toBe('422 n');
      expect(await get('/renaming?old=Jos%E9')).toBe('422 n');
      expect(await get('/?gr%F6%DFe=1')).toBe('422 ');
    });

    it('gets a report of bounded size, however long the key above it is', async () => {
      const body = latin1(JSON.stringify({ ['k'.repeat(90_000)]: Array(30).fill('\xff') }));
      const answer = await post(app.url, 'application/json', body);
      expect(answer).toMatchObject({ status: 422, body: { truncated: true } });
      expect(JSON.stringify(answer.body).length).toBeLessThan(260_000);
    });

    it('is refused only after authorize()', async () => {
      const stranger = { 'x-stranger': '1' };
      expect([await get('/?n=%E9', stranger), await send('application/json', json, stranger)]).toEqual([
        '403',
        '403',
      ]);
    });

    it('does no harm in a field of the query that has no rules', async () => {
      for (const path of ['/', '/pipe', '/pipes'])
        expect(await get(`${path}?n=a&utm_term=caf%E9`)).toEqual({ n: 'a' });
    });

    it('is decoded by its declared charset', async () => {
      expect(await send(`${FORM}; charset=ISO-8859-1`, 'gr%F6%DFe=Jos%E9+%80')).toEqual(
        isOldExpress ? '415' : { größe: 'José €' },
      );
      for (const [charset, content, n] of [
        ['windows-1252', latin1('\x80 5'), '€ 5'],
        ['iso-8859-2', latin1('\xa3\xf3d\xbc'), 'Łódź'],
        ['shift_jis', latin1('\x83\x65'), 'テ'],
        ['utf-16le', Buffer.from('Zoë', 'utf16le'), 'Zoë'],
      ] as const) {
        const body = parts([`name="n"\r\nContent-Type: text/plain; charset=${charset}`, content]);
        expect(await send(MULTIPART, body)).toEqual({ n });
      }
    });

    it('is told from UTF-8 however the body is cut into pieces', async () => {
      const n = 'é\ufffd😀\r\n--cu';
      const form = parts(
        ['name="file"; filename="a"', latin1('\xff\r\n--c')],
        ['name="n"', n],
        ['name="qty[5]"', '1'],
      );
      for (const size of [1, 7]) {
        expect(await send('application/json', trickle(Buffer.from(JSON.stringify({ n })), size))).toEqual({
          n,
        });
        expect(await send('application/json', trickle(json, size))).toBe('422 n rows.4.n');
        expect(await send(MULTIPART, trickle(form, size))).toEqual({ file: 'a', n, qty: { 5: 1 } });
      }
    });
  });

  it('reads the text that follows a large file', async () => {
    const file: [string, Buffer] = ['name="file"; filename="a"', Buffer.alloc(600_000)];
    const n = 'name="n"\r\nContent-Type: text/plain; charset=iso-8859-2';
    const second: [string, Buffer] = ['name="anhänge[]"; filename="b"', file[1]];
    const form = parts(file, second, [n, latin1('\xa3')], ['name="größe"', 'M']);
    expect(await send(MULTIPART, form)).toEqual({ file: 'a', anhänge: ['b'], n: 'Ł', größe: 'M' });
    // A pipe cannot ask before the parser runs, so it has only the parser's reading.
    if (stack.endsWith('plugin')) return;
    const piped = async (body: Buffer) => outcome(await post(`${app.url}/pipe`, MULTIPART, body));
    expect(await piped(parts(file, second, ['name="größe"', 'M']))).toHaveProperty('größe', 'M');
    expect(await piped(form)).toBe('422 n');
  });

  it("takes an editor's byte order mark for no part of a form", async () => {
    expect(await send(FORM, '\ufeffn=a')).toEqual({ n: 'a' });
  });

  it.each(['Übersicht März.txt', '履歴書 😀.pdf', '12" single.txt', '50%25.txt'])(
    'keeps the file name %s',
    async (name) => {
      const form = new FormData();
      form.append('anhänge[]', new File(['a'], name));
      form.append('rows[9][file]', new File(['a'], name));
      form.append('rows[9][n]', 'b');
      // The plugin alone reads no form for a pipe.
      for (const route of stack.endsWith('plugin') ? ['POST /'] : ['POST /', 'POST /pipe'])
        expect(outcome(await app.send(route, form))).toEqual({
          anhänge: [name],
          rows: { 9: { file: name, n: 'b' } },
        });
    },
  );

  it('keeps a file name as other clients write it', async () => {
    for (const name of [latin1('filename="Zo\xeb.txt"'), Buffer.from("filename*=UTF-8''Zo%C3%AB.txt")])
      expect(await send(MULTIPART, parts([Buffer.concat([latin1('name="file"; '), name]), 'a']))).toEqual({
        file: 'Zoë.txt',
      });
  });

  it.each(['', '\r\nContent-Type: application/json', '; filename="blob"\r\nContent-Type: application/json'])(
    'gives parse_json a part with %j',
    async (head) => {
      const answer = await post(
        `${app.url}/json-part`,
        MULTIPART,
        parts([`name="meta"${head}`, '{"size":3}']),
      );
      expect(outcome(answer)).toEqual({ meta: { size: 3 } });
    },
  );
});

it.each(Object.entries({ gzip: gzipSync, ...(!isExpress4 && { br: brotliCompressSync }) }))(
  'looks inside a body that Express inflates from %s',
  async (encoding, compress) => {
    const { url } = await STACKS['Express, simple']();
    const send = async (type: string, body: Buffer | string) =>
      outcome(await post(url, type, compress(body), { 'content-encoding': encoding }));
    expect(await send(FORM, 'qty[17]=2')).toEqual({ qty: { 17: 2 } });
    expect(await send('application/json', latin1('{"n":"\xe9"}'))).toBe('422 n');
    expect(await send('application/json', '{"n":"\ufffd"}')).toEqual({ n: '\ufffd' });
  },
);
