import openapiTS, { astToString } from 'openapi-typescript';
import { beforeAll, expect, it } from 'vitest';
import { typeCheck } from '../types/compiler.js';
import { openShop } from './shop.js';

let client: string;
let models: string[];

beforeAll(async () => {
  const shop = await openShop();
  const { body: document } = await shop.send('GET /docs-json');
  await shop.close();
  models = Object.keys(document.components.schemas);
  // By default it would take a field with a default for one that must be sent.
  client = astToString(await openapiTS(document, { defaultNonNullable: false }));
}, 60_000);

it('has named models', () => {
  expect(models.sort()).toEqual([
    'CashPayment',
    'Category',
    'DebitPayment',
    'OrderItem',
    'PlaceOrder',
    'SignUp',
    'StoreAttachment',
    'StoreOffer',
    'StoreProduct',
    'UpdateOffer',
    'UpdateProduct',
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

it('has request types that fit the inferred ones', () => {
  const project = typeCheck({ 'client.ts': client, 'usage.ts': USAGE });
  expect([...project.errorsOf('client.ts'), ...project.errorsOf('usage.ts')]).toEqual([]);
}, 120_000);
