import { currencyCodes, isCreditCard, isIBAN } from '../../lazy/modules.cjs';
import { textFormat } from './format.js';

export const paymentFormats = [
  textFormat({
    name: 'iban',
    pattern: /^[A-Za-z]{2}[ -]?\d\d(?:[ -]?[A-Za-z\d]){11,30}$/,
    test: (text) => isIBAN()(text),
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
    pattern: /^\d(?:[ -]?\d){12,18}$/,
    test: (text) => isCreditCard()(text),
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
    test: (text) => currencyCodes().has(text),
    schema: () => ({ enum: [...currencyCodes()] }),
    message: 'The :attribute field needs a currency code such as EUR.',
    doc: {
      summary: 'An ISO 4217 code, in capitals. `to_upper|currency` takes either case.',
      passes: 'EUR',
      fails: 'EURO',
    },
  }),
] as const;
