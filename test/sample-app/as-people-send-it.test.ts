import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ADMIN, attachment, openShop, signUp, type Shop } from './shop.js';

let shop: Shop;

beforeAll(async () => void (shop = await openShop()));
afterAll(() => shop.close());

const BOM = '\uFEFF';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const latin1 = (text: string) => Buffer.from(text, 'latin1');

async function post(path: string, body: Buffer | string, type: string) {
  const headers = { 'content-type': type, ...ADMIN };
  const response = await fetch(shop.url + path, {
    method: 'POST',
    body: Uint8Array.from(Buffer.from(body)),
    headers,
  });
  return { status: response.status, text: await response.text() };
}

const refusal = (status: number, cause: string) => ({ status, text: expect.stringContaining(cause) });

describe('JSON', () => {
  const JSON_TYPE = 'application/json';
  const order = { email: 'kim@example.com', delivery: 'post', address: 'Rua São João', giftWrap: true };
  const json = (changes = {}) =>
    JSON.stringify({ ...order, items: [{ productId: 1, quantity: 2 }], ...changes }, null, 2);

  it.each([
    ['a byte-order mark', BOM + json(), JSON_TYPE],
    ['CRLF', `${json()}\n\n`.replaceAll('\n', '\r\n'), JSON_TYPE],
    ['UTF-16 that says so', utf16(BOM + json()), `${JSON_TYPE}; charset=UTF-16`],
    [
      'padding',
      json({ email: ' kim@example.com\t', delivery: ' post ', address: 'Rua São João\r\n' }),
      JSON_TYPE,
    ],
    ['values as text', json({ giftWrap: 'TRUE', items: [{ productId: '1', quantity: ' 2 ' }] }), JSON_TYPE],
  ])('with %s gives the clean order', async (_name, body, type) => {
    expect(JSON.parse((await post('/orders', body, type)).text)).toMatchObject({ ...order, total: '13.00' });
  });

  it.each([
    ['UTF-16', utf16(BOM + json()), refusal(400, 'JSON')],
    ['UTF-16 with no mark', utf16(json({ address: 'Main Street' })), refusal(400, 'JSON')],
    ['Windows-1252', latin1(json()), refusal(422, 'valid UTF-8')],
    ['a choice in capitals', json({ delivery: 'POST' }), refusal(422, 'one of: pickup, post')],
    ['a colour code', json({ address: '\x1b[32mRua' }), refusal(422, 'control character')],
  ])('with %s is told why not', async (_name, body, answer) => {
    expect(await post('/orders', body, JSON_TYPE)).toEqual(answer);
  });

  it('has one account for an address, however it is typed', async () => {
    const { body } = await shop.send('POST /users', signUp(' Admin@Example.COM '));
    expect(body.errors).toEqual({ email: [expect.stringContaining('taken')] });
  });
});

describe('a form', () => {
  const FORM_TYPE = 'application/x-www-form-urlencoded';
  const form = (author: string, date = '') =>
    `author=${author}&productId=1&rating=+4+&boughtOn=${encodeURIComponent(date)}&comment=Fresh+and+fragrant.`;
  const newest = ({ text }: { text: string }) => /<article>[^]*?<p class="hint">(.*)<\/p>/.exec(text)?.[1];

  it.each([
    ' 2020-03-15 ',
    '15/03/2020',
    '3/15/20',
    '15.03.2020',
    '2020/3/15',
    'March 15, 2020',
    '15th mar 2020',
  ])('reads the date %j', async (date) => {
    const author = `Kim${btoa(date).replace(/\W/g, '')}`;
    expect(newest(await post('/reviews', form(author, date), FORM_TYPE))).toBe(
      `${author}, bought on 2020-03-15`,
    );
  });

  it("does not take a spreadsheet's day number for a date", async () => {
    expect(await post('/reviews', form('Kim', '43905'), FORM_TYPE)).toEqual(
      refusal(422, 'needs a real date'),
    );
  });

  it('takes Latin-1 only when it says so', async () => {
    expect(await post('/reviews', form('Zo%EB'), FORM_TYPE)).toEqual(refusal(422, 'valid UTF-8'));
    expect(newest(await post('/reviews', form('Zo%EB'), `${FORM_TYPE}; charset=ISO-8859-1`))).toBe('Zoë');
    expect(newest(await post('/reviews', form('Chlo%C3%A9'), FORM_TYPE))).toBe('Chloé');
  });
});

describe('an upload', () => {
  const csv = 'size,name\nS,Théière\nM,Mug\n';
  const upload = async (content: Buffer | string, name = 'sizes.csv') =>
    (await shop.send('POST /attachments', attachment(content, name), ADMIN)).body;

  it.each([
    ['a byte-order mark and CRLF', BOM + csv.replaceAll('\n', '\r\n')],
    ['UTF-16 and tabs', utf16(BOM + csv.replaceAll(',', '\t'))],
    ['Windows-1252 and semicolons', latin1(csv.replaceAll(',', ';'))],
    ['a title and empty rows', `Sizes\n\n${csv},\n`],
  ])('with %s is a CSV', async (_name, content) => {
    expect(await upload(content, 'SIZES.CSV')).toMatchObject({ mimeType: 'text/csv' });
  });

  it('that is empty is told so', async () => {
    expect((await upload('')).errors).toEqual({ file: ['The file is empty.'] });
  });

  it('with a title in Windows-1252 is told so', async () => {
    const body = latin1('--b\r\nContent-Disposition: form-data; name="title"\r\n\r\nThéière\r\n--b--\r\n');
    expect(await post('/attachments', body, 'multipart/form-data; boundary=b')).toEqual(
      refusal(422, 'valid UTF-8'),
    );
  });
});
