import { readFileSync } from 'node:fs';
import openapiTS, { astToString } from 'openapi-typescript';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { typeCheck } from '../types/compiler.js';
import { callShop } from './calls.js';
import { ADMIN, openShop, type Shop } from './shop.js';

let shop: Shop;
let client: string;
let successes: object[];
let models: string[];

beforeAll(async () => {
  shop = await openShop();
  const { body: document } = await shop.send('GET /docs-json');
  successes = Object.values(document.paths)
    .flatMap(Object.values)
    .map(({ responses }) => responses[200] ?? responses[201]);
  models = Object.keys(document.components.schemas);
  // By default it would take a field with a default for one that must be sent.
  client = astToString(await openapiTS(document, { defaultNonNullable: false }));
}, 60_000);

afterAll(() => shop.close());

it('has a schema for every success', () => {
  expect(successes).toHaveLength(10);
  for (const { content } of successes) expect(Object.values(content)[0]).toHaveProperty('schema');
});

it('has named models', () => {
  expect(models.sort()).toEqual([
    'Attachment',
    'CashPayment',
    'CashPaymentOutput',
    'Category',
    'DebitPayment',
    'DebitPaymentOutput',
    'Offer',
    'Order',
    'OrderItem',
    'OrderLine',
    'PlaceOrder',
    'Product',
    'SignUp',
    'StoreAttachment',
    'StoreOffer',
    'StoreProduct',
    'UpdateOffer',
    'UpdateProduct',
    'User',
  ]);
  expect(client).toContain('items: components["schemas"]["OrderItem"][]');
});

it('has no field of an unknown type', () => {
  const code = client
    .replace(/\/\*\*[^]*?\*\//g, '')
    .replace(/headers: \{\s*\[name: string\]: unknown;/g, '');
  expect(code.match(/^.*(?:unknown|\bany\b|: Record<string, never>).*$/gm)).toBeNull();
});

const USAGE = `
import type { Infer } from 'nestjs-rulebase';
import type { components, paths } from './client.js';
import { same } from './same.js';
import type { StoreOffer, UpdateOffer } from '../../../sample-app/src/offers/offer.requests.js';
import type { orderItem, payment } from '../../../sample-app/src/orders/order.rules.js';
import type { PlaceOrder } from '../../../sample-app/src/orders/place-order.request.js';
import type { productFilter, StoreProduct, UpdateProduct } from '../../../sample-app/src/products/product.requests.js';
import type { SignUp } from '../../../sample-app/src/users/sign-up.dto.js';

type Models = components['schemas'];
type Json<T> = T extends Date ? string : T extends object ? { [Key in keyof T]: Json<T[Key]> } : T;

/** What the handler gets could be sent, and the two have the same fields. */
type Fits<Data, Sent> = [Json<Data>, keyof Sent, keyof Data] extends [Sent, keyof Data, keyof Sent] ? true : false;

same<Fits<Infer<PlaceOrder>, Models['PlaceOrder']>, true>();
same<Fits<Infer<StoreOffer>, Models['StoreOffer']>, true>();
same<Fits<Infer<UpdateOffer>, Models['UpdateOffer']>, true>();
same<Fits<Infer<StoreProduct>, Models['StoreProduct']>, true>();
same<Fits<Infer<UpdateProduct>, Models['UpdateProduct']>, true>();
same<Fits<SignUp, Omit<Models['SignUp'], 'password_confirmation'>>, true>();
same<Fits<Infer<typeof productFilter>, NonNullable<paths['/products']['get']['parameters']['query']>>, true>();
same<Fits<Infer<StoreOffer>, Models['UpdateOffer']>, false>();

// With no cast and no default among its rules, a model is the inferred type itself.
same<Models['OrderItem'], Infer<typeof orderItem>>();
same<NonNullable<Models['PlaceOrder']['payment']>, Infer<typeof payment>>();
same<Models['Category'], Infer<StoreProduct>['category']>();
`;

it('has request types that fit the inferred ones, and types the calls of a client', () => {
  const calls = readFileSync(new URL('calls.ts', import.meta.url), 'utf8');
  const modules = { 'client.ts': client, 'usage.ts': USAGE, 'calls.ts': calls };
  const project = typeCheck(modules);
  expect(Object.keys(modules).flatMap((name) => project.errorsOf(name))).toEqual([]);
}, 120_000);

it('answers those calls with what their types say', async () => {
  expect(await callShop(shop.url, ADMIN)).toEqual({
    user: { id: 2, name: 'Kim', email: 'kim@example.com' },
    teas: ['TEA-001'],
    mug: { id: 5, sku: 'MUG-1', name: 'Mug', category: 'kitchen', price: '11.00' },
    total: '22.00',
    holder: 'Kim',
    percentOff: 15,
    refused: ['items.0.productId'],
  });
});
