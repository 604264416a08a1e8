import { RuleDefinitionError } from '../../base/definition-error.js';
import { builtIn } from '../../definition/rule.js';
import { lengthRules } from '../class-validator/length.js';
import { valueRules } from '../class-validator/values.js';
import { collectionRules } from '../collection/index.js';
import { comparisonRules } from '../comparison/index.js';
import { conversionRules } from '../conversion/index.js';
import { defineFamily, type RuleFamily } from '../family.js';
import { coordinateFormats } from '../format/coordinates.js';
import { softwareFormats } from '../format/software.js';
import { logicRules } from '../logic/index.js';
import { isCommonEmail, isEverydayEmail } from '../network/email-everyday.js';
import { isRfcEmail } from '../network/email-rfc.js';
import { ulid, uuid } from '../network/identifiers.js';
import { ip, ipv4, ipv6, macAddress } from '../network/ip.js';
import { url } from '../network/url.js';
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
    throw new RuleDefinitionError(
      `its styles are in the family "formats". Import that from 'nestjs-rulebase/lite', and list it in the "rules" option.`,
    );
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
  url,
  ip,
  ipv4,
  ipv6,
  macAddress,
  uuid,
  ulid,
  ...coordinateFormats,
  ...softwareFormats,
  ...passwordRules,
  ...logicRules,
  ...lengthRules,
  ...valueRules,
] as const;

/** The rules that every entry has, `lite` included. They count against its size. */
export const basicRules: RuleFamily = defineFamily('basic', [...basicEntries, plainEmail]);
