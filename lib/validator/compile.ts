import type { RuleSet } from '../definition/rule-set.js';
import type { CheckedRules } from '../infer/check.js';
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
export function compile<const Rules extends RuleSet>(
  ruleSet: CheckedRules<Rules>,
  options?: CompileOptions,
): Schema<Infer<Rules>> {
  return new Engine(options).compile(ruleSet as RuleSet) as Schema<Infer<Rules>>;
}
