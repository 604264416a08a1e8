import * as v from 'valibot';
import { CURRENCIES, type Form, isAllowed, ROLES } from '../workloads/index.js';
import type { Library } from './library.js';

const text = (max: number): v.GenericSchema => v.pipe(v.string(), v.nonEmpty(), v.maxLength(max));
const integer = (min: number, max: number): v.GenericSchema =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
const email = v.pipe(v.string(), v.email());

const signUp = v.object({
  name: text(100),
  username: v.pipe(v.string(), v.regex(/^[\w-]+$/), v.minLength(3), v.maxLength(30)),
  email,
  password: v.pipe(v.string(), v.minLength(8)),
  age: integer(18, 120),
  role: v.picklist(ROLES),
  newsletter: v.optional(v.boolean()),
});

const item = v.object({
  sku: text(32),
  qty: integer(1, 999),
  price: v.pipe(v.number(), v.minValue(0)),
  note: v.nullish(v.pipe(v.string(), v.maxLength(200))),
});

const order = v.object({
  reference: v.pipe(v.string(), v.uuid()),
  currency: v.picklist(CURRENCIES),
  customer: v.object({ name: text(100), email }),
  address: v.object({ line1: text(200), city: text(100), country: v.pipe(v.string(), v.length(2)) }),
  items: v.pipe(v.array(item), v.minLength(1)),
});

const asyncOrder = v.objectAsync({
  ...order.entries,
  customer: v.objectAsync({
    name: text(100),
    email: v.pipeAsync(
      v.string(),
      v.email(),
      v.checkAsync<string, string>(isAllowed, 'The email is blocked.'),
    ),
  }),
});

export function create(form: Form): Library<v.SafeParseResult<v.GenericSchema>, v.GenericIssue> {
  const schema = form === 'signUp' ? signUp : order;
  return {
    validate:
      form === 'asyncOrder'
        ? (input) => v.safeParseAsync(asyncOrder, input)
        : (input) => v.safeParse(schema, input),
    data: (result) => (result.success ? result.output : undefined),
    issues: (result) => result.issues!,
    path: (issue) => issue.path,
    message: (issue) => issue.message,
    dottedPath: (issue) => v.getDotPath(issue)!,
  };
}
