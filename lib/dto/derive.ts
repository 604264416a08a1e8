import { setOwn, type Fields } from '../base/values.js';
import { copyTransformations } from '../host/class-transformer.js';
import { copySwagger, lineageOf, type Share } from '../host/derived-class.js';
import { copyGraphql } from '../host/graphql-types.js';
import { addDtoRules, dtoRules, propertyOf, type Class, type DtoRules } from './metadata.js';
import { declaredTypeOf } from './properties.js';
import { exclude, excludesAll, transformationOf } from './transformer.js';

export interface RuleShare extends Share {
  /** Set where the rules change on the way. Initialisers are defaults, and then stay behind too. */
  readonly waive?: (rules: DtoRules) => DtoRules;
}

type AnyMethod = (...args: unknown[]) => unknown;

function copyDeclaredType(target: Class, source: Class, property: string): void {
  const reflect = Reflect as { defineMetadata?: AnyMethod };
  reflect.defineMetadata?.('design:type', declaredTypeOf(source, property), target.prototype, property);
}

/** Of two methods with one name the later wins, but no class's `authorize()` or `after()` may be lost. */
function copyMethods(target: Class, sources: readonly Class[]): void {
  for (const type of sources.flatMap(lineageOf)) {
    const members = Object.getOwnPropertyDescriptors(type.prototype);
    Object.defineProperties(target.prototype, { ...members, constructor: { value: target } });
  }
  for (const name of ['authorize', 'after']) {
    const hooks = [...new Set(sources.map(({ prototype }) => prototype[name] as AnyMethod | undefined))];
    if (hooks.filter(Boolean).length < 2) continue;
    target.prototype[name] = async function (this: object, ...args: unknown[]): Promise<boolean> {
      for (const hook of hooks) {
        if (hook && (await hook.apply(this, args)) !== true && name === 'authorize') return false;
      }
      return true;
    };
  }
}

/**
 * A class with some of other DTOs' properties. It extends none of them, as it could then not be rid of a
 * property's `@Type` or initialiser.
 */
export function deriveDto(name: string, shares: readonly RuleShare[]): Class {
  const initialised = shares.filter(({ waive }) => waive === undefined);
  class Derived {
    constructor() {
      for (const { source, keeps } of initialised) {
        for (const [key, value] of Object.entries(new source() as Fields)) {
          if (value !== undefined && keeps(key)) setOwn(this, key, value);
        }
      }
    }
  }
  Object.defineProperty(Derived, 'name', { value: name });
  copyMethods(
    Derived,
    shares.map(({ source }) => source),
  );
  for (const share of shares) {
    const { source, keeps, waive } = share;
    const kept = Object.entries(dtoRules(source)).filter(([path]) => keeps(propertyOf(path)));
    const rules = Object.fromEntries(kept);
    copyTransformations(Derived, share);
    for (const property of kept.map(([path]) => propertyOf(path))) {
      copyDeclaredType(Derived, source, property);
      // One source's `@Exclude()` must hide its own properties, and not those of the others.
      if (excludesAll(source) && !transformationOf(source, property).exposed) exclude(Derived, property);
    }
    addDtoRules(Derived, waive?.(rules) ?? rules);
  }
  if (shares.every(({ source }) => excludesAll(source))) exclude(Derived);
  copySwagger(Derived, shares);
  copyGraphql(Derived, shares);
  return Derived;
}
