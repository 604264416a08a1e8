import { z } from 'zod';
import { CURRENCIES, type Form, isAllowed, ROLES } from '../workloads.js';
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

export function schemaOf(form: Form): z.ZodObject {
  if (form === 'signUp') return signUp;
  return order(form === 'order' ? z.email() : z.email().refine(isAllowed, 'The email is blocked.'));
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
    rule: (issue) => issue.code,
    message: (issue) => issue.message,
    dottedPath: (issue) => issue.path.join('.'),
  };
}
