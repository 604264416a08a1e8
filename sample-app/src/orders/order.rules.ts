import { Rule, rules } from 'nestjs-rulebase';

export const orderItem = rules(
  {
    // One query checks every line.
    productId: 'required|integer|distinct|exists:products,id',
    quantity: 'required|integer|between:1,99',
  },
  { name: 'OrderItem' },
);

/** `method` says which other fields there are. */
export const payment = Rule.variant('method', {
  cash: rules({}, { name: 'CashPayment' }),
  debit: rules(
    { holder: 'required|string|printable|max:70', iban: 'required|to_upper|iban' },
    { name: 'DebitPayment' },
  ),
});
