import { readdirSync } from 'node:fs';
import { DataSource } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engines, Sandbox, servers } from '../database/engines.js';
import { failed } from '../e2e/app.js';
import { exe, png } from '../rules/file/fixtures.js';
import { ADMIN, attachment, basic, openShop, signUp, type Shop } from './shop.js';

const inDays = (days: number) => new Date(Math.floor(Date.now() / 1000 + days * 86_400) * 1000).toISOString();

function urlOf({ engine, schema }: Sandbox) {
  if (engine === 'sqlite') return undefined;
  const { host, port, username, password = '', database } = servers[engine];
  const server = `${engine}://${encodeURIComponent(username)}:${encodeURIComponent(password)}@${host}:${port}`;
  return engine === 'mariadb'
    ? `${server}/${schema}`
    : `${server}/${database}?options=-csearch_path%3D${schema}`;
}

describe.each(engines)('the shop on %s', (engine) => {
  const box = new Sandbox(engine);
  let shop: Shop;

  beforeAll(async () => void (shop = await openShop(urlOf(box))));
  afterAll(() => shop?.close());

  describe('sign-up', () => {
    it('stores a hash, and nothing that has no rule', async () => {
      const { status, body } = await shop.send('POST /users', {
        ...signUp('kim@example.com'),
        isAdmin: true,
      });
      expect([status, body]).toEqual([
        201,
        { id: expect.any(Number), name: 'Kim', email: 'kim@example.com' },
      ]);
      const stored = await shop.app.get(DataSource).manager.findOneBy('users', { id: body.id });
      expect(stored).toMatchObject({
        isAdmin: false,
        passwordHash: expect.stringMatching(/^\w{32}:\w{64}$/),
      });
    });

    it('names each field that is wrong', async () => {
      const body = { name: 'a\0b', email: 'admin@example.com', password: 'not the same one' };
      expect(failed(await shop.send('POST /users', body)).sort()).toEqual(['email', 'name', 'password']);
    });

    it('lets one of a race through', async () => {
      const race = Array.from({ length: 8 }, () => shop.send('POST /users', signUp('race@example.com')));
      const statuses = (await Promise.all(race)).map(({ status }) => status);
      expect(statuses.sort()).toEqual([201, ...Array(7).fill(422)]);
    });
  });

  describe('products', () => {
    const mug = { sku: 'MUG-1', name: 'Mug', category: 'kitchen', price: 9.5 };
    const skus = async (query: string) =>
      (await shop.send(`GET /products?${query}`)).body.map(({ sku }: { sku: string }) => sku);

    it('are filtered, sorted and paged', async () => {
      expect(await skus('category=tea,kitchen')).toEqual(await skus('category=tea&category=kitchen'));
      expect(await skus('category=tea')).toEqual(['TEA-001', 'TEA-002']);
      expect(await skus('category[]=tea&category[]=coffee&price[min]=7.5&sort=price')).toEqual([
        'TEA-002',
        'COF-001',
      ]);
      expect(await skus('search=TEA&perPage=1&page=2')).toEqual(['TEA-001']);
      expect(await skus('search=%25')).toEqual([]);
      const wrong = await shop.send('GET /products?category=cake&price=1&sort=id&page=0');
      expect(failed(wrong)).toEqual(['category.0', 'price', 'sort', 'page']);
    });

    it('are found by an id that is checked', async () => {
      expect((await shop.send('GET /products/1')).body).toMatchObject({ sku: 'TEA-001', price: '6.50' });
      expect((await shop.send('GET /products/999')).status).toBe(404);
      expect(failed(await shop.send('GET /products/99999999999'))).toEqual(['id']);
    });

    it('are written by an admin alone', async () => {
      await shop.send('POST /users', signUp('customer@example.com'));
      const statusAs = async (headers = {}) => (await shop.send('POST /products', mug, headers)).status;
      expect(await statusAs()).toBe(403);
      expect(await statusAs(basic('customer@example.com:correct horse'))).toBe(403);
      expect(await statusAs(basic('admin@example.com:guess'))).toBe(401);
      expect(await statusAs(ADMIN)).toBe(201);
      expect(await statusAs(ADMIN)).toBe(422);
    });

    it("keep their own SKU in an update, but cannot take another's", async () => {
      const { body } = await shop.send('PATCH /products/4', { sku: 'KIT-001', price: '35' }, ADMIN);
      expect(body).toMatchObject({ name: 'Cast-iron teapot', price: '35.00' });
      expect(failed(await shop.send('PATCH /products/4', { sku: 'TEA-001' }, ADMIN))).toEqual(['sku']);
      expect(failed(await shop.send('PATCH /products/x', { sku: 'NEW' }, ADMIN))).toEqual(['id']);
      expect((await shop.send('PATCH /products/4', {}, ADMIN)).status).toBe(200);
    });

    it('stay dearer than their cost when only one of the two is sent', async () => {
      const patch = (changes: object, id = 4) => shop.send(`PATCH /products/${id}`, changes, ADMIN);
      expect(failed(await patch({ cost: '40' }))).toEqual(['cost']);
      const { status, body } = await patch({ cost: '20.50' });
      expect([status, Object.keys(body)]).toEqual([200, ['id', 'sku', 'name', 'category', 'price']]);
      const tooCheap = await patch({ price: '20' });
      expect(failed(tooCheap)).toEqual(['cost']);
      expect(JSON.stringify(tooCheap.body)).not.toContain('20.5');
      expect((await patch({ price: '21' })).status).toBe(200);
      expect((await patch({ price: '21' }, 999)).status).toBe(404);
    });
  });

  describe('an order', () => {
    const order = (items: unknown, rest = {}) =>
      shop.send('POST /orders', { email: 'kim@example.com', items, ...rest });

    it('is priced by the shop', async () => {
      const items = [
        { productId: 1, quantity: '3', unitPrice: '0.01' },
        { productId: 3, quantity: 1 },
      ];
      const { status, body } = await order(items, { total: '0.01', wantedOn: inDays(2) });
      expect([status, body]).toMatchObject([201, { total: '32.40', delivery: 'pickup', giftWrap: false }]);
    });

    it('has the fields that its way of paying asks for', async () => {
      const pay = (payment: object) => order([{ productId: 1, quantity: 1 }], { payment });
      const debit = { method: 'debit', holder: 'Kim', iban: 'de89370400440532013000' };
      expect((await pay(debit)).body.payment).toEqual({ ...debit, iban: 'DE89370400440532013000' });
      expect((await pay({ ...debit, method: 'cash' })).body.payment).toEqual({ method: 'cash' });
      expect(failed(await pay({ method: 'debit', iban: 'DE00' }))).toEqual([
        'payment.holder',
        'payment.iban',
      ]);
    });

    it('has its errors on the right lines', async () => {
      const items = [1, 99999999999999, 2, 2].map((productId, index) => ({ productId, quantity: index }));
      const answer = await order(items, { delivery: 'post' });
      expect(failed(answer).sort()).toEqual([
        'address',
        'items.0.quantity',
        ...[1, 2, 3].map((line) => `items.${line}.productId`),
      ]);
      expect(answer.body.errors['items.1.productId']).toEqual([
        'Line 2 names a product that we do not sell.',
      ]);
    });

    it.each(['null', '7', '"text"', '[1]', '{"items":{"0":1}}', '{"items":[null]}'])(
      'cannot be %s',
      async (json) => {
        expect((await shop.send('POST /orders', json)).status).toBe(422);
      },
    );
  });

  describe('an offer', () => {
    const offer = (expiry: object) =>
      shop.send('POST /offers', { productId: 1, percentOff: 10, ...expiry }, ADMIN);

    it('expires at a time or lasts all day', async () => {
      expect((await offer({ expiresAt: inDays(1), allDay: false })).status).toBe(201);
      expect((await offer({ expiresAt: null, allDay: true })).status).toBe(201);
      for (const expiry of [{}, { allDay: 'off' }, { expiresAt: inDays(1), allDay: true }]) {
        expect(failed(await offer(expiry))).toEqual(['expiresAt', 'allDay']);
      }
    });

    it('is held to that by the database when only half of it is sent', async () => {
      const { id } = (await offer({ allDay: true })).body;
      const expiresAt = inDays(1);
      const clash = await shop.send(`PATCH /offers/${id}`, { expiresAt }, ADMIN);
      expect([clash.status, clash.body.errors]).toEqual([
        422,
        { expiresAt: [expect.stringContaining('choose one')] },
      ]);
      const changed = await shop.send(`PATCH /offers/${id}`, { expiresAt, allDay: false }, ADMIN);
      expect(changed.body).toMatchObject({ expiresAt, allDay: false });
    });
  });

  describe('an attachment', () => {
    it('is served as what it is', async () => {
      const { status, body } = await shop.send('POST /attachments', attachment(png(), 'photo.html'), ADMIN);
      expect([status, body]).toMatchObject([201, { productId: 1, mimeType: 'image/png' }]);
      const served = await fetch(`${shop.url}/attachments/${body.id}`);
      expect(served.headers.get('content-type')).toBe('image/png');
      expect(Buffer.from(await served.arrayBuffer())).toEqual(png());
    });

    it('leaves nothing on the disk when it is refused', async () => {
      const before = readdirSync(shop.uploads);
      expect(failed(await shop.send('POST /attachments', attachment(exe, 'photo.png'), ADMIN))).toEqual([
        'file',
      ]);
      expect((await shop.send('POST /attachments', attachment(png(), 'photo.png'))).status).toBe(403);
      await expect.poll(() => readdirSync(shop.uploads)).toEqual(before);
    });
  });

  describe('the review form', () => {
    const review = {
      author: '"><b>',
      productId: '2',
      rating: '4',
      boughtOn: '',
      comment: 'Smoky <and> good.',
    };

    it('is drawn again with what was typed', async () => {
      const { status, body } = await shop.send(
        'POST /reviews',
        new URLSearchParams({ ...review, rating: 'six' }),
      );
      expect(status).toBe(422);
      expect(body).toContain('value="&quot;&gt;&lt;b&gt;"');
      expect(body).toContain('<option value="2" selected>');
      expect(body).toMatch(/id="rating-error">The rating field/);
    });

    it('shows the review once it is right', async () => {
      const { status, body } = await shop.send('POST /reviews', new URLSearchParams(review));
      expect(status).toBe(200);
      expect(body).toContain('<p class="comment">Smoky &lt;and&gt; good.</p>');
    });

    it.each([undefined, 'null', '[1]', '{"author":{"toString":1}}'])('survives the body %s', async (json) => {
      expect((await shop.send('POST /reviews', json)).status).toBe(422);
    });
  });
});
