import {
  cardNetworks,
  currencies,
  currencyCodes,
  ibanTools,
  isCreditCard,
  isIBAN,
  isLuhnNumber,
} from '../../lazy/formats.cjs';
import { textFormat } from './format.js';

// Each table comes from a package that keeps up with it. `validator` is asked too, because it takes some real
// values that those leave out.

function withoutGaps(text: string): string {
  return text.replace(/[ -]/g, '');
}

function isIban(text: string): boolean {
  return isIBAN()(text) || ibanTools().isValidIBAN(withoutGaps(text).toUpperCase());
}

/** For these `validator` knows more lengths, such as Visa's 13 digits. Its Mastercard pattern takes any length. */
const MORE_LENGTHS = ['visa', 'jcb', 'discover', 'unionpay'] as const;

function isCardNumber(text: string): boolean {
  const digits = withoutGaps(text);
  return (
    isLuhnNumber()(digits) &&
    (cardNetworks()(digits).some(({ lengths }) => lengths.includes(digits.length)) ||
      MORE_LENGTHS.some((provider) => isCreditCard()(digits, { provider })))
  );
}

let knownCurrencies: ReadonlySet<string> | undefined;

/** Not from `Intl`, whose list differs by runtime, and has codes that were withdrawn long ago. */
function allCurrencies(): ReadonlySet<string> {
  if (knownCurrencies) return knownCurrencies;
  const current = Object.entries(currencies()).flatMap(([code, { withdrawn }]) => (withdrawn ? [] : [code]));
  return (knownCurrencies = new Set([...current, ...currencyCodes()].sort()));
}

export const paymentFormats = [
  textFormat({
    name: 'iban',
    pattern: /^[A-Za-z]{2}[ -]?\d\d(?:[ -]?[A-Za-z\d]){11,30}$/,
    test: isIban,
    schema: () => ({ description: 'An IBAN whose check digits are right.' }),
    message: 'The :attribute field needs an IBAN.',
    doc: {
      summary:
        'An IBAN with its country’s layout and the right check digits, in either case, grouped or not.',
      passes: 'DE89 3704 0044 0532 0130 00',
      fails: 'DE88 3704 0044 0532 0130 00',
    },
  }),
  textFormat({
    name: 'credit_card',
    pattern: /^\d(?:[ -]?\d){11,18}$/,
    test: isCardNumber,
    schema: () => ({ description: 'A card number whose check digit is right.' }),
    message: 'The :attribute field needs a card number.',
    doc: {
      summary: 'The number of a major network’s card, as text, with the right check digit, grouped or not.',
      passes: '4242 4242 4242 4242',
      fails: '4242 4242 4242 4241',
    },
  }),
  textFormat({
    name: 'currency',
    test: (text) => allCurrencies().has(text),
    schema: () => ({ enum: [...allCurrencies()] }),
    message: 'The :attribute field needs a currency code such as EUR.',
    doc: {
      summary: 'An ISO 4217 code, in capitals. `to_upper|currency` takes either case.',
      passes: 'EUR',
      fails: 'EURO',
    },
  }),
] as const;
