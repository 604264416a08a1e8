import { setOwn, type Fields } from '../base/values.js';
import { transformerStorage } from '../lazy/peers.cjs';
import { addDtoRules, dtoRules, propertyOf, type Class, type DtoRules } from './metadata.js';
import { declaredTypeOf } from './properties.js';

/** What a new DTO takes from another. */
export interface Share {
  readonly source: Class;
  keeps(property: string): boolean;
  /** Set where the rules change on the way. Initialisers are defaults, and then stay behind too. */
  readonly waive?: (rules: DtoRules) => DtoRules;
}

type Method = (...args: unknown[]) => unknown;

const TRANSFORMER_MAPS = ['_typeMetadatas', '_exposeMetadatas', '_excludeMetadatas', '_transformMetadatas'];

/** A class and its base classes, the most basic first. */
function lineageOf(type: Class): Class[] {
  return type.prototype === undefined ? [] : [...lineageOf(Object.getPrototypeOf(type)), type];
}

/** class-transformer can only be asked about one name at a time, so its own maps are read. */
function copyTransformations(target: Class, { source, keeps }: Share): void {
  for (const name of TRANSFORMER_MAPS) {
    const byClass = Reflect.get(transformerStorage(), name) as Map<Class, Map<string, unknown>>;
    const copies = byClass.get(target) ?? new Map<string, unknown>();
    for (const [property, metadata] of lineageOf(source).flatMap((type) => [...(byClass.get(type) ?? [])])) {
      if (property !== undefined && !keeps(property)) continue;
      // A base class's transforms run too; of anything else, the last one counts.
      copies.set(
        property,
        Array.isArray(metadata) ? [copies.get(property) ?? [], metadata].flat() : metadata,
      );
    }
    byClass.set(target, copies);
  }
}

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
  return Derived;
}
