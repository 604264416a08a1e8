import { BORROWED_WORDS } from '../definition/borrowed-words.js';
import { databaseRules } from './database/index.js';
import { checkDateServices, dateRules } from './date/index.js';
import { basicEntries } from './families/basic.js';
import { formatEntries } from './families/formats.js';
import { defineFamily, type RuleFamily } from './family.js';
import { fileRules } from './file/index.js';

export const builtInRules = [
  // Where a family has more of a basic rule, its entry is the one that counts.
  ...basicEntries.filter(({ name }) => !formatEntries.some((rule) => rule.name === name)),
  ...dateRules,
  ...formatEntries,
  ...fileRules,
  ...databaseRules,
] as const;

/** What `core` has. `lite` has the same rules, in the families of ./families. */
export const allRules: RuleFamily = {
  ...defineFamily('all', builtInRules, checkDateServices),
  borrowedWords: BORROWED_WORDS,
};
