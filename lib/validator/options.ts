import type { RuleDefinition } from '../definition/rule.js';
import type { RuleClass } from '../definition/rule-set.js';
import type { Services } from '../definition/services.js';
import type { MessageOptions } from '../messages/options.js';
import type { Arrays, Blank, CallSettings, Limits, UnknownKeys } from '../runtime/settings.js';

/**
 * The options of `compile`.
 *
 * @example
 * compile(ruleSet, { unknown: 'reject', timezone: 'Europe/Lisbon' });
 */
export interface CompileOptions extends Services, MessageOptions {
  /** Custom rules that strings may name. */
  rules?: readonly (RuleDefinition<unknown> | RuleClass)[];
  unknown?: UnknownKeys;
  /** Trims the text of every field but those whose name has `password` in it. */
  trim?: boolean;
  /** Blank text skips all but the presence rules (`skip`, the default), is `null`, or is checked as a `value`. */
  blank?: Blank;
  /** With `keyed`, `array` and `*` also take an object, as in PHP. Default: `list`. */
  arrays?: Arrays;
  limits?: Partial<Limits>;
}

/**
 * The options of one validation. Its `messages` and `attributes` go before those given to `compile`.
 *
 * @example
 * await schema.validate(input, { locale: 'es', user });
 */
export interface ValidateOptions extends CallSettings, MessageOptions {}
