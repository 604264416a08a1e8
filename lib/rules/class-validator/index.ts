import { is } from './is.js';
import { lengthRules } from './length.js';
import { valueRules } from './values.js';

/** Rules with class-validator's verdicts, for the decorators that no rule of Laravel's matches on every value. */
export const classValidatorRules = [is, ...lengthRules, ...valueRules] as const;
