import { booleanRules } from './booleans.js';
import { digitRules } from './digits.js';
import { numberTypeRules } from './numbers.js';

export const numberRules = [...numberTypeRules, ...digitRules, ...booleanRules] as const;
