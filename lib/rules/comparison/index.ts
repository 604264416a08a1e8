import { equalityRules } from './equality.js';
import { membershipRules } from './membership.js';
import { orderRules } from './order.js';

export const comparisonRules = [...membershipRules, ...equalityRules, ...orderRules] as const;
