import * as S from 'sury';
import {
  ACTIONS,
  MONEY,
  QUANTITY,
  STOCK_KEY,
  CURRENCIES,
  type Form,
  PAYMENTS,
  ROLES,
  SETTINGS,
  SORTS,
} from '../workloads/index.js';
import { copyBooking } from './copy.js';
import type { Library } from './library.js';

type Text = S.Schema<string, string>;

const upTo = (max: number): Text => S.string.with(S.maxLength, max);
const text = (max: number): Text => upTo(max).with(S.minLength, 1);
const count = (min: number): S.Schema<number, number> => S.integer.with(S.gte, min);
const day = S.isoDate.with(S.to, S.date);

const signUp = S.schema({
  name: text(100),
  username: upTo(30)
    .with(S.minLength, 3)
    .with(S.pattern, /^[\w-]+$/),
  email: S.email,
  password: S.string.with(S.minLength, 8),
  age: count(18).with(S.lte, 120),
  role: S.union(ROLES),
  newsletter: S.optional(S.boolean),
});

const order = S.schema({
  reference: S.uuid,
  currency: S.union(CURRENCIES),
  customer: { name: text(100), email: S.email },
  address: { line1: text(200), city: text(100), country: S.string.with(S.length, 2) },
  items: S.array(
    S.schema({
      sku: text(32),
      qty: count(1).with(S.lte, 999),
      price: S.number.with(S.gte, 0),
      note: S.nullish(upTo(200)),
    }),
  ).with(S.minLength, 1),
});

const query = S.schema({
  page: S.optional(S.string.with(S.to, count(1)), 1),
  limit: S.optional(S.string.with(S.to, count(1).with(S.lte, 100)), 25),
  sort: S.optional(S.union(SORTS), 'title'),
  inStock: S.optional(S.string.with(S.to, S.boolean)),
  maxPrice: S.optional(S.string.with(S.to, S.number.with(S.gte, 0))),
  addedAfter: S.optional(day),
  term: S.optional(upTo(50)),
});

const patch = S.schema(
  Object.fromEntries(
    SETTINGS.map(({ key, isCount }) => [key, isCount ? S.optional(count(0)) : S.nullish(upTo(255))]),
  ),
);

const booking = S.schema({
  arrival: day,
  departure: day,
  guests: count(1).with(S.lte, 8),
  children: S.integer,
  payment: S.union(PAYMENTS),
  taxNumber: S.optional(upTo(20)),
  deposit: S.string.with(S.pattern, /^\d+\.\d\d$/),
  listing: S.uri,
  password: S.string.with(S.minLength, 8),
  password_confirmation: S.string,
})
  .with(S.refine, (it) => it.departure.getTime() > it.arrival.getTime(), { path: ['departure'] })
  .with(S.refine, (it) => it.children <= it.guests, { path: ['children'] })
  .with(S.refine, (it) => it.payment !== 'invoice' || !!it.taxNumber, { path: ['taxNumber'] })
  .with(S.refine, (it) => it.password === it.password_confirmation, { path: ['password'] })
  .with(S.to, S.any, copyBooking);

const events = S.schema({
  events: S.array(
    S.schema({
      id: S.uuid,
      time: S.isoDateTime.with(S.to, S.date),
      address: S.ipv4,
      labels: S.optional(S.array(upTo(20))),
    }),
  ),
});

const blocks = S.schema({
  blocks: S.array(
    S.union([
      { kind: 'paragraph', words: text(500) },
      { kind: 'picture', file: text(100), width: count(1) },
      { kind: 'gap', height: count(0) },
    ]),
  ),
});

const beacon = S.schema({
  action: S.union(ACTIONS),
  userId: count(1),
  path: text(200),
  seconds: S.optional(count(0)),
  referrer: S.optional(upTo(200)),
  signedIn: S.optional(S.boolean),
});

const trimmed = (then: Text): Text => S.string.with(S.to, then, (sent) => sent.trim());
const lowered = (then: Text): Text => S.string.with(S.to, then, (sent) => sent.trim().toLowerCase());

const profile = S.schema({
  name: trimmed(text(80)),
  email: lowered(S.email),
  handle: lowered(upTo(30).with(S.minLength, 3)),
  city: trimmed(text(60)),
  about: S.nullish(trimmed(upTo(500))),
});

const money = S.string.with(S.pattern, MONEY);
const party = S.schema({ name: text(100), street: text(200), taxNumber: S.optional(upTo(20)) });
const discount = S.optional(S.schema({ code: text(20), amount: money }));

const invoice = S.schema({
  number: text(20),
  buyer: party,
  shipTo: S.optional(party),
  discount,
  lines: S.array(
    S.schema({ label: text(100), quantity: S.string.with(S.pattern, QUANTITY), price: money, discount }),
  ).with(S.minLength, 1),
});

const tree = S.recursive<unknown>('Folder', (folder) =>
  S.schema({ name: text(50), size: count(0), children: S.optional(S.array(folder)) }),
);

// A record has no schema for its keys.
const dictionary = S.schema({
  stock: S.record(count(0)).with(S.refine, (stock) => {
    for (const key in stock) if (key.length > 30 || !STOCK_KEY.test(key)) return false;
    return true;
  }),
});

const ids = S.schema({
  ids: S.array(count(1))
    .with(S.minLength, 1)
    .with(S.maxLength, 1000)
    .with(S.refine, (all) => new Set(all).size === all.length),
});

const grid = S.schema({ rows: S.array(S.array(S.number).with(S.minLength, 1)).with(S.minLength, 1) });

const SCHEMAS: Partial<Record<Form, S.Schema>> = {
  signUp,
  order,
  query,
  patch,
  booking,
  events,
  blocks,
  beacon,
  profile,
  invoice,
  tree,
  dictionary,
  ids,
  grid,
};

export function create(form: Form): Library<S.Result<unknown>, S.Error> {
  return {
    validate: S.parseAsResult(SCHEMAS[form]!),
    data: (result) => result.value,
    issues: (result) => [result.error!],
    path: (issue) => issue.path,
    message: (issue) => issue.message,
    stopsEarly: true,
    dottedPath: (issue) => issue.path.join('.'),
  };
}
