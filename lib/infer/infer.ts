import type { RuleSet } from '../definition/rule-set.js';
import type { Output } from './output.js';

/**
 * The type of the validated data of a rule set, a schema (ours or any Standard Schema), a request class
 * or a DTO.
 *
 * @example
 * const post = rules({ title: 'required|string', 'tags.*': 'integer' });
 * type Post = Infer<typeof post>; // { title: string; tags?: number[] }
 */
export type Infer<Source> = 0 extends 1 & Source
  ? unknown
  : Source extends { readonly '~standard': { readonly types?: { readonly output: infer Data } | undefined } }
    ? Data
    : Source extends abstract new (...args: never[]) => infer Instance
      ? OfInstance<Instance>
      : Source extends RequestObject
        ? OfInstance<Source>
        : Source extends RuleSet
          ? Output<Source>
          : OfInstance<Source>;

/** A closure rule on a field named `rules` also takes `fail`, and so is none. */
type RequestObject = { readonly rules: (context: never) => unknown };

type OfInstance<Instance> = Instance extends { rules(...args: never[]): infer Rules }
  ? Infer<Awaited<Rules>>
  : Instance;

/**
 * Has no use of its own. With `emitDecoratorMetadata` and `isolatedModules`, as `nest new` sets them, a name
 * in a decorated signature must be a value or come from `import type`; this lets a plain import do.
 */
export const Infer = undefined;
