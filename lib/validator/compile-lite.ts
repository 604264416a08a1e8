import { RuleDefinitionError } from '../base/definition-error.js';
import type { RuleObject, RuleSet } from '../definition/rule-set.js';
import type { CheckedRules, CustomRule, NamesOf } from '../infer/check.js';
import type { DataOf } from '../infer/infer.js';
import { Reporter } from '../messages/reporter.js';
import { Planner } from '../plan/planner.js';
import { Registry } from '../plan/registry.js';
import { isFamily, type RuleFamily } from '../rules/family.js';
import type { Arrays, Blank } from '../runtime/settings.js';
import { BaseSchema, type LiteSchema } from './base-schema.js';
import type { ModeFor, OptionsFor } from './compile.js';
import { toSettings } from './settings.js';

/**
 * Turns a rule set into a schema, with the verdicts and output of the full `compile`. It generates no code, so
 * it runs under any Content Security Policy. Dates, formats and files are listed in the `rules` option.
 *
 * @example
 * const schema = compile({ name: 'required|string', born: 'date' }, { rules: [dates] });
 */
export function compile<
  const Rules extends RuleSet | RuleObject,
  Custom extends CustomRule | RuleFamily = never,
  Lists extends Arrays = Arrays,
  Blanks extends Blank = Blank,
>(
  ruleSet: CheckedRules<Rules, NamesOf<Custom>>,
  options?: OptionsFor<Custom, Lists, Blanks>,
): LiteSchema<DataOf<Rules, ModeFor<Custom, Lists, Blanks>>> & {
  // As a property, unlike a type argument, the input type is worked out only for a program that reads it.
  readonly '~standard': {
    readonly types?: { readonly input: DataOf<Rules, 'sent' | ModeFor<Custom, Lists, Blanks>> };
  };
};
export function compile(
  source: RuleSet,
  options: OptionsFor<CustomRule | RuleFamily, Arrays, Blank> = {},
): unknown {
  if (typeof source !== 'object' || source === null) {
    const given = typeof source === 'function' ? 'a class' : String(source);
    throw new RuleDefinitionError(`A rule set is an object of paths and their rules, not ${given}.`);
  }
  const { rules = [], ...others } = options;
  for (const entry of rules) if (isFamily(entry)) entry.checkOptions?.(others);
  const settings = toSettings(others);
  const planner = new Planner(new Registry(rules), settings);
  const plan = planner.node([planner.draft(source)], []);
  return new BaseSchema(plan, undefined, { options: others, settings, reporter: new Reporter(others) });
}
