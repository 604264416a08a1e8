import {
  compile,
  defineRule,
  partial,
  Rule,
  Rules,
  rules,
  type CheckedRules,
  type CompileOptions,
  type RuleSet,
  type Schema,
  type Infer,
} from 'nestjs-rulebase';
import { same } from './same.js';

export const keyed = rules({
  tags: 'array',
  list: 'list',
  'ids.*': 'integer',
  rows: ['list', Rule.shape({ cells: Rule.each('string') })],
  'at.x': 'integer',
});
type Keyed = {
  tags?: unknown[] | Record<string, unknown>;
  list?: unknown[];
  ids?: number[] | Record<string, number>;
  rows?: { cells?: string[] | Record<string, string> }[];
  at?: { x?: number };
};
same<Infer<typeof keyed, { arrays: 'keyed' }>, Keyed>();
same<Infer<{ rules(): typeof keyed }, { arrays: 'keyed'; blank: 'null' }>, Keyed>();
export const widened = compile(keyed, { arrays: 'keyed', trim: true });
same<Infer<typeof widened>, Keyed>();
export const narrow = compile(keyed, { arrays: 'list' });
same<Infer<typeof narrow>, Infer<typeof keyed>>();

// Options that are only known as `CompileOptions` keep the types that they have always had.
declare const shared: CompileOptions;
export const unsure = compile(keyed, shared);
same<Infer<typeof unsure>, Infer<typeof keyed>>();

// Blank text satisfies `present`, and is then left out only where it skips the type's rule.
export const blanks = rules({
  n: 'present|integer',
  tags: 'present|array',
  'tags.*': 'string',
  implied: 'present',
  'implied.*': 'string',
});
same<Infer<typeof blanks>, { n?: number; tags?: string[]; implied?: string[] }>();
type Checked = { n: number; tags: string[]; implied?: string[] };
same<Infer<typeof blanks, { blank: 'null' }>, Checked>();
export const asValue = compile(blanks, { blank: 'value' });
same<Infer<typeof asValue>, Checked>();
// @ts-expect-error not assignable
compile(blanks, { blank: 'empty' });

// A listed rule takes the place of the built-in one of its name.
const uuid = defineRule({ name: 'uuid', passes: (value) => typeof value === 'number', message: 'An id.' });
export const replaced = compile(
  {
    a: 'required|uuid:any,thing',
    b: ['UUID'],
    c: Rule.uuid(),
    d: Rule.shape(partial({ id: 'uuid', email: 'email' })),
    'e.*': 'integer|uuid',
  },
  { rules: [uuid] },
);
same<
  Infer<typeof replaced>,
  { a: unknown; b?: unknown; c?: unknown; d?: { id?: unknown; email?: string }; e?: number[] }
>();

// A function of one's own can name what `compile` gives it.
export function strict<const Set extends RuleSet>(ruleSet: CheckedRules<Set>): Schema<Infer<Set>> {
  return compile<Set>(ruleSet, { unknown: 'reject' });
}
export function withOptions<const Set extends RuleSet>(ruleSet: CheckedRules<Set>): Schema<Infer<Set>> {
  return compile<Set>(ruleSet, shared as Omit<CompileOptions, 'rules'>);
}

class Env {
  @Rules('integer') PORT: number = 3000;
}
export const env = compile(Env);
same<Infer<typeof env>, Env>();
