import { defineFamily, type RuleFamily } from '../family.js';
import { fileRules } from '../file/index.js';

/**
 * `file`, `image`, `mimes`, `dimensions` and their kin.
 *
 * @example
 * compile({ avatar: 'image|max:2048' }, { rules: [files] });
 */
export const files: RuleFamily = defineFamily('files', fileRules);
