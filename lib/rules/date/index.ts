import { after, afterOrEqual, before, beforeOrEqual, dateEquals } from './comparisons.js';
import { date, dateFormat, isoDatetime } from './date.js';
import { timezone } from './timezone.js';

export { checkDateServices } from './services.js';

export const dateRules = [
  date,
  dateFormat,
  isoDatetime,
  dateEquals,
  before,
  beforeOrEqual,
  after,
  afterOrEqual,
  timezone,
] as const;
