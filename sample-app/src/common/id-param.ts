import { rules } from 'nestjs-rulebase';

/** The `:id` of a path, within the range of an `integer` column. */
export const idParam = rules({ id: 'required|integer|between:1,2147483647' });
