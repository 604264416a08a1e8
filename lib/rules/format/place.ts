import { RuleDefinitionError } from '../../base/definition-error.js';
import { type BuiltIn, builtIn, type RuleDoc } from '../../definition/rule.js';
import { countryCodes, postalCodes } from '../../lazy/modules.cjs';
import { isNumber, toNumber } from '../number/numbers.js';
import { textFormat } from './format.js';

const POSTAL_CODE = /^[A-Za-z\d][A-Za-z\d -]{0,10}[A-Za-z\d]$/;

function readCountry(param: string): string {
  const country = param.trim().toUpperCase();
  const { locales } = postalCodes();
  if (locales.includes(country)) return country;
  throw new RuleDefinitionError(
    `no postal codes are known for "${param}". Use one of ${locales.join(', ')}.`,
  );
}

function coordinate<const Name extends string>(
  name: Name,
  limit: number,
  doc: Pick<RuleDoc, 'passes' | 'fails'>,
): BuiltIn<Name, readonly [], 'number', undefined, []> {
  return builtIn({
    name,
    takes: [],
    gives: 'number',
    precedence: 50,
    passes: (value) => isNumber(value) && Math.abs(Number(value)) <= limit,
    cast: toNumber,
    jsonSchema: () => ({ minimum: -limit, maximum: limit }),
    message: `The :attribute field needs a ${name} from -${limit} to ${limit}.`,
    doc: {
      summary: `Degrees from −${limit} to ${limit}, as a number or its text. It comes out as a number.`,
      example: name,
      ...doc,
    },
  });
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
      countries.some((country) => postalCodes().default(value, country)),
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
  coordinate('latitude', 90, { passes: '38.72', fails: 91 }),
  coordinate('longitude', 180, { passes: -9.14, fails: '9°W' }),
  textFormat({
    name: 'phone',
    pattern: /^\+[1-9]\d{6,14}$/,
    message: 'The :attribute field needs a phone number with + and its country code, and no spaces.',
    doc: {
      summary: 'E.164: `+` and 7 to 15 digits, with nothing between them. The number need not be in use.',
      passes: '+12025550123',
      fails: '202 555 0123',
    },
  }),
] as const;
