import { z } from 'zod';
import {
  ACTIONS,
  MONEY,
  QUANTITY,
  STOCK_KEY,
  CURRENCIES,
  type Form,
  isAllowed,
  PAYMENTS,
  ROLES,
  SETTINGS,
  SORTS,
} from '../workloads/index.js';
import { copyBooking } from './copy.js';
import type { Library } from './library.js';

const signUp = z.object({
  name: z.string().min(1).max(100),
  username: z
    .string()
    .regex(/^[\w-]+$/)
    .min(3)
    .max(30),
  email: z.email(),
  password: z.string().min(8),
  age: z.int().min(18).max(120),
  role: z.enum(ROLES),
  newsletter: z.boolean().optional(),
});

const order = (email: z.ZodEmail): z.ZodObject =>
  z.object({
    reference: z.uuid(),
    currency: z.enum(CURRENCIES),
    customer: z.object({ name: z.string().min(1).max(100), email }),
    address: z.object({
      line1: z.string().min(1).max(200),
      city: z.string().min(1).max(100),
      country: z.string().length(2),
    }),
    items: z
      .array(
        z.object({
          sku: z.string().min(1).max(32),
          qty: z.int().min(1).max(999),
          price: z.number().min(0),
          note: z.string().max(200).nullish(),
        }),
      )
      .min(1),
  });

const toDate = (text: string): Date => new Date(text);

const query = z.object({
  page: z.coerce.number().int().min(1).default(1),
  limit: z.coerce.number().int().min(1).max(100).default(25),
  sort: z.enum(SORTS).default('title'),
  inStock: z.stringbool().optional(),
  maxPrice: z.coerce.number().min(0).optional(),
  addedAfter: z.iso.date().transform(toDate).optional(),
  term: z.string().max(50).optional(),
});

const patch = z.object(
  Object.fromEntries(
    SETTINGS.map(({ key, isCount }) => [
      key,
      isCount ? z.int().min(0).optional() : z.string().max(255).nullish(),
    ]),
  ),
);

/** Zod also asks this of a date that it has refused, and which is still text. */
const isLater = (one: unknown, other: unknown): boolean =>
  !(one instanceof Date && other instanceof Date) || one.getTime() > other.getTime();

const booking = z
  .object({
    arrival: z.iso.date().transform(toDate),
    departure: z.iso.date().transform(toDate),
    guests: z.int().min(1).max(8),
    children: z.int(),
    payment: z.enum(PAYMENTS),
    taxNumber: z.string().max(20).optional(),
    deposit: z.string().regex(/^\d+\.\d\d$/),
    listing: z.url(),
    password: z.string().min(8),
    password_confirmation: z.string(),
  })
  .refine((it) => isLater(it.departure, it.arrival), { path: ['departure'] })
  .refine((it) => it.children <= it.guests, { path: ['children'] })
  .refine((it) => it.payment !== 'invoice' || !!it.taxNumber, { path: ['taxNumber'] })
  .refine((it) => it.password === it.password_confirmation, { path: ['password'] })
  .transform(copyBooking);

const events = z.object({
  events: z.array(
    z.object({
      id: z.uuid(),
      time: z.iso.datetime({ offset: true }).transform(toDate),
      address: z.ipv4(),
      labels: z.array(z.string().max(20)).optional(),
    }),
  ),
});

const blocks = z.object({
  blocks: z.array(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('paragraph'), words: z.string().min(1).max(500) }),
      z.object({ kind: z.literal('picture'), file: z.string().min(1).max(100), width: z.int().min(1) }),
      z.object({ kind: z.literal('gap'), height: z.int().min(0) }),
    ]),
  ),
});

const text = (max: number): z.ZodString => z.string().min(1).max(max);

const beacon = z.object({
  action: z.enum(ACTIONS),
  userId: z.int().min(1),
  path: text(200),
  seconds: z.int().min(0).optional(),
  referrer: z.string().max(200).optional(),
  signedIn: z.boolean().optional(),
});

const profile = z.object({
  name: z.string().trim().min(1).max(80),
  email: z.string().trim().toLowerCase().check(z.email()),
  handle: z.string().trim().toLowerCase().min(3).max(30),
  city: z.string().trim().min(1).max(60),
  about: z.string().trim().max(500).nullish(),
});

const party = z.object({ name: text(100), street: text(200), taxNumber: z.string().max(20).optional() });
const discount = z.object({ code: text(20), amount: z.string().regex(MONEY) }).optional();

const invoice = z.object({
  number: text(20),
  buyer: party,
  shipTo: party.optional(),
  discount,
  lines: z
    .array(
      z.object({
        label: text(100),
        quantity: z.string().regex(QUANTITY),
        price: z.string().regex(MONEY),
        discount,
      }),
    )
    .min(1),
});

const tree: z.ZodType = z.object({
  name: text(50),
  size: z.int().min(0),
  get children() {
    return z.array(tree).optional();
  },
});

const dictionary = z.object({ stock: z.record(z.string().regex(STOCK_KEY).max(30), z.int().min(0)) });

const ids = z.object({
  ids: z
    .array(z.int().min(1))
    .min(1)
    .max(1000)
    .refine((all) => new Set(all).size === all.length),
});

const grid = z.object({ rows: z.array(z.array(z.number()).min(1)).min(1) });

const SCHEMAS = {
  signUp,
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

export function schemaOf(form: Form): z.ZodType {
  if (form === 'asyncOrder') return order(z.email().refine(isAllowed, 'The email is blocked.'));
  return form === 'order' ? order(z.email()) : SCHEMAS[form];
}

export function create(
  form: Form,
  schema = schemaOf(form),
): Library<z.ZodSafeParseResult<unknown>, z.core.$ZodIssue> {
  return {
    validate:
      form === 'asyncOrder' ? (input) => schema.safeParseAsync(input) : (input) => schema.safeParse(input),
    data: (result) => result.data,
    issues: (result) => result.error!.issues,
    path: (issue) => issue.path,
    message: (issue) => issue.message,
    dottedPath: (issue) => issue.path.join('.'),
  };
}
