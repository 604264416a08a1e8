import type { Fields } from '../../base/values.js';
import type { Class, DtoRules } from '../metadata.js';

/** What a new DTO takes from another. */
export interface Share {
  readonly source: Class;
  keeps(property: string): boolean;
  /** Set where the rules change on the way. Initialisers are defaults, and then stay behind too. */
  readonly waive?: (rules: DtoRules) => DtoRules;
}

/** A class and its base classes, the most basic first. */
export function lineageOf(type: Class): Class[] {
  return type.prototype === undefined ? [] : [...lineageOf(Object.getPrototypeOf(type)), type];
}

/**
 * Passes on the static method in which one of Nest's compiler plugins leaves what it read from a class. The
 * sources are asked at each call, since under SWC they get theirs only when the app starts.
 */
export function copyPluginMetadata(
  target: Class,
  shares: readonly Share[],
  method: string,
  optional: (options: Fields) => Fields,
): void {
  const entriesOf = ({ source, keeps, waive }: Share): [string, Fields][] =>
    lineageOf(source)
      .filter((type) => Object.hasOwn(type, method))
      .flatMap((type) => Object.entries<Fields>(Reflect.get(type, method).call(type)))
      .filter(([property]) => keeps(property))
      .map(([property, options]) => [property, waive ? optional(options) : options]);
  const value = (): Fields => Object.fromEntries(shares.flatMap(entriesOf));
  Object.defineProperty(target, method, { value, writable: true, configurable: true });
}
