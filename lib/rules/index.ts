import { classValidatorRules } from './class-validator/index.js';
import { collectionRules } from './collection/index.js';
import { comparisonRules } from './comparison/index.js';
import { conversionRules } from './conversion/index.js';
import { databaseRules } from './database/index.js';
import { checkDateServices, dateRules } from './date/index.js';
import { defineFamily, type RuleFamily } from './builders/family.js';
import { fileRules } from './file/index.js';
import { formatRules } from './format/index.js';
import { logicRules } from './logic/index.js';
import { networkRules } from './network/index.js';
import { numberRules } from './number/index.js';
import { passwordRules } from './password/index.js';
import { presenceRules } from './presence/index.js';
import { sizeRules } from './size/index.js';
import { textRules } from './text/index.js';

export const builtInRules = [
  ...presenceRules,
  ...conversionRules,
  ...textRules,
  ...numberRules,
  ...sizeRules,
  ...comparisonRules,
  ...collectionRules,
  ...dateRules,
  ...networkRules,
  ...formatRules,
  ...fileRules,
  ...databaseRules,
  ...passwordRules,
  ...logicRules,
  ...classValidatorRules,
] as const;

/** What `core` has. `lite` has the same rules, in several families. */
export const allRules: RuleFamily = defineFamily('all', builtInRules, checkDateServices);
