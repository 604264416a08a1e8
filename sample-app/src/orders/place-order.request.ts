import { Injectable } from '@nestjs/common';
import { rules } from 'nestjs-rulebase';

@Injectable()
export class PlaceOrder {
  rules() {
    return rules({
      email: 'required|email|max:254',
      delivery: 'in:pickup,post|default:pickup',
      address: 'required_if:delivery,post|nullable|string|printable|max:250',
      wantedOn: 'nullable|date|after_or_equal:today|before:in 3 months',
      giftWrap: 'boolean|default:false',
      items: 'required|array|max:200',
      // One query checks every line.
      'items.*.productId': 'required|integer|distinct|exists:products,id',
      'items.*.quantity': 'required|integer|between:1,99',
    });
  }

  attributes(): Record<string, string> {
    return { 'items.*.productId': 'product', 'items.*.quantity': 'quantity' };
  }

  messages(): Record<string, string> {
    return { 'items.*.productId.exists': 'Line :position names a product that we do not sell.' };
  }
}
