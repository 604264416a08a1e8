// Requests whose values are not in their final form: text to convert, absent fields, dates, conditions, unions.
import { text, times, type Workload } from './workload.js';

export const SORTS = ['title', 'price', 'newest'] as const;
export const PAYMENTS = ['card', 'invoice'] as const;

const instant = (seed: number): string => new Date(Date.UTC(2027, 0, 1) + seed * 97_531_000).toISOString();
const day = (seed: number): string => instant(seed).slice(0, 10);

export const queryRules = {
  page: 'integer|min:1|default:1',
  limit: 'integer|between:1,100|default:25',
  sort: 'in:title,price,newest|default:title',
  inStock: 'boolean',
  maxPrice: 'numeric|min:0',
  addedAfter: 'date',
  term: 'string|max:50',
} as const;

export const query: Workload = {
  form: 'query',
  poolSize: 256,
  make: (seed) => ({
    page: `${1 + (seed % 12)}`,
    sort: SORTS[seed % 3],
    inStock: `${seed % 2 === 0}`,
    maxPrice: `${seed}.95`,
    addedAfter: day(seed),
  }),
  faults: { page: '0', sort: 'colour' },
  lastFault: { term: text(51) },
  probes: {
    page: [undefined, '0', '1.5', 'one'],
    limit: ['100', '101'],
    sort: [undefined, 'colour'],
    inStock: [undefined, 'perhaps'],
    maxPrice: [undefined, '-1', 'cheap'],
    addedAfter: [undefined, '2027-02-30', 'soon'],
    term: ['lamp', text(51)],
    extra: ['1'],
  },
};

/** Every third setting is a count, and the others are text that may be cleared. */
export const SETTINGS = times(30, (index) => ({ key: `setting${index}`, isCount: index % 3 === 0 }));

export const patchRules = Object.fromEntries(
  SETTINGS.map(({ key, isCount }) => [
    key,
    isCount ? 'sometimes|required|integer|min:0' : 'sometimes|nullable|string|max:255',
  ]),
);

export const patch: Workload = {
  form: 'patch',
  poolSize: 256,
  make: (seed) => ({
    [SETTINGS[(seed % 9) * 3 + 1].key]: `value ${seed}`,
    [SETTINGS[(seed % 10) * 3].key]: seed,
    [SETTINGS[(seed % 4) * 3 + 2].key]: null,
  }),
  faults: { setting3: -1, setting4: 7 },
  lastFault: { setting29: 7 },
  probes: { setting6: [5, null, -1, 1.5], setting7: [null, 5, text(255), text(256)], extra: [1] },
};

export const bookingRules = {
  arrival: 'required|date',
  departure: 'required|date|after:arrival',
  guests: 'required|integer|between:1,8',
  children: 'required|integer|lte:guests',
  payment: 'required|in:card,invoice',
  taxNumber: 'required_if:payment,invoice|string|max:20',
  deposit: 'required|decimal:2',
  listing: 'required|url',
  password: 'required|string|min:8|confirmed',
} as const;

export const booking: Workload = {
  form: 'booking',
  poolSize: 256,
  make: (seed) => ({
    arrival: day(seed),
    departure: day(seed + 3),
    guests: 3 + (seed % 4),
    children: seed % 3,
    payment: PAYMENTS[(seed + 1) % 2],
    taxNumber: seed % 2 === 0 ? `NO${910_000 + seed}` : undefined,
    deposit: `${80 + seed}.25`,
    listing: `https://example.com/cabins/${seed}`,
    password: `purple kettle ${seed}`,
    password_confirmation: `purple kettle ${seed}`,
  }),
  faults: { deposit: '80.5', listing: 'the blue cabin' },
  lastFault: { password_confirmation: 'something else' },
  probes: {
    departure: [undefined, day(0), '2027-02-30'],
    guests: [8, 9],
    children: [undefined, 3, 4],
    payment: ['card', 'cash'],
    taxNumber: [undefined, text(21)],
    deposit: [undefined, '80', '80.255'],
    listing: [undefined, 'cabins/1'],
    password_confirmation: ['something else'],
    extra: [1],
  },
};

export const eventsRules = {
  'events.*.id': 'required|uuid',
  'events.*.time': 'required|date',
  'events.*.address': 'required|ipv4',
  'events.*.labels.*': 'string|max:20',
} as const;

export const events: Workload = {
  form: 'events',
  poolSize: 8,
  make: (seed) => ({
    events: times(500, (row) => ({
      id: `7c9e6679-7425-40de-944b-${(0xe07fc1f90000 + seed + row).toString(16)}`,
      time: instant(seed + row),
      address: `198.51.100.${row % 250}`,
      labels: row % 2 === 0 ? ['web', 'eu'] : [],
    })),
  }),
  faults: Object.fromEntries(times(50, (tenth) => [`events.${tenth * 10}.address`, '198.51.100.256'])),
  lastFault: { 'events.499.address': '198.51.100.256' },
  probes: {
    'events.1.id': [undefined, '7c9e6679'],
    'events.1.time': [undefined, '2027-02-30T10:00:00Z', '2027-02-03T10:00:00+02:00'],
    'events.1.address': [undefined, '198.51.100', '198.051.100.1'],
    'events.1.labels': [undefined, [5], [text(21)]],
    'events.1.extra': [1],
  },
};

export const blockRules = [
  { kind: 'required|in:paragraph', words: 'required|string|max:500' },
  { kind: 'required|in:picture', file: 'required|string|max:100', width: 'required|integer|min:1' },
  { kind: 'required|in:gap', height: 'required|integer|min:0' },
] as const;

export const blocks: Workload = {
  form: 'blocks',
  poolSize: 16,
  make: (seed) => ({
    blocks: times(
      200,
      (row) =>
        [
          { kind: 'paragraph', words: `Paragraph ${seed + row}` },
          { kind: 'picture', file: `photo-${row}.jpg`, width: 320 + seed },
          { kind: 'gap', height: row },
        ][row % 3],
    ),
  }),
  faults: Object.fromEntries(times(20, (tenth) => [`blocks.${tenth * 9 + 1}.width`, 0])),
  lastFault: { 'blocks.199.width': 0 },
  probes: {
    'blocks.0.kind': [undefined, 'video', 'gap'],
    'blocks.0.words': [undefined, '', text(501)],
    'blocks.1.file': [undefined, text(101)],
    'blocks.2.height': [undefined, -1, 1.5],
    'blocks.2.extra': [1],
  },
  // `Rule.anyOf` blames the block, and the peers its field.
  blameDepth: 2,
};
