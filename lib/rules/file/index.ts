import { dimensionsRule } from './dimensions.js';
import { encodingRule } from './encoding.js';
import { extensionsRule, fileRule, imageRule, mimesRule, mimetypesRule } from './type-rules.js';

export const fileRules = [
  fileRule,
  imageRule,
  mimesRule,
  mimetypesRule,
  extensionsRule,
  dimensionsRule,
  encodingRule,
] as const;
