import { RuleDefinitionError } from '../../base/definition-error.js';
import { builtIn } from '../../definition/rule.js';
import { addressData, countryCodes, postalCodes } from '../../lazy/formats.cjs';
import { textFormat } from './format.js';

const POSTAL_CODE = /^[A-Za-z\d][A-Za-z\d -]{0,10}[A-Za-z\d]$/;

/** Ascension, Tristan da Cunha and Kosovo have postal codes, but the package lists only ISO 3166's countries. */
const OUTSIDE_ISO: Readonly<Record<string, RegExp | undefined>> = {
  AC: /^ASCN 1ZZ$/i,
  TA: /^TDCU 1ZZ$/i,
  XK: /^[1-7]\d{4}$/,
};

function hasPostalCodes(country: string): boolean {
  if (!/^[A-Z]{2}$/.test(country)) return false;
  return (
    country in OUTSIDE_ISO || Boolean(addressData().getCountryByCode(country)?.postalCodePatterns.length)
  );
}

/** Google's address data has nearly all countries. `validator` has fewer, with more spellings, such as `LT-01100`. */
function isPostalCode(text: string, country: string): boolean {
  const { locales, default: isSpelling } = postalCodes();
  if (locales.includes(country) && isSpelling(text, country)) return true;
  return OUTSIDE_ISO[country]?.test(text) ?? addressData().validatePostalCode(country, text);
}

function readCountry(param: string): string {
  const country = param.trim().toUpperCase();
  if (hasPostalCodes(country)) return country;
  throw new RuleDefinitionError(
    `no postal codes are known for "${param}". Name countries that have them, as in postal_code:PT,GB.`,
  );
}

export const placeFormats = [
  textFormat({
    name: 'country',
    test: (text) => countryCodes().has(text),
    schema: () => ({ enum: [...countryCodes()] }),
    message: 'The :attribute field needs a country code such as PT.',
    doc: {
      summary: 'A two-letter ISO 3166-1 code, in capitals. `to_upper|country` takes either case.',
      passes: 'GB',
      fails: 'UK',
    },
  }),
  builtIn({
    name: 'postal_code',
    takes: ['text+'],
    gives: 'string',
    parse: (params) => params.map(readCountry),
    passes: (value, countries) =>
      typeof value === 'string' &&
      POSTAL_CODE.test(value) &&
      countries.some((country) => isPostalCode(value, country)),
    jsonSchema: (countries) => ({
      pattern: POSTAL_CODE.source,
      description: `A postal code of ${countries.join(' or ')}.`,
    }),
    placeholders: (countries) => ({ values: countries.join(', ') }),
    message: 'The :attribute field needs a postal code of :values.',
    doc: {
      summary: 'Text laid out as a postal code of one of these countries. It need not be in use.',
      example: 'postal_code:PT,ES',
      passes: '1100-148',
      fails: '1100',
    },
  }),
] as const;
