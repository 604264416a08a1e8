import { Ajv, type ErrorObject, type SchemaObject } from 'ajv';
import formats from 'ajv-formats';
import { CURRENCIES, type Form, ROLES } from '../workloads.js';
import { copyOrder, copySignUp, type Fields } from './copy.js';
import type { Library } from './library.js';

const text = (minLength: number, maxLength: number): SchemaObject => ({
  type: 'string',
  minLength,
  maxLength,
});
const object = (required: SchemaObject, optional: SchemaObject = {}): SchemaObject => ({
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

export function create(form: Form): Library<{ data?: unknown; errors?: ErrorObject[] }, ErrorObject> {
  const check = formats
    .default(new Ajv({ allErrors: true }))
    .compile<Fields>(form === 'signUp' ? signUp : order);
  // `removeAdditional` deletes from the input, which would leave nothing to strip on the pool's second pass.
  const copy = form === 'signUp' ? copySignUp : copyOrder;
  return {
    validate: (input) => (check(input) ? { data: copy(input) } : { errors: check.errors! }),
    data: (result) => result.data,
    issues: (result) => result.errors!,
    path: (issue) => issue.instancePath,
    rule: (issue) => issue.keyword,
    message: (issue) => issue.message!,
    dottedPath: ({ instancePath, params }) =>
      [...instancePath.split('/'), params.missingProperty].filter(Boolean).join('.'),
  };
}
