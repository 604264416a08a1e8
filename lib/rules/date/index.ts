import { after, afterOrEqual, before, beforeOrEqual, dateEquals } from './comparisons.js';
import { date, dateFormat } from './date.js';
import { timezone } from './timezone.js';

export { checkDateServices } from './services.js';

export const dateRules = [
  date,
  dateFormat,
  dateEquals,
  before,
  beforeOrEqual,
  after,
  afterOrEqual,
  timezone,
] as const;
