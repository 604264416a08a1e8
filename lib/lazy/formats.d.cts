import type { currencies as Currencies } from 'countries-list/currencies';
import type CardNetworks from 'credit-card-type';
import type * as IbanTools from 'ibantools';
import type * as PhonePlans from 'libphonenumber-js/max';
import type * as AddressData from 'postal-code-checker';
import type * as Validator from 'validator';

export function isCreditCard(): typeof Validator.isCreditCard;
export function isLuhnNumber(): typeof Validator.isLuhnNumber;
export function cardNetworks(): typeof CardNetworks;

export function isIBAN(): typeof Validator.isIBAN;
export function ibanTools(): typeof IbanTools;

export function currencyCodes(): ReadonlySet<string>;
export function currencies(): typeof Currencies;

export function countryCodes(): ReadonlySet<string>;
export function postalCodes(): {
  readonly locales: readonly string[];
  default(text: string, country: string): boolean;
};
export function addressData(): typeof AddressData;

/** `undefined` where libphonenumber-js is not installed. */
export function phonePlans(): typeof PhonePlans | undefined;
