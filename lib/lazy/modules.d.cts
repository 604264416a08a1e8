import type * as Luxon from 'luxon';
import type * as Validator from 'validator';

export function luxon(): typeof Luxon;

export function isEmail(): typeof Validator.isEmail;
export function isIP(): typeof Validator.isIP;
export function isCreditCard(): typeof Validator.isCreditCard;
export function isSemVer(): typeof Validator.isSemVer;
export function isSlug(): typeof Validator.isSlug;
export function isIBAN(): typeof Validator.isIBAN;
export function postalCodes(): {
  readonly locales: readonly string[];
  default(text: string, country: string): boolean;
};
export function countryCodes(): ReadonlySet<string>;
export function currencyCodes(): ReadonlySet<string>;

/** IANA zone names, separated by spaces: the current ones by country, and those kept for compatibility. */
export function timeZones(): {
  readonly countries: Readonly<Record<string, string>>;
  readonly legacy: string;
};
