import { checkDateServices, dateRules } from '../date/index.js';
import { defineFamily, type RuleFamily } from '../family.js';

/**
 * `date`, `date_format`, `after`, `timezone` and their kin.
 *
 * @example
 * compile({ born: 'required|date|before:today' }, { rules: [dates] });
 */
export const dates: RuleFamily = defineFamily('dates', dateRules, checkDateServices);
