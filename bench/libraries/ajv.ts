import { Ajv, type ErrorObject, type SchemaObject } from 'ajv';
import formats from 'ajv-formats';
import { CURRENCIES, type Form, PAYMENTS, ROLES, SETTINGS, SORTS } from '../workloads/index.js';
import * as copy from './copy.js';
import type { Fields } from './copy.js';
import type { Library } from './library.js';

const text = (minLength: number, maxLength: number): SchemaObject => ({
  type: 'string',
  minLength,
  maxLength,
});
const object = (required: Fields, optional: Fields = {}): SchemaObject => ({
  type: 'object',
  properties: { ...required, ...optional },
  required: Object.keys(required),
});
const email = { type: 'string', format: 'email' };

const signUp = object(
  {
    name: text(1, 100),
    username: { ...text(3, 30), pattern: '^[\\w-]+$' },
    email,
    password: { type: 'string', minLength: 8 },
    age: { type: 'integer', minimum: 18, maximum: 120 },
    role: { enum: ROLES },
  },
  { newsletter: { type: 'boolean' } },
);

const item = object(
  {
    sku: text(1, 32),
    qty: { type: 'integer', minimum: 1, maximum: 999 },
    price: { type: 'number', minimum: 0 },
  },
  { note: { type: 'string', nullable: true, maxLength: 200 } },
);

const order = object({
  reference: { type: 'string', format: 'uuid' },
  currency: { enum: CURRENCIES },
  customer: object({ name: text(1, 100), email }),
  address: object({ line1: text(1, 200), city: text(1, 100), country: text(2, 2) }),
  items: { type: 'array', minItems: 1, items: item },
});

const day: SchemaObject = { type: 'string', format: 'date' };
const count = (minimum: number): SchemaObject => ({ type: 'integer', minimum });

const query = object(
  {},
  {
    page: { ...count(1), default: 1 },
    limit: { ...count(1), maximum: 100, default: 25 },
    sort: { enum: SORTS, default: 'title' },
    inStock: { type: 'boolean' },
    maxPrice: { type: 'number', minimum: 0 },
    addedAfter: day,
    term: { type: 'string', maxLength: 50 },
  },
);

const patch = object(
  {},
  Object.fromEntries(
    SETTINGS.map(({ key, isCount }) => [
      key,
      isCount ? count(0) : { type: 'string', nullable: true, maxLength: 255 },
    ]),
  ),
);

const booking = {
  ...object(
    {
      arrival: day,
      departure: { ...day, formatExclusiveMinimum: { $data: '1/arrival' } },
      guests: { ...count(1), maximum: 8 },
      children: { type: 'integer', maximum: { $data: '1/guests' } },
      payment: { enum: PAYMENTS },
      deposit: { type: 'string', pattern: '^\\d+\\.\\d\\d$' },
      listing: { type: 'string', format: 'uri' },
      password: { type: 'string', minLength: 8, const: { $data: '1/password_confirmation' } },
    },
    { taxNumber: { type: 'string', maxLength: 20 } },
  ),
  if: { properties: { payment: { const: 'invoice' } } },
  then: { required: ['taxNumber'] },
};

const event = object(
  {
    id: { type: 'string', format: 'uuid' },
    time: { type: 'string', format: 'date-time' },
    address: { type: 'string', format: 'ipv4' },
  },
  { labels: { type: 'array', items: { type: 'string', maxLength: 20 } } },
);

const block = {
  type: 'object',
  discriminator: { propertyName: 'kind' },
  oneOf: [
    object({ kind: { const: 'paragraph' }, words: text(1, 500) }),
    object({ kind: { const: 'picture' }, file: text(1, 100), width: count(1) }),
    object({ kind: { const: 'gap' }, height: count(0) }),
  ],
};

// `removeAdditional` deletes from the input, which would leave nothing to strip on the pool's second pass.
const FORMS: Partial<Record<Form, [SchemaObject, (valid: Fields) => Fields]>> = {
  signUp: [signUp, copy.copySignUp],
  order: [order, copy.copyOrder],
  query: [query, copy.datedQuery],
  patch: [patch, copy.copyPatch],
  booking: [booking, copy.datedBooking],
  events: [object({ events: { type: 'array', items: event } }), copy.copyEvents],
  blocks: [object({ blocks: { type: 'array', items: block } }), copy.copyBlocks],
};

export function create(form: Form): Library<{ data?: unknown; errors?: ErrorObject[] }, ErrorObject> {
  const [schema, toOutput] = FORMS[form]!;
  const converts = form === 'query';
  const options = {
    allErrors: true,
    $data: true,
    discriminator: true,
    coerceTypes: converts,
    useDefaults: converts,
  };
  const check = formats.default(new Ajv(options)).compile<Fields>(schema);
  return {
    validate(given) {
      // Ajv converts in place, so a query is copied first.
      const input = converts ? copy.copyQuery(given as Fields) : given;
      return check(input) ? { data: toOutput(input) } : { errors: check.errors! };
    },
    data: (result) => result.data,
    issues: (result) => result.errors!,
    path: (issue) => issue.instancePath,
    message: (issue) => issue.message!,
    dottedPath: ({ instancePath, params }) =>
      [...instancePath.split('/'), params.missingProperty].filter(Boolean).join('.'),
  };
}
