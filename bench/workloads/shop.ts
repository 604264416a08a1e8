import { text, type Workload } from './workload.js';

export const CURRENCIES = ['EUR', 'USD', 'GBP'] as const;
export const ROLES = ['buyer', 'seller'] as const;

export const signUpRules = {
  name: 'required|string|max:100',
  username: 'required|string|alpha_dash:ascii|between:3,30',
  email: 'required|email',
  password: 'required|string|min:8',
  age: 'required|integer|between:18,120',
  role: 'required|in:buyer,seller',
  newsletter: 'boolean',
} as const;

export const orderRules = {
  reference: 'required|uuid',
  currency: 'required|in:EUR,USD,GBP',
  'customer.name': 'required|string|max:100',
  'customer.email': 'required|email',
  'address.line1': 'required|string|max:200',
  'address.city': 'required|string|max:100',
  'address.country': 'required|string|size:2',
  items: 'required|array|min:1',
  'items.*.sku': 'required|string|max:32',
  'items.*.qty': 'required|integer|between:1,999',
  'items.*.price': 'required|numeric|min:0',
  'items.*.note': 'nullable|string|max:200',
} as const;

const BLOCKED_EMAIL = 'blocked@example.com';

/** The async rule. It answers at once, so that the time measured is the library's own. */
export const isAllowed = async (email: unknown): Promise<boolean> => email !== BLOCKED_EMAIL;

export const signUp: Workload = {
  form: 'signUp',
  poolSize: 256,
  make: (seed) => ({
    name: `Member ${seed}`,
    username: `member_${seed}`,
    email: `member${seed}@example.com`,
    password: `purple kettle ${seed}`,
    age: 18 + ((seed * 7) % 60),
    role: ROLES[seed % 2],
    newsletter: seed % 3 === 1,
    campaign: 'has no rule',
  }),
  faults: { email: 'no-one', password: 'tiny', age: 9 },
  lastFault: { newsletter: 'perhaps' },
  probes: {
    name: [undefined, '', 5, text(100), text(101)],
    username: [undefined, 'ab', 'a-b', 'a b c', 'ñandú', text(31)],
    email: [undefined, 'member@', 5],
    password: [undefined, text(7), text(8)],
    age: [undefined, 17, 120, 121, 20.5],
    role: [undefined, 'admin'],
    newsletter: [undefined, 'perhaps'],
  },
};

export function order(rows: number, poolSize: number): Workload {
  const everyTenth = Array.from({ length: rows / 10 }, (_, tenth) => [`items.${tenth * 10}.qty`, 0]);
  return {
    form: 'order',
    poolSize,
    make: (seed) => ({
      reference: `7c9e6679-7425-40de-944b-${(0xe07fc1f90000 + seed).toString(16)}`,
      currency: CURRENCIES[seed % 3],
      customer: { name: `Shopper ${seed}`, email: `shopper${seed}@example.com` },
      address: { line1: `${seed} Harbour Road`, city: 'Bergen', country: 'NO' },
      items: Array.from({ length: rows }, (_, row) => ({
        sku: `ART-${20_000 + seed + row}`,
        qty: ((seed + row) % 9) + 1,
        price: ((seed + row) % 50) + 2.75,
        note: (seed + row) % 3 === 0 ? 'ring twice' : null,
      })),
    }),
    faults: { currency: 'ZZZ', ...Object.fromEntries(everyTenth) },
    lastFault: { [`items.${rows - 1}.qty`]: 0 },
    probes: {
      reference: [undefined, '7c9e6679'],
      currency: [undefined],
      'customer.name': [undefined, '', text(101)],
      'customer.email': [undefined, 'shopper@', BLOCKED_EMAIL],
      'address.line1': [undefined, '', text(201)],
      'address.city': [undefined, '', text(101)],
      'address.country': [undefined, 'N', 'NOR'],
      items: [undefined, []],
      'items.1.sku': [undefined, '', text(33)],
      'items.1.qty': [undefined, 1000, 1.5],
      'items.1.price': [undefined, 0, -0.5, 'free'],
      'items.1.note': [undefined, 5, text(201)],
      extra: [1],
      'customer.extra': [1],
      'address.extra': [1],
      'items.1.extra': [1],
    },
  };
}
