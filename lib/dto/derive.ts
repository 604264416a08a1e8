import { setOwn, type Fields } from '../base/values.js';
import { copyGraphql } from './copy/graphql.js';
import { lineageOf, type Share } from './copy/share.js';
import { copySwagger } from './copy/swagger.js';
import { copyTransformations } from './copy/transformer.js';
import { addDtoRules, dtoRules, propertyOf, type Class } from './metadata.js';
import { declaredTypeOf } from './properties.js';

type Method = (...args: unknown[]) => unknown;

function copyDeclaredType(target: Class, source: Class, property: string): void {
  const reflect = Reflect as { defineMetadata?: Method };
  reflect.defineMetadata?.('design:type', declaredTypeOf(source, property), target.prototype, property);
}

/** Of two methods with one name the later wins, but no class's `authorize()` or `after()` may be lost. */
function copyMethods(target: Class, sources: readonly Class[]): void {
  for (const type of sources.flatMap(lineageOf)) {
    const members = Object.getOwnPropertyDescriptors(type.prototype);
    Object.defineProperties(target.prototype, { ...members, constructor: { value: target } });
  }
  for (const name of ['authorize', 'after']) {
    const hooks = [...new Set(sources.map(({ prototype }) => prototype[name] as Method | undefined))];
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
export function deriveDto(name: string, shares: readonly Share[]): Class {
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
    for (const [path] of kept) copyDeclaredType(Derived, source, propertyOf(path));
    addDtoRules(Derived, waive?.(rules) ?? rules);
  }
  copySwagger(Derived, shares);
  copyGraphql(Derived, shares);
  return Derived;
}
