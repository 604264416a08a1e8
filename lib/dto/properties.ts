import { RuleDefinitionError } from '../base/definition-error.js';
import { EACH } from '../base/path.js';
import { getOwn } from '../base/values.js';
import { markedProperties, typedProperties } from '../host/class-transformer.js';
import { parsePath } from '../syntax/path.js';
import { dtoRules, isDto, type Class } from './metadata.js';
import { transformationOf, type Transformation } from './transformer.js';

/** One property of a DTO. */
export interface Property extends Transformation {
  readonly name: string;
  /** The type that the compiler recorded, if it did. */
  readonly declaredType: unknown;
}

/** The class that a value of a property with `@Type(..., { discriminator })` stands for. */
export function subtypeOf({ type, discriminator }: Property, value: unknown): Class | undefined {
  const tag = discriminator && getOwn(value, discriminator.property);
  return discriminator?.subTypes.find(({ name }) => name === tag)?.value ?? type;
}

export function declaredTypeOf(owner: Class, name: string): unknown {
  const reflect = Reflect as { getMetadata?(key: string, target: object, property: string): unknown };
  return reflect.getMetadata?.('design:type', owner.prototype, name);
}

/** The properties that have rules, and those whose `@Type` is a DTO. */
export function propertiesOf(owner: Class): Property[] {
  const names = new Set<string>();
  for (const path of Object.keys(dtoRules(owner))) {
    const [first] = parsePath(path);
    if (first === EACH) {
      throw new RuleDefinitionError(`${owner.name} has rules for "${path}", but a DTO's fields need names.`);
    }
    names.add(first);
  }
  const lost = markedProperties(owner).find((name) => !names.has(name));
  if (lost !== undefined) {
    throw new RuleDefinitionError(
      `${owner.name} has lost the rules of "${lost}": Nest's PartialType, PickType, OmitType and ` +
        "IntersectionType do not copy @Rules(). Use partial(), pick(), omit() or merge() from 'nestjs-rulebase'.",
    );
  }
  for (const name of typedProperties(owner)) if (isDto(transformationOf(owner, name).type)) names.add(name);
  return [...names].map((name) => ({
    name,
    declaredType: declaredTypeOf(owner, name),
    ...transformationOf(owner, name),
  }));
}
