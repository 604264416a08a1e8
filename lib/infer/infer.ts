import type { PARTS, RuleSet } from '../definition/rule-set.js';
import type { At, Replaced } from './facts.js';
import type { AsInstance, FieldOutput, Output } from './output.js';
import type { Shadowing } from './table.js';

/** The options of `compile` that change a type. The types of the default `blank` hold under the others too. */
export interface InferOptions {
  readonly arrays?: 'list' | 'keyed';
  readonly blank?: 'skip' | 'null' | 'value';
}

/**
 * The type of the validated data of a rule set, a schema (ours or any Standard Schema), a request class
 * or a DTO. Under `arrays: 'keyed'`, say so: `Infer<typeof post, { arrays: 'keyed' }>`.
 *
 * @example
 * const post = rules({ title: 'required|string', 'tags.*': 'integer' });
 * type Post = Infer<typeof post>; // { title: string; tags?: number[] }
 */
export type Infer<Source, Options extends InferOptions = Record<never, never>> = DataOf<
  Source,
  ModeOf<Options['arrays' & keyof Options], Options['blank' & keyof Options]>
>;

/**
 * The type of what a client may send: with confirmation fields, without what a default supplies, and with
 * numbers and dates also as text. It takes what `Infer` takes.
 *
 * @example
 * const signUp = rules({ age: 'integer|default:18', password: 'required|string|confirmed' });
 * type Form = InferInput<typeof signUp>; // { age?: number | string; password: string; password_confirmation: string }
 */
export type InferInput<Source, Options extends InferOptions = Record<never, never>> = DataOf<
  Source,
  'sent' | ModeOf<Options['arrays' & keyof Options], Options['blank' & keyof Options]>
>;

/** The facts that options add to every field. `Custom` names the rules of the `rules` option. */
export type ModeOf<Arrays, Blank, Custom extends string = never> =
  | ('keyed' extends Arrays ? 'anyKeys' : never)
  | ([Blank] extends [never] ? never : [Blank] extends ['null' | 'value'] ? 'noBlank' : never)
  | (string extends Custom ? never : Shadowing<Custom> extends never ? never : Replaced<Shadowing<Custom>>);

export type DataOf<Source, Mode> = 0 extends 1 & Source
  ? unknown
  : Source extends { readonly '~standard': unknown }
    ? OfSchema<Source, Mode>
    : Source extends abstract new (...args: never[]) => infer Instance
      ? OfInstance<Instance, Mode>
      : Source extends RequestObject
        ? OfInstance<Source, Mode>
        : Source extends { [PARTS]: unknown }
          ? FieldOutput<Source, Mode>
          : Source extends RuleSet
            ? Output<Source, Mode>
            : OfInstance<Source, Mode>;

type Typed<Types> = { readonly '~standard': { readonly types?: Types | undefined } };

type OfSchema<Source, Mode> = 'sent' extends Mode
  ? Source extends Typed<{ readonly input: infer Input }>
    ? Input
    : unknown
  : '~data' extends keyof Source
    ? At<NonNullable<Source['~data']>, '0'>
    : Source extends Typed<{ readonly output: infer Data }>
      ? Data
      : unknown;

/** A closure rule on a field named `rules` also takes `fail`, and so is none. */
type RequestObject = { readonly rules: (context: never) => unknown };

type OfInstance<Instance, Mode> = Instance extends { rules(...args: never[]): infer Rules }
  ? DataOf<Awaited<Rules>, Mode>
  : AsInstance<Instance, Mode>;

/**
 * Has no use of its own. With `emitDecoratorMetadata` and `isolatedModules`, as `nest new` sets them, a name
 * in a decorated signature must be a value or come from `import type`; this lets a plain import do.
 */
export const Infer = undefined;

/** As `Infer`, a value only so that a plain import will do. */
export const InferInput = undefined;
