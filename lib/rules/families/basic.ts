import { builtIn } from '../../definition/rule.js';
import { collectionRules } from '../collection/index.js';
import { comparisonRules } from '../comparison/index.js';
import { conversionRules } from '../conversion/index.js';
import { defineFamily, leftOut, type RuleFamily } from '../family.js';
import { isCommonEmail, isEverydayEmail } from '../network/email-everyday.js';
import { isRfcEmail } from '../network/email-rfc.js';
import { ulid, uuid } from '../network/identifiers.js';
import { numberRules } from '../number/index.js';
import { passwordRules } from '../password/index.js';
import { presenceRules } from '../presence/index.js';
import { sizeRules } from '../size/index.js';
import { textRules } from '../text/index.js';

/** `email` without its styles, which is what `lite` has until it is given the family `formats`. */
const plainEmail = builtIn({
  name: 'email',
  takes: ['text*'],
  gives: 'string',
  parse(styles, { asLaravel }) {
    if (styles.length === 0)
      return asLaravel ? (text: string) => isCommonEmail(text) || isRfcEmail(text) : isEverydayEmail;
    throw leftOut(`the style "${styles[0]}"`, 'formats');
  },
  passes: (value, isWellFormed) => typeof value === 'string' && isWellFormed(value),
  message: 'The :attribute field needs an email address.',
});

export const basicEntries = [
  ...presenceRules,
  ...conversionRules,
  ...textRules,
  ...numberRules,
  ...sizeRules,
  ...comparisonRules,
  ...collectionRules,
  uuid,
  ulid,
  ...passwordRules,
] as const;

/** The rules that every entry has, `lite` included. They count against its size. */
export const basicRules: RuleFamily = defineFamily('basic', [...basicEntries, plainEmail]);
