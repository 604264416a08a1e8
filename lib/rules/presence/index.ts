import { controlRules } from './controls.js';
import { excludeRules } from './exclude.js';
import { groupRules } from './groups.js';
import { missingRules } from './missing.js';
import { presentRules } from './present.js';
import { prohibitedRules } from './prohibited.js';
import { requiredWhenRule } from './required-when.js';
import { requiredRules } from './required.js';

export const presenceRules = [
  ...controlRules,
  ...requiredRules,
  requiredWhenRule,
  ...groupRules,
  ...presentRules,
  ...missingRules,
  ...prohibitedRules,
  ...excludeRules,
] as const;
