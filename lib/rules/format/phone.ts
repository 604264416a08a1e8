import { RuleDefinitionError } from '../../base/definition-error.js';
import { builtIn } from '../../definition/rule.js';
import { phonePlans } from '../../lazy/formats.cjs';

/** Gives a number in E.164, or `undefined` for text that is none of the rule's countries. */
type Reader = (text: string) => string | undefined;

interface PhoneParams {
  readonly countries: readonly string[];
  /** Plain `phone` has none: it takes only E.164, and needs no package. */
  readonly read: Reader | undefined;
}

const E164 = /^\+[1-9]\d{6,14}$/;

/** Far more than any number takes, however it is spaced. */
const LONGEST = 64;

/** Address books wrap a number in marks of direction, and group it with any of Unicode's spaces. */
function tidy(text: string): string {
  return text
    .replace(/\p{Cf}/gu, '')
    .replace(/\s/g, ' ')
    .replaceAll('＋', '+')
    .trim()
    .replace(/^\( ?\+/, '+(');
}

function readerFor(names: readonly string[]): Reader {
  const plans = phonePlans();
  if (plans === undefined) {
    throw new RuleDefinitionError(
      'phone with countries needs the package libphonenumber-js. Run "npm install libphonenumber-js".',
    );
  }
  const countries = names.map((name) => {
    if (plans.isSupportedCountry(name)) return name;
    throw new RuleDefinitionError(`no phone numbers are known for "${name}". Use codes such as phone:PT,GB.`);
  });
  return (sent) => {
    if (sent.length > LONGEST) return undefined;
    const text = tidy(sent);
    for (const country of countries) {
      const number = plans.parsePhoneNumberFromString(text, { defaultCountry: country, extract: false });
      // E.164 has no place for an extension, and dropping one would change whom the number reaches.
      if (number?.countryCallingCode !== plans.getCountryCallingCode(country) || number.ext) continue;
      // Countries that share a calling code also share numbers, such as +1 800, which the parser gives to the first.
      number.country = country;
      if (number.isValid()) return number.number;
    }
    return undefined;
  };
}

export const phone = builtIn({
  name: 'phone',
  takes: ['text*'],
  gives: 'string',
  // Any other cast of the field goes first, a custom rule's too.
  precedence: -1,
  parse(params): PhoneParams {
    const countries = params.map((param) => param.trim().toUpperCase());
    return { countries, read: countries.length > 0 ? readerFor(countries) : undefined };
  },
  passes: (value, { read }) =>
    typeof value === 'string' && (read ? read(value) !== undefined : E164.test(value)),
  cast: (value, { read }) => read?.(value as string) ?? value,
  keepsText: ({ read }) => read === undefined,
  jsonSchema: ({ countries, read }) =>
    read ? { description: `A phone number of ${countries.join(' or ')}.` } : { pattern: E164.source },
  variant: (_value, { read }) => read && 'countries',
  placeholders: ({ countries }) => ({ values: countries.join(', ') }),
  message: {
    '': 'The :attribute field needs a phone number with + and its country code, and no spaces.',
    countries: 'The :attribute field needs a phone number of :values.',
  },
  doc: {
    summary:
      'Alone, E.164: `+` and 7 to 15 digits, with nothing between them. `phone:PT,ES` takes a number of those ' +
      'countries as people write it, and gives E.164; it needs libphonenumber-js. The number need not be in use.',
    example: 'phone',
    passes: '+12025550123',
    fails: '202 555 0123',
  },
});
