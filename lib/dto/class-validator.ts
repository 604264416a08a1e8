import type { MetadataStorage } from 'class-validator';
import type { Class } from './metadata.js';

/** Decorators that only tell class-validator to leave a property alone. */
const PERMISSIVE = ['whitelistValidation', 'conditionalValidation'];

/** class-validator keeps its metadata on the global object, so an app without it loads nothing here. */
function decoratorsOn(type: unknown): { type: string; propertyName: string }[] {
  const storage = (globalThis as { classValidatorMetadataStorage?: MetadataStorage })
    .classValidatorMetadataStorage;
  if (typeof type !== 'function' || type.prototype === undefined) return [];
  return storage?.getTargetValidationMetadatas(type, '', true, false) ?? [];
}

/** The properties that carry any of class-validator's decorators. */
export function classValidatorFields(type: unknown): string[] {
  return [...new Set(decoratorsOn(type).map(({ propertyName }) => propertyName))];
}

/** A property that class-validator would check. */
export function firstClassValidatorCheck(type: Class): string | undefined {
  return decoratorsOn(type).find((decorator) => !PERMISSIVE.includes(decorator.type))?.propertyName;
}
