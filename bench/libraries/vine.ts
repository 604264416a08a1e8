import vine, { type ValidationError, type VineString } from '@vinejs/vine';
import type { SchemaTypes } from '@vinejs/vine/types';
import { CURRENCIES, type Form, isAllowed, ROLES } from '../workloads/index.js';
import type { Library } from './library.js';

const text = (max: number): VineString => vine.string().minLength(1).maxLength(max);

const signUp = vine.object({
  name: text(100),
  username: vine
    .string()
    .alphaNumeric({ allowDashes: true, allowUnderscores: true })
    .minLength(3)
    .maxLength(30),
  email: vine.string().email(),
  password: vine.string().minLength(8),
  age: vine.number().withoutDecimals().range([18, 120]),
  role: vine.enum(ROLES),
  newsletter: vine.boolean().optional(),
});

const order = (email: VineString): SchemaTypes =>
  vine.object({
    reference: vine.string().uuid(),
    currency: vine.enum(CURRENCIES),
    customer: vine.object({ name: text(100), email }),
    address: vine.object({ line1: text(200), city: text(100), country: vine.string().fixedLength(2) }),
    items: vine
      .array(
        vine.object({
          sku: text(32),
          qty: vine.number().withoutDecimals().range([1, 999]),
          price: vine.number().min(0),
          note: vine.string().maxLength(200).nullable().optional(),
        }),
      )
      .minLength(1),
  });

const allowed = vine.createRule(async (value, _options, field) => {
  if (!(await isAllowed(value))) field.report('The {{ field }} is blocked.', 'allowed', field);
});

type Issue = { field: string; rule: string; message: string };

export function create(form: Form): Library<[ValidationError | null, unknown], Issue> {
  const email = form === 'asyncOrder' ? vine.string().email().use(allowed()) : vine.string().email();
  const validator = vine.create(form === 'signUp' ? signUp : order(email));
  return {
    validate: (input) => validator.tryValidate(input),
    data: (result) => result[1] ?? undefined,
    issues: (result) => result[0]!.messages,
    path: (issue) => issue.field,
    message: (issue) => issue.message,
  };
}
