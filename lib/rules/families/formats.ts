import { is } from '../class-validator/is.js';
import { defineFamily, type RuleFamily } from '../family.js';
import { packagedFormatRules } from '../format/index.js';
import { activeUrl } from '../network/active-url.js';
import { email } from '../network/email.js';
import { extraEntries } from './extras.js';

export const formatEntries = [...extraEntries, ...packagedFormatRules, is, email, activeUrl] as const;

/**
 * `iban`, `postal_code`, `phone` and their kin, the styles of `email`, and all of `extras`.
 *
 * @example
 * compile({ account: 'required|iban' }, { rules: [formats] });
 */
export const formats: RuleFamily = defineFamily('formats', formatEntries);
