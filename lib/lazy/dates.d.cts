import type * as Luxon from 'luxon';

export function luxon(): typeof Luxon;

/** IANA zone names, separated by spaces: the current ones by country, and those kept for compatibility. */
export function timeZones(): {
  readonly countries: Readonly<Record<string, string>>;
  readonly legacy: string;
};
