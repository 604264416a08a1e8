import { ALLOWANCE, CONDITION, isDecorator } from './bridge/entries.js';
import { entriesOf } from './bridge/storage.js';
import { isDto, type Class } from './metadata.js';

/** Decorators that only tell class-validator to leave a property alone. */
const PERMISSIVE = [ALLOWANCE, CONDITION];

/** The properties that carry any of class-validator's decorators. */
export function classValidatorFields(type: unknown): string[] {
  const decorators = entriesOf(type).filter(isDecorator);
  return [...new Set(decorators.map(({ propertyName }) => propertyName))];
}

/** A property that class-validator would check. */
export function firstClassValidatorCheck(type: Class): string | undefined {
  return entriesOf(type).find((entry) => isDecorator(entry) && !PERMISSIVE.includes(entry.type))
    ?.propertyName;
}

/** Whether a class has rules on its properties, ours or class-validator's. */
export function isAnyDto(type: unknown): type is Class {
  return isDto(type) || entriesOf(type).length > 0;
}
