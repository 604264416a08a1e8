import type { RuleSet } from '../definition/rule-set.js';
import type { CheckedRules, CustomRule, NamesOf } from '../infer/check.js';
import type { Infer } from '../infer/infer.js';
import { Engine } from './engine.js';
import type { CompileOptions } from './options.js';
import type { Schema } from './schema.js';

/**
 * Turns a rule set into a schema. A mistake in the rules throws a `RuleDefinitionError`.
 *
 * @example
 * const schema = compile({ name: 'required|string', 'tags.*': 'integer' });
 * const result = schema.validateSync({ name: 'Lamp', tags: ['1'] }); // data: { name: 'Lamp', tags: [1] }
 */
export function compile<const Rules extends RuleSet, Custom extends CustomRule = never>(
  ruleSet: CheckedRules<Rules, NamesOf<Custom>>,
  options?: CompileOptions & { rules?: readonly Custom[] },
): Schema<Infer<Rules>> {
  return new Engine(options).compile(ruleSet as RuleSet) as Schema<Infer<Rules>>;
}
