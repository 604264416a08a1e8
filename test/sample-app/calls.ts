// A client of the shop. client.test.ts type-checks it against the types that it generates, and then runs it.
import createClient from 'openapi-fetch';
import type { paths } from './client.js';

export async function callShop(baseUrl: string, headers: Record<string, string>) {
  const shop = createClient<paths>({ baseUrl, headers });
  const [email, password] = ['kim@example.com', 'correct horse'];

  const user = await shop.POST('/users', {
    body: { name: 'Kim', email, password, password_confirmation: password },
  });
  // @ts-expect-error The rules of the response do not name it.
  void user.data?.passwordHash;

  const teas = await shop.GET('/products', { params: { query: { category: ['tea'], price: { max: 7 } } } });

  const made = await shop.POST('/products', {
    body: { sku: 'MUG-1', name: 'Mug', category: 'kitchen', price: 9.5, cost: 4 },
  });
  const path = { id: made.data!.id };
  await shop.PATCH('/products/{id}', { params: { path }, body: { price: '11' } });
  const mug = await shop.GET('/products/{id}', { params: { path } });

  const order = await shop.POST('/orders', {
    body: {
      email,
      items: [{ productId: path.id, quantity: 2 }],
      payment: { method: 'debit', holder: 'Kim', iban: 'DE89370400440532013000' },
    },
  });
  const total: string = order.data!.total;
  const { payment } = order.data!;

  const offer = await shop.POST('/offers', { body: { productId: path.id, percentOff: 10, allDay: true } });
  const changed = await shop.PATCH('/offers/{id}', {
    params: { path: { id: offer.data!.id } },
    body: { percentOff: 15 },
  });
  const percentOff: number = changed.data!.percentOff;

  const items = [{ productId: 'mug', quantity: 1 }];
  // @ts-expect-error A product's id is a number.
  const { error } = await shop.POST('/orders', { body: { email, items } });

  return {
    user: user.data,
    teas: teas.data!.map(({ sku }) => sku),
    mug: mug.data,
    total,
    holder: payment?.method === 'debit' ? payment.holder : undefined,
    percentOff,
    refused: Object.keys(error!.errors),
  };
}
