import { Injectable } from '@nestjs/common';
import { rules, type Constraints } from 'nestjs-rulebase';
import { AdminRequest } from '../auth/admin.request.js';
import { ONE_EXPIRY } from './offer.entity.js';

const EXPIRES_AT = 'nullable|date|after:now|before:in 1 year';

abstract class OfferRequest extends AdminRequest {
  constraints(): Constraints {
    return {
      [ONE_EXPIRY]: {
        field: 'expiresAt',
        message: 'An offer expires at a time or lasts all day: choose one.',
      },
    };
  }
}

@Injectable()
export class StoreOffer extends OfferRequest {
  rules() {
    return rules({
      productId: 'required|integer|exists:products,id',
      percentOff: 'required|integer|between:1,90',
      expiresAt: ['exactly_one_of:expiresAt,allDay', EXPIRES_AT],
      allDay: 'boolean|default:false',
    });
  }
}

/** A change shows only half of the row, so here it is the check constraint that notices a clash. */
@Injectable()
export class UpdateOffer extends OfferRequest {
  rules() {
    return rules({ percentOff: 'integer|between:1,90', expiresAt: EXPIRES_AT, allDay: 'boolean' });
  }
}
