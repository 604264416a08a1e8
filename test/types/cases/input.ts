import type { StandardSchemaV1 } from '@standard-schema/spec';
import { compile, Infer, InferInput, partial, Rule, rules, type Schema } from 'nestjs-rulebase/core';
import * as lite from 'nestjs-rulebase/lite';
import { same } from './same.js';

const signUp = rules({
  name: 'required|string',
  password: 'required|string|confirmed',
  email: 'email|confirmed:emailAgain',
  age: 'required|integer',
  born: 'nullable|date',
  plan: 'in:free,paid|default:free',
  terms: 'accepted',
});
interface SignUp {
  name: string;
  password: string;
  email?: string;
  age: string | number;
  born?: string | Date | null;
  plan?: 'free' | 'paid';
  terms: boolean;
  password_confirmation: string;
  emailAgain?: string;
}
same<InferInput<typeof signUp>, SignUp>();

const converted = rules({
  page: 'required|integer|default:1',
  size: 'required|integer|in:10,20',
  price: 'required|decimal:2',
  id: 'required|bigint',
  day: 'required|date_format:d/m/Y',
  country: 'required|to_upper|in:PT,ES',
  tags: 'required|split',
  'tags.*': 'integer',
  filter: ['required|parse_json', Rule.shape({ from: 'required|date' })],
  length: ['required|string', Rule.transform((text: string) => text.length)],
  photo: 'required|image',
  note: 'present|nullable|string',
});
same<
  InferInput<typeof converted>,
  {
    page?: string | number;
    size: 10 | 20 | '10' | '20';
    price: string | number;
    id: string | number | bigint;
    day: string;
    country: string;
    tags: string | (string | number)[];
    filter: string | { from: string | Date };
    length: string;
    photo: Blob;
    note: string | null;
  }
>();

// A confirmation stands beside its field, and keeps rules of its own.
const nested = rules({
  'users.*.pin': 'required|string|confirmed',
  login: Rule.shape({ secret: 'required|string|confirmed', secret_confirmation: 'string' }),
});
same<
  InferInput<typeof nested>,
  {
    users?: { pin: string; pin_confirmation: string }[];
    login?: { secret: string; secret_confirmation?: string };
  }
>();

const patch = partial({ password: 'required|string|confirmed' });
same<InferInput<typeof patch>, { password?: string; password_confirmation?: string }>();

declare class Booking {
  nights: number;
  guest: { born?: Date };
  total(): number;
}
same<InferInput<typeof Booking>, { nights: string | number; guest: { born?: string | Date } }>();
same<InferInput<{ rules(): typeof signUp }>, SignUp>();
same<InferInput<StandardSchemaV1<string, number>>, string>();

// A schema's Standard Schema input type
declare function resolver<In extends object, Out>(schema: StandardSchemaV1<In, Out>): [In, Out];
const schema = compile(signUp);
const forms = [resolver(schema), resolver(lite.compile(signUp, { rules: [lite.dates] }))] as const;
same<(typeof forms)[0], [SignUp, Infer<typeof signUp>]>();
same<(typeof forms)[1], [SignUp, Infer<typeof signUp>]>();
same<InferInput<typeof schema>, SignUp>();
export const oneArgument: Schema<Infer<typeof signUp>> = schema;
export const twoArguments: Schema<Infer<typeof signUp>, SignUp> = schema;
// @ts-expect-error not assignable
export const wrongInput: Schema<Infer<typeof signUp>, { age: number }> = schema;
export const alike = new Map([
  ['short', compile({ name: 'string|max:5' })],
  ['long', compile({ name: 'string|max:50' })],
]);

// A variant as the whole input
const event = compile(Rule.variant('kind', { paid: { cents: 'required|integer' }, void: {} }));
same<Infer<typeof event>, { kind: 'paid'; cents: number } | { kind: 'void' }>();
same<InferInput<typeof event>, { kind: 'paid'; cents: string | number } | { kind: 'void' }>();

// A family is no custom rule, so names are still checked beside one.
// @ts-expect-error Unknown rule 'dat'
lite.compile({ born: 'dat' }, { rules: [lite.dates] });

// A prohibited field gets no default. The forms that name another field keep theirs.
const guarded = rules({
  a: ['integer|prohibited', Rule.default(1)],
  b: ['integer|default:1', Rule.prohibitedIf(true)],
  c: ['present|string', Rule.prohibitedUnless((input) => input.a)],
  d: ['integer|default:1', Rule.prohibitedIf('a', 1)],
  e: ['required|string', Rule.prohibitedIf(false)],
});
same<Infer<typeof guarded>, { a?: number; b?: number; c?: string; d: number; e: string }>();
same<
  InferInput<typeof guarded>,
  { a?: string | number; b?: string | number; c: string; d?: string | number; e: string }
>();
