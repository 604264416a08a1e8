// An old path, kept until nest/ has moved to interop/class-validator.
import { hasOnlyRules } from '../../interop/class-validator/index.js';
import type { Class } from '../metadata.js';

export { hasRules } from '../../interop/class-validator/index.js';
export const treeOf = (type: Class): { isOwn: boolean } => ({ isOwn: hasOnlyRules(type) });
