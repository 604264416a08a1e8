import { paymentFormats } from './payment.js';
import { placeFormats } from './place.js';
import { softwareFormats } from './software.js';

export const formatRules = [...placeFormats, ...paymentFormats, ...softwareFormats] as const;
