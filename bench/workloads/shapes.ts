// Data of other shapes than a form's or a table's: mostly unread, to be cleaned, nested, keyed, or bare numbers.
import { text, times, type Workload } from './workload.js';

export const ACTIONS = ['view', 'click', 'leave'] as const;

export const beaconRules = {
  action: 'required|in:view,click,leave',
  userId: 'required|integer|min:1',
  path: 'required|string|max:200',
  seconds: 'integer|min:0',
  referrer: 'string|max:200',
  signedIn: 'boolean',
} as const;

export const beacon: Workload = {
  form: 'beacon',
  poolSize: 256,
  make: (seed) => ({
    sdk: { name: 'web', version: '4.2.0' },
    action: ACTIONS[seed % 3],
    ...Object.fromEntries(times(14, (index) => [`context${index}`, index % 2 ? seed : `value ${index}`])),
    userId: 1 + seed,
    path: `/lamps/${seed}`,
    seconds: seed % 3 === 2 ? seed : undefined,
    referrer: seed % 3 === 0 ? 'https://example.com/' : undefined,
    signedIn: seed % 2 === 0,
  }),
  faults: { action: 'hover', userId: 0 },
  lastFault: { signedIn: 'perhaps' },
  probes: {
    action: [undefined, 'hover'],
    userId: [undefined, 0, 1.5],
    path: [undefined, '', text(201)],
    seconds: [0, -1],
    referrer: [undefined, 5, text(201)],
    signedIn: [undefined, 'perhaps'],
  },
};

const NAMES = ['Åsa Öberg', ' 山田 花子', 'Ζωή Παππά ', 'Дмитрий Орлов', 'José Peña'];
const CITIES = ['Łódź', 'São Paulo ', '京都', 'Αθήνα'];

export const profileRules = {
  name: 'required|trim|string|max:80',
  email: 'required|trim|to_lower|email',
  handle: 'required|trim|to_lower|string|between:3,30',
  city: 'required|trim|string|max:60',
  about: 'nullable|trim|string|max:500',
} as const;

export const profile: Workload = {
  form: 'profile',
  poolSize: 256,
  make: (seed) => ({
    name: NAMES[seed % 5],
    email: `${seed % 4 === 0 ? ' ' : ''}Member${seed}@Example.com`,
    handle: seed % 2 === 0 ? `Émile_${seed}` : `zoe${seed} `,
    city: CITIES[seed % 4],
    about: seed % 3 === 0 ? null : `Écrit des romans à Genève depuis ${1990 + (seed % 30)} 📚\n`,
  }),
  faults: { email: 'no-one', handle: ' é ' },
  lastFault: { about: text(501) },
  probes: {
    name: [undefined, '  ', 5, ` ${text(80)} `, text(81)],
    email: [undefined, 'member@'],
    handle: [undefined, ' AB ', ' ABC ', text(31)],
    city: [undefined, text(61)],
    about: [undefined, ' a ', text(501)],
    extra: [1],
  },
};

/** What `decimal:2` and `decimal:0,3` take of the usual spellings. */
export const MONEY = /^\d+\.\d\d$/;
export const QUANTITY = /^\d+(?:\.\d{1,3})?$/;

export const partyRules = {
  name: 'required|string|max:100',
  street: 'required|string|max:200',
  taxNumber: 'string|max:20',
} as const;

export const discountRules = { code: 'required|string|max:20', amount: 'required|decimal:2' } as const;

export const lineRules = {
  label: 'required|string|max:100',
  quantity: 'required|decimal:0,3',
  price: 'required|decimal:2',
} as const;

const party = (seed: number): object => ({
  name: `Workshop ${seed}`,
  street: `${seed} Harbour Road`,
  taxNumber: seed % 2 === 0 ? `NO${910_000 + seed}` : undefined,
});

