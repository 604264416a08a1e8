import { compile, merge, omit, partial, pick, Rule, Rules, rules, type Infer } from 'nestjs-rulebase';
import { same } from './same.js';

type Address = { city: string; zip?: string };
const address = rules({ city: 'required|string', zip: 'required_with:city|string' }, { name: 'Address' });

export const order = rules({
  billing: ['required', Rule.shape(address)],
  shipping: ['nullable', Rule.shape(address)],
  inline: Rule.shape({ 'at.x': 'required|integer', check: (value, fail) => value || fail() }),
  tags: ['array|max:5', Rule.each('string|max:20')],
  prices: ['object', Rule.keys('string'), Rule.each('decimal:2')],
  stock: ['required', Rule.each('integer'), Rule.keys('in:s,m')],
  anything: Rule.keys('alpha'),
  'blocks.*': Rule.variant('type', {
    text: { body: 'required|string' },
    image: { name: 'required|string', width: 'required|integer' },
  }),
  cents: ['required|decimal:2', Rule.transform((text: string) => Math.round(Number(text) * 100))],
  token: ['uuid', Rule.default(() => 'made')],
  password: [Rule.message('required|string', 'Choose one.'), Rule.message(['min:8'], 'Use :min or more.')],
});
type Order = {
  billing: Address;
  shipping?: Address | null;
  inline?: { at: { x: number }; check?: unknown };
  tags?: string[];
  prices?: Record<string, string>;
  stock: { s?: number; m?: number };
  anything?: Record<string, unknown>;
  blocks?: ({ type: 'text'; body: string } | { type: 'image'; name: string; width: number })[];
  cents: number;
  token: string;
  password: string;
};
same<Infer<typeof order>, Order>();

export const converted = rules({
  email: 'required|to_lower|email',
  name: 'present|normalize|to_upper|string',
  ids: ['split|array', Rule.each('integer')],
  sizes: 'split:;|in:s,m',
  meta: ['required|parse_json', Rule.shape(address)],
  any: 'parse_json',
  at: 'iso_datetime',
  day: 'required|iso_datetime|date',
  zip: 'postal_code:PT',
  lat: 'latitude',
  tag: [Rule.toLower(), Rule.slug()],
  parts: [Rule.split('|'), Rule.each('currency')],
});
same<
  Infer<typeof converted>,
  {
    email: string;
    name: string;
    ids?: number[];
    sizes?: ('s' | 'm')[];
    meta: Address;
    any?: unknown;
    at?: string;
    day: Date;
    zip?: string;
    lat?: number;
    tag?: string;
    parts?: string[];
  }
>();

export const lists = rules({
  beside: ['required|array', Rule.shape(address)],
  sets: Rule.each(address),
  holes: Rule.each(['nullable', Rule.shape(address)]),
  grid: Rule.each(Rule.each('integer')),
  twice: [Rule.each('nullable'), Rule.each('integer')],
  rows: ['required', Rule.each({ id: 'required|integer' })],
  'rows.*.note': 'string',
  more: Rule.shape(address),
  'more.zip': 'required|integer',
  closure: Rule.each((value, fail) => value || fail()),
});
same<
  Infer<typeof lists>,
  {
    beside: Address[];
    sets?: Address[];
    holes?: (Address | null)[];
    grid?: number[][];
    twice?: (number | null)[];
    rows: { id: number; note?: string }[];
    more?: { city: string; zip: number };
    closure?: unknown[];
  }
>();

export const transformed = rules({
  chain: ['required|integer', Rule.transform((n: number) => `${n}`), Rule.transform((s: string) => [s])],
  first: [Rule.transform(async (day: Date) => day.getTime()), 'nullable|date'],
  maybe: ['required', Rule.transform((value) => (value ? 1 : undefined))],
  set: ['required|array', Rule.each('integer'), Rule.transform((ids: number[]) => new Set(ids))],
  whole: ['required', Rule.shape(address), Rule.transform(({ city }: Address) => city)],
  untyped: Rule.transform(() => 1 as const),
  unsure: ['integer', Rule.default(() => (Math.random() ? 1 : undefined))],
});
same<
  Infer<typeof transformed>,
  {
    chain: string[];
    first?: number | null;
    maybe?: 1;
    set: Set<number>;
    whole: string;
    untyped?: 1 | null;
    unsure?: number;
  }
>();

