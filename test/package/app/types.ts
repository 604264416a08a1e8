import { compile, type Infer, type Issue, partial, rules } from 'nestjs-rulebase';
import { Rule } from 'nestjs-rulebase/core';
import { validateRequest } from 'nestjs-rulebase/middleware';
import { testRule } from 'nestjs-rulebase/testing';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

const post = rules({
  title: ['required|string', Rule.max(80)],
  status: 'in:draft,live',
  'tags.*': 'integer',
});

export const inferred: Same<
  Infer<typeof post>,
  { title: string; status?: 'draft' | 'live'; tags?: number[] }
> = true;
export const issues: readonly Issue[] | undefined = compile(post).validateSync({}).errors?.issues;

declare module 'nestjs-rulebase' {
  interface CustomRules {
    slug: `${string}-${string}`;
  }
}

export const page = rules({ slug: 'required|slug' });
export const augmented: Same<Infer<typeof page>, { slug: `${string}-${string}` }> = true;

// @ts-expect-error The rule is mistyped.
rules({ title: 'requierd' });
// @ts-expect-error It needs rules.
validateRequest();
// @ts-expect-error It needs a rule.
testRule();

// Its declaration must name each builder's type through an entry point, as in a project made by `nest new`.
export class Declared {
  rules() {
    return rules({
      a: [Rule.unique('users'), Rule.enum(['a']), Rule.password(), Rule.file(), Rule.dimensions()],
      b: [Rule.when(true, 'string'), Rule.forEach(() => 'string'), Rule.anyOf(['string'])],
    });
  }
}
export const patch = partial(post);
