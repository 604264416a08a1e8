import { databaseRules } from '../database/index.js';
import { defineFamily, type RuleFamily } from '../family.js';

/**
 * `exists` and `unique`, for a page that has a `Database` of its own. Most forms leave these to the route.
 *
 * @example
 * compile({ tag: 'unique:tags' }, { rules: [database], database: localTags });
 */
export const database: RuleFamily = defineFamily('database', databaseRules);
