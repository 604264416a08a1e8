import { coordinateFormats } from './coordinates.js';
import { paymentFormats } from './payment.js';
import { phone } from './phone.js';
import { placeFormats } from './place.js';
import { softwareFormats } from './software.js';

/** The formats that load no package. */
const plainFormatRules = [...coordinateFormats, ...softwareFormats] as const;

export const packagedFormatRules = [...placeFormats, phone, ...paymentFormats] as const;

export const formatRules = [...packagedFormatRules, ...plainFormatRules] as const;
