import { rules } from 'nestjs-rulebase';

export const offerResponse = rules(
  {
    id: 'required|integer',
    productId: 'required|integer',
    percentOff: 'required|integer',
    expiresAt: 'nullable|date',
    allDay: 'required|boolean',
  },
  { name: 'Offer', description: 'Expires at a time, or lasts all day.' },
);
