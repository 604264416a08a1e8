import { nestedPart } from '../builders/nested.js';
import { ruleObject, type RuleObject, type RuleSet } from '../definition/rule-set.js';
import type { CheckedRules, CustomRule, NamesOf } from '../infer/check.js';
import type { DataOf, ModeOf } from '../infer/infer.js';
import type { DtoClass } from '../infer/nested.js';
import type { RuleFamily } from '../rules/family.js';
import type { Arrays, Blank } from '../runtime/settings.js';
import { Engine } from './engine.js';
import type { CompileOptions } from './options.js';
import type { Schema } from './schema.js';

/** Options that are typed as `CompileOptions` say nothing of `arrays`. */
type Chosen<Lists> = Arrays extends Lists ? never : Lists;

/** The options of `compile`, keeping the types of those that change the schema's. */
export type OptionsFor<Custom, Lists, Blanks> = Omit<CompileOptions, 'arrays' | 'blank' | 'rules'> & {
  /** Custom rules that strings may name, and in `lite`, families of built-in ones. */
  rules?: readonly Custom[];
  arrays?: Lists;
  blank?: Blanks;
};

export type ModeFor<Custom, Lists, Blanks> = ModeOf<Chosen<Lists>, Blanks, NamesOf<Custom>>;

/**
 * Turns a rule set or a DTO into a schema. A mistake in the rules throws a `RuleDefinitionError`.
 *
 * @example
 * const schema = compile({ name: 'required|string', 'tags.*': 'integer' });
 * const result = schema.validateSync({ name: 'Lamp', tags: ['1'] }); // data: { name: 'Lamp', tags: [1] }
 */
export function compile<
  const Rules extends RuleSet | RuleObject | DtoClass,
  Custom extends CustomRule | RuleFamily = never,
  Lists extends Arrays = Arrays,
  Blanks extends Blank = Blank,
>(
  ruleSet: CheckedRules<Rules, NamesOf<Custom>>,
  options?: OptionsFor<Custom, Lists, Blanks>,
): Schema<DataOf<Rules, ModeFor<Custom, Lists, Blanks>>> & {
  // As a property, unlike a type argument, the input type is worked out only for a program that reads it.
  readonly '~standard': {
    readonly types?: { readonly input: DataOf<Rules, 'sent' | ModeFor<Custom, Lists, Blanks>> };
  };
};
export function compile(
  source: unknown,
  options?: OptionsFor<CustomRule | RuleFamily, Arrays, Blank>,
): unknown {
  const rules =
    typeof source === 'function' ? ruleObject(nestedPart(source, 'compile()')) : (source as RuleSet);
  return new Engine(options as CompileOptions).compile(rules);
}
