import { Rule, rules } from 'nestjs-rulebase';
import { orderItem, payment } from './order.rules.js';

// The request's own rules serve here too. `exists` and `between` are then documented, but not run.
const orderLine = rules({ ...orderItem, unitPrice: 'required|decimal:2' }, { name: 'OrderLine' });

export const orderResponse = rules(
  {
    id: 'required|integer',
    email: 'required|email',
    delivery: 'required|in:pickup,post',
    address: 'nullable|string',
    wantedOn: 'nullable|date',
    giftWrap: 'required|boolean',
    items: ['required|array', Rule.each(orderLine)],
    payment,
    total: ['required|decimal:2', Rule.doc({ description: 'Worked out by the shop.', example: '13.00' })],
  },
  { name: 'Order' },
);
