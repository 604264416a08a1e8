import { compile, Infer, Rule, rules, type RuleContext } from 'nestjs-rulebase/core';
import * as v from 'valibot';
import { z } from 'zod';
import { same } from './same.js';

type Named = { name: string };

export const ruleSet = rules({ name: 'required|string' });
export const schema = compile({ name: 'required|string' });
export const zod = z.object({ name: z.string() });
export const valibot = v.object({ name: v.string() });
export const constant = { name: 'required|string' } as const;

same<Infer<typeof ruleSet>, Named>();
same<Infer<typeof schema>, Named>();
same<Infer<typeof zod>, Named>();
same<Infer<typeof valibot>, Named>();
same<Infer<typeof constant>, Named>();

export const result = compile(ruleSet).validateSync({});
if (result.valid) same<typeof result.data, Named>();

export const plain = { name: 'required|string', tags: ['array', Rule.max(3)], 'tags.*': 'integer' };
export const loose = compile(plain);
same<Infer<typeof loose>, { name?: unknown; tags?: unknown }>();

export class Dto {
  name!: string;
  rules!: string[];
}
same<Infer<Dto>, Dto>();
same<Infer<typeof Dto>, Dto>();

export class Sync {
  constructor(private readonly limit: number) {}

  rules({ id }: { id: string }) {
    return rules({ name: [`required|string|max:${this.limit}`, Rule.unique('users', 'name').ignore(id)] });
  }
}
same<Infer<Sync>, Named>();
same<Infer<typeof Sync>, Named>();

type Returning<Rules> = Infer<{ new (): { rules(): Promise<Rules> } }>;
same<Returning<typeof ruleSet>, Named>();
same<Returning<typeof schema>, Named>();
same<Returning<typeof zod>, Named>();
same<Returning<typeof Dto>, Dto>();

export class Either {
  rules({ admin }: { admin: boolean }) {
    return admin ? rules({ role: 'required|in:admin' }) : rules({ name: 'required|string' });
  }
}
same<Infer<Either>, { role: 'admin' } | Named>();

export const literal = { rules: () => ruleSet, authorize: () => true };
same<Infer<typeof literal>, Named>();

export const closures = rules({
  rules: (value, fail) => value || fail(),
  code: [
    'required|integer',
    async (value, fail, context) => {
      same<typeof value, unknown>();
      same<typeof context, RuleContext>();
      if (value === context.get('other')) fail('Taken.');
    },
  ],
});
same<Infer<typeof closures>, { rules?: unknown; code: number }>();

export const inline = compile({ code: ['required|string', (value, fail) => value || fail()] });
same<Infer<typeof inline>, { code: string }>();

declare const extra: 'nullable'[];
declare const flag: boolean;
export const varying = rules({
  spread: ['required|string', ...extra],
  chosen: [flag ? 'required' : 'nullable', 'string'],
  ...(flag ? { maybe: 'required|integer' } : {}),
});
declare const data: Infer<typeof varying>;
same<typeof data.spread, unknown>();
same<typeof data.chosen, string | null | undefined>();
same<typeof data.maybe, number | undefined>();

// Rules that come from untyped code say nothing, and a long string is no trouble.
export const untyped = rules({ a: JSON.parse(''), b: ['required', JSON.parse('')], 'c.d': JSON.parse('') });
same<Infer<typeof untyped>, { a?: unknown; b?: unknown; c?: { d?: unknown } }>();
export const whole = compile(JSON.parse(''));
export const empty = compile({});

type Ten<Text extends string> = `${Text}${Text}${Text}${Text}${Text}${Text}${Text}${Text}${Text}${Text}`;
declare const long: `${Ten<Ten<'bail|'>>}required|in:${Ten<Ten<'a,b,c,'>>}d`;
export const deep = rules({
  long,
  'a.*.b.*.c.*.d.e': 'required|string',
  'a.*.b.*.c.*.d.f.g.*.h.i.j.k': 'string',
});
same<
  Infer<typeof deep>,
  { long: 'a' | 'b' | 'c' | 'd'; a?: { b?: { c?: { d: { e: string; f?: unknown } }[] }[] }[] }
>();
