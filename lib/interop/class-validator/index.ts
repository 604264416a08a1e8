import { knowOtherDecorators, type Class } from '../../dto/metadata.js';
import { decorationsOf } from '../../host/class-validator.js';
import { addEntries, isCheck, isDecorator, isMapped } from './entries.js';
import { registerConstraint } from './own-call.js';

export { isAnyDto } from '../../dto/metadata.js';
export { checkDto } from './check-dto.js';
export { hasOnlyRules, hasRules, nestsAt } from './layout.js';
export { dtoWarnings, policyOf, type DtoPipe, type PipeOptions } from './policy.js';

/** The properties that carry any of class-validator's decorators. */
export function classValidatorFields(type: unknown): string[] {
  const decorators = decorationsOf(type).filter(isDecorator);
  return [...new Set(decorators.map(({ propertyName }) => propertyName))];
}

function firstCheckOn(type: Class): string | undefined {
  const check = decorationsOf(type).find(isCheck);
  return check && `the class-validator decorator on ${type.name}.${check.propertyName}`;
}

function announce(type: object, property: string): void {
  registerConstraint();
  addEntries(type, property);
}

/** Lets dto/ see class-validator's decorators, and class-validator see `@Rules()`. Calling it again changes nothing. */
export function joinClassValidator(): void {
  knowOtherDecorators({ areOn: (type) => decorationsOf(type).length > 0, firstCheckOn, isMapped, announce });
}
