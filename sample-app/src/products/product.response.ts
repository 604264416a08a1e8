import { rules } from 'nestjs-rulebase';
import { category } from './product.requests.js';

/** What the shop paid is its own business, so `cost` is not named. */
export const productResponse = rules(
  {
    id: 'required|integer',
    sku: 'required|string',
    name: 'required|string',
    category: ['required', category],
    price: 'required|decimal:2',
  },
  { name: 'Product' },
);
