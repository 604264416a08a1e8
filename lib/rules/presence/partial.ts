import type { AnyRule } from '../../definition/rule.js';

/** The mark that `partial()` leaves on a field. It checks nothing, and no rule string can name it. */
export const partialRule: AnyRule = { name: 'partial()', message: '' };
