import { Injectable } from '@nestjs/common';
import { Rule, rules } from 'nestjs-rulebase';
import { orderItem, payment } from './order.rules.js';

@Injectable()
export class PlaceOrder {
  rules() {
    return rules({
      email: 'required|email|max:254',
      delivery: 'in:pickup,post|default:pickup',
      address: 'required_if:delivery,post|nullable|string|printable|max:250',
      wantedOn: 'nullable|date|after_or_equal:today|before:in 3 months',
      giftWrap: 'boolean|default:false',
      items: ['required|array|max:200', Rule.each(orderItem)],
      payment,
    });
  }

  attributes(): Record<string, string> {
    return { 'items.*.productId': 'product', 'items.*.quantity': 'quantity' };
  }

  messages(): Record<string, string> {
    return { 'items.*.productId.exists': 'Line :position names a product that we do not sell.' };
  }
}