export const invoice: Workload = {
  form: 'invoice',
  poolSize: 64,
  make: (seed) => ({
    number: `2027-${seed}`,
    buyer: party(seed),
    shipTo: seed % 2 === 0 ? party(seed + 1) : undefined,
    discount: seed % 3 === 0 ? { code: 'SPRING', amount: '5.00' } : undefined,
    lines: times(12, (row) => ({
      label: `Part ${seed + row}`,
      quantity: row % 3 === 0 ? `${row + 1}.5` : `${row + 1}`,
      price: `${10 + seed + row * 7}.95`,
      discount: row % 4 === 1 ? { code: 'BULK', amount: `${row}.50` } : undefined,
    })),
  }),
  faults: { 'lines.2.price': '9.9', 'buyer.name': text(101) },
  lastFault: { 'lines.11.price': '9.9' },
  probes: {
    number: [undefined, text(21)],
    buyer: [undefined],
    'buyer.taxNumber': [undefined, text(21)],
    shipTo: [undefined],
    'shipTo.street': [undefined],
    'discount.amount': [undefined, '5'],
    lines: [undefined, []],
    'lines.1.quantity': [undefined, '1.125', '1.1255', 'one'],
    'lines.1.discount.code': [undefined],
    'lines.1.extra': [1],
  },
};

export const folderRules = { name: 'required|string|max:50', size: 'required|integer|min:0' } as const;

const folder = (seed: number, depth: number): object => ({
  name: `Folder ${seed}`,
  size: seed,
  children: depth === 0 ? undefined : times(3, (index) => folder(seed * 3 + index, depth - 1)),
});

export const tree: Workload = {
  form: 'tree',
  poolSize: 16,
  make: (seed) => folder(seed, 4),
  faults: { 'children.0.size': -1, 'children.1.children.1.name': '' },
  lastFault: { 'children.2.children.2.children.2.children.2.size': -1 },
  probes: {
    'children.1.children.0.children.2.name': [undefined, text(51)],
    'children.1.children.0.children.2.size': [undefined, -1, 1.5],
    'children.1.children.0.children.2.children': [undefined, []],
    'children.1.children.0.children.2.extra': [1],
  },
};

export const STOCK_KEY = /^[\w-]+$/;

export const dictionary: Workload = {
  form: 'dictionary',
  poolSize: 32,
  make: (seed) => ({
    stock: Object.fromEntries(times(40, (index) => [`art-${((seed % 8) + index * 7) % 300}`, seed + index])),
  }),
  faults: { 'stock.first': -1, 'stock.second': -2 },
  lastFault: { 'stock.last': -1 },
  probes: { stock: [undefined], 'stock.art-0': [-1, 1.5], 'stock.a b': [1], [`stock.${text(31)}`]: [1] },
  blameDepth: 1,
};

export const idsRules = {
  ids: 'required|array|max:1000',
  'ids.*': 'required|integer|min:1|distinct',
} as const;

export const ids: Workload = {
  form: 'ids',
  poolSize: 16,
  make: (seed) => ({ ids: times(500, (row) => 1 + (((seed + row) * 7919) % 1_000_003)) }),
  faults: { 'ids.3': 0, 'ids.9': -1 },
  lastFault: { 'ids.499': 0 },
  probes: { ids: [undefined, [], times(1001, (row) => row + 1)], 'ids.7': [0, 1.5, 1] },
  blameDepth: 1,
};

export const gridRules = {
  rows: 'required|array',
  'rows.*': 'required|array',
  'rows.*.*': 'required|numeric',
} as const;

export const grid: Workload = {
  form: 'grid',
  poolSize: 16,
  make: (seed) => ({ rows: times(100, (row) => times(10, (column) => (seed + row * column) / 8 + 0.01)) }),
  faults: { 'rows.3.1': 'high', 'rows.9.2': 'low' },
  lastFault: { 'rows.99.9': 'high' },
  probes: { rows: [undefined, []], 'rows.1': [[], 5], 'rows.1.1': [3, 'high', null] },
};
