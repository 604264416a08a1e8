import { nestedPart } from '../builders/nested.js';
import { ruleObject, type RuleSet } from '../definition/rule-set.js';
import type { CheckedRules, CustomRule, NamesOf } from '../infer/check.js';
import type { DataOf, ModeOf } from '../infer/infer.js';
import type { DtoClass } from '../infer/nested.js';
import type { Arrays, Blank } from '../runtime/settings.js';
import { Engine } from './engine.js';
import type { CompileOptions } from './options.js';
import type { Schema } from './schema.js';

/** Options that are typed as `CompileOptions` say nothing of `arrays`. */
type Chosen<Lists> = Arrays extends Lists ? never : Lists;

/**
 * Turns a rule set or a DTO into a schema. A mistake in the rules throws a `RuleDefinitionError`.
 *
 * @example
 * const schema = compile({ name: 'required|string', 'tags.*': 'integer' });
 * const result = schema.validateSync({ name: 'Lamp', tags: ['1'] }); // data: { name: 'Lamp', tags: [1] }
 */
export function compile<
  const Rules extends RuleSet | DtoClass,
  Custom extends CustomRule = never,
  Lists extends Arrays = Arrays,
  Blanks extends Blank = Blank,
>(
  ruleSet: CheckedRules<Rules, NamesOf<Custom>>,
  options?: Omit<CompileOptions, 'arrays' | 'blank'> & {
    rules?: readonly Custom[];
    arrays?: Lists;
    blank?: Blanks;
  },
): Schema<DataOf<Rules, ModeOf<Chosen<Lists>, Blanks, NamesOf<Custom>>>>;
export function compile(source: unknown, options?: CompileOptions): unknown {
  const rules =
    typeof source === 'function' ? ruleObject(nestedPart(source, 'compile()')) : (source as RuleSet);
  return new Engine(options).compile(rules);
}
