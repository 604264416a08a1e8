import { Rule, rules, type Infer, type Upload } from 'nestjs-rulebase/core';
import { same } from './same.js';

enum Status {
  Draft = 'draft',
  Live = 'live',
  Gone = 'gone',
}
enum Level {
  Low,
  High,
}
declare const names: string[];
declare const levels: Level[];
declare const flag: boolean;

export const built = rules({
  age: [Rule.required(), Rule.integer(), Rule.min(18)],
  slug: [Rule.nullable(), Rule.string(), Rule.alphaDash('ascii')],
  day: ['required', Rule.dateFormat('Y-m-d'), Rule.after(new Date())],
  list: Rule.array(),
  keyed: Rule.array(['a', 'b']),
  size: ['required', Rule.in(['s', 'm', 1])],
  spread: Rule.in('a', 'b'),
  name: Rule.in(names),
  number: ['integer', Rule.in(['1', 2])],
  sizes: ['array', Rule.in(['s', 'm'])],
  status: ['string', Rule.enum(Status)],
  open: Rule.enum(Status).except(Status.Gone),
  live: Rule.enum(Status).only([Status.Live]),
  level: ['integer', Rule.enum(Level)],
  some: Rule.enum(Level).except(levels),
  constant: Rule.enum({ A: 'a', B: 2 }),
  page: ['integer', Rule.default(1)],
  unsure: ['integer', Rule.default(flag ? 1 : undefined)],
  reason: [Rule.requiredIf(flag), 'string'],
  note: [Rule.excludeIf((input, context) => input.kind === context.path), 'required|string'],
  card: [Rule.excludeIf('method', 'cash'), 'required|string'],
  secret: ['required', Rule.password(12).mixedCase()],
  avatar: ['required', Rule.file().image().max('2mb')],
  owner: [
    'required|integer',
    Rule.can('assign'),
    Rule.exists('users', 'id'),
    Rule.notIn(0),
    Rule.regex(/\d/),
  ],
});

same<
  Infer<typeof built>,
  {
    age: number;
    slug?: string | null;
    day: string;
    list?: unknown[];
    keyed?: Record<string, unknown>;
    size: 's' | 'm' | 1;
    spread?: 'a' | 'b';
    name?: string;
    number?: 1 | 2;
    sizes?: ('s' | 'm')[];
    status?: Status;
    open?: Status.Draft | Status.Live;
    live?: Status.Live;
    level?: Level;
    some?: Level;
    constant?: 'a' | 2;
    page: number;
    unsure?: number;
    reason?: string;
    note?: string;
    card?: string;
    secret: string;
    avatar: Upload;
    owner: number;
  }
>();

export const branching = rules({
  one: ['string', Rule.when(flag, 'required')],
  both: Rule.when((input: { kind: string }) => input.kind === 'a', 'required|integer', [
    'required',
    Rule.date(),
  ]),
  cast: ['required|string', Rule.when(flag, 'integer')],
  fields: Rule.when(flag, { id: 'required|integer' }, 'required|string'),
  'rows.*': Rule.forEach((_value, path) => (path ? 'integer' : 'boolean')),
  'lines.*': Rule.forEach((line: { max: number }) => ({ qty: `required|integer|max:${line.max}` })),
  'lines.*.sku': 'required|string',
  contact: [
    'required',
    Rule.anyOf(['email', { id: 'required|integer' }, ['integer', (value, fail) => value || fail()]]),
  ],
  absent: Rule.anyOf(['required|string', 'required|boolean']),
});
declare const data: Infer<typeof branching>;

same<
  Pick<typeof data, 'one' | 'both' | 'cast'>,
  { one?: string; both: number | Date; cast: string | number }
>();
same<typeof data.fields, { id: number } | string>();
same<typeof data.rows, (number | boolean)[] | undefined>();
same<typeof data.lines, { sku: string; qty: number }[] | undefined>();
same<typeof data.contact, string | number | { id: number }>();
same<typeof data.absent, string | boolean | undefined>();

Rule.between(1, '2.5');
Rule.email('rfc', 'dns');
Rule.mimes(['png', 'jpg']);
Rule.requiredWhen('age', '<', 18);
// @ts-expect-error not assignable
Rule.min('abc');
// @ts-expect-error Expected 2 arguments
Rule.between(1);
// @ts-expect-error not assignable
Rule.alpha('latin');
// @ts-expect-error not assignable
Rule.enum(Status).only('other');
// @ts-expect-error not assignable
Rule.requiredIf('status');
