import { containerRules } from './containers.js';
import { distinctRule } from './distinct.js';
import { itemRules } from './items.js';

export const collectionRules = [...containerRules, ...itemRules, distinctRule] as const;
