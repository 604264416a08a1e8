import type * as Luxon from 'luxon';
import type * as Validator from 'validator';

export function luxon(): typeof Luxon;

export function isEmail(): typeof Validator.isEmail;
export function isIP(): typeof Validator.isIP;

/** IANA zone names, separated by spaces: the current ones by country, and those kept for compatibility. */
export function timeZones(): {
  readonly countries: Readonly<Record<string, string>>;
  readonly legacy: string;
};
