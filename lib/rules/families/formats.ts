import { is } from '../class-validator/is.js';
import { defineFamily, type RuleFamily } from '../family.js';
import { packagedFormatRules } from '../format/index.js';
import { activeUrl } from '../network/active-url.js';
import { email } from '../network/email.js';

export const formatEntries = [...packagedFormatRules, is, email, activeUrl] as const;

/**
 * The formats that need a package or DNS: `iban`, `postal_code`, `phone`, the styles of `email` and their kin.
 *
 * @example
 * compile({ account: 'required|iban' }, { rules: [formats] });
 */
export const formats: RuleFamily = defineFamily('formats', formatEntries);