// Recursion needs no type written by hand.
export const tree = rules({
  name: 'required|string',
  parent: ['nullable', Rule.shape(() => tree)],
  children: ['required|array', Rule.each(Rule.shape(() => tree))],
  'links.*': Rule.shape(() => tree),
  alias: Rule.anyOf(['string', Rule.shape(() => tree)]),
});
type Tree = { name: string; parent?: Tree | null; children: Tree[]; links?: Tree[]; alias?: string | Tree };
same<Infer<typeof tree>, Tree>();
export const treeSchema = compile(tree);
same<Infer<typeof treeSchema>, Tree>();

export const block = Rule.variant('type', { text: { body: 'required|string' }, group: () => group });
export const group = rules({ blocks: ['required|array', block] });
type Block = { type: 'text'; body: string } | { type: 'group'; blocks: Block[] };
same<Infer<typeof block>, Block>();

export const sum = rules({
  term: ['required', Rule.variant('op', { 1: {}, plus: { left: ['required', Rule.shape(() => sum)] } })],
});
type Sum = { term: { op: '1' } | { op: 'plus'; left: Sum } };
same<Infer<typeof sum>, Sum>();

enum Method {
  Card = 'card',
  Bank = 'bank',
}

class Card {
  @Rules('required|string') number!: string;
  @Rules('required') method!: Method.Card;

  last() {
    return this.number.slice(-4);
  }
}

class Bank {
  @Rules('required|string') iban!: string;
}

export const withDtos = rules({
  card: ['required', Rule.shape(Card)],
  late: Rule.shape(() => Card),
  cards: Rule.each(Card),
  banks: Rule.each(() => Bank),
  either: ['required', Rule.anyOf([Card, () => Bank, 'string'])],
  chosen: Rule.when((input) => input.a, Card, 'string'),
  pay: ['required', Rule.variant('method', { card: Card, bank: () => Bank })],
  byEnum: Rule.variant('method', { [Method.Card]: {}, [Method.Bank]: address }),
});
same<
  Infer<typeof withDtos>,
  {
    card: Card;
    late?: Card;
    cards?: Card[];
    banks?: Bank[];
    either: Card | Bank | string;
    chosen?: Card | string;
    pay: Card | (Bank & { method: 'bank' });
    byEnum?: { method: Method.Card } | { method: Method.Bank; city: string; zip?: string };
  }
>();

export class Page {
  @Rules(['required', Rule.shape(address)]) address!: Address;
  @Rules(['nullable', Rule.shape(() => Page)]) parent?: Page | null;
  @Rules(['array', Rule.each(block)]) blocks?: Block[];
  @Rules(['array', Rule.each(() => Page)]) pages?: Page[];
  @Rules(['string', Rule.transform((text: string) => text.length)]) length?: number;
  // @ts-expect-error The rules give a number, which this property cannot hold
  @Rules(['string', Rule.transform((text: string) => text.length)]) text?: string;
  // @ts-expect-error The rules give a number, which this property cannot hold
  @Rules(['array', Rule.each('integer')]) ids?: string[];
  // @ts-expect-error The rules give an object, which this property cannot hold
  @Rules(Rule.shape(address)) city?: string;
}

export const patch = partial(order);
same<Infer<typeof patch>, Partial<Order>>();
export const reused = merge(pick(order, 'billing', 'blocks'), omit(tree, 'parent', 'links', 'alias'));
same<Infer<typeof reused>, { billing: Address; blocks?: Order['blocks']; name: string; children: Tree[] }>();

rules({
  // @ts-expect-error Unknown rule 'strng'
  shape: Rule.shape({ city: 'strng' }),
  // @ts-expect-error Unknown rule 'strng'
  each: Rule.each('strng'),
  // @ts-expect-error Unknown rule 'strng'
  eachSet: Rule.each({ city: ['required', 'strng'] }),
  // @ts-expect-error Unknown rule 'strng'
  keys: Rule.keys('strng'),
  // @ts-expect-error Rule 'min' needs a number, not 'x'
  message: Rule.message('min:x', 'Too short.'),
  variant: Rule.variant('type', {
    fine: { body: 'string' },
    // @ts-expect-error Unknown rule 'strng'
    text: { body: 'strng' },
  }),
  // @ts-expect-error needs at least one option
  empty: Rule.variant('type', {}),
  // @ts-expect-error take a rule set, a DTO, or a function that returns one
  list: Rule.shape(['required']),
  // @ts-expect-error take a rule set, a DTO, or a function that returns one
  text: Rule.shape('required'),
  // @ts-expect-error take a rule set, a DTO, or a function that returns one
  option: Rule.variant('type', { text: 'required' }),
});
rules({
  // @ts-expect-error The rules give a number, which the function of Rule.transform() does not take
  count: ['required|integer', Rule.transform((text: string) => text.length)],
});
