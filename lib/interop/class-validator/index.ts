import { treeOf } from '../../dto/bridge/layout.js';
import type { Class } from '../../dto/metadata.js';

export { hasRules } from '../../dto/bridge/layout.js';
export { classValidatorFields, isAnyDto } from '../../dto/class-validator.js';
export type { DtoReader as DtoPipe } from '../../request/rules/class-validator.js';

/** Whether every check of a DTO, and of those nested in it, is a rule. */
export function hasOnlyRules(type: Class): boolean {
  return treeOf(type).isOwn;
}
