import type { Class, Fields } from '../base/values.js';

// What Swagger keeps on a class. Why: `partial()`, `pick()`, `omit()` and `merge()` must pass it on, and
// `@Rules()` adds its limits. Swagger's own helpers cannot be called, as an app may not have the package.
// test/migrate/readers.test.ts runs the real plugin.
// Test: test/dto/described.test.ts.

/** What a derived class takes from another. */
export interface Share {
  readonly source: Class;
  keeps(property: string): boolean;
  /** Whether every property becomes optional, and loses its default. */
  readonly isPartial?: boolean;
}

/** A class and its base classes, the most basic first. */
export function lineageOf(type: Class): Class[] {
  return type?.prototype === undefined ? [] : [...lineageOf(Object.getPrototypeOf(type)), type];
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
  const entriesOf = ({ source, keeps, isPartial }: Share): [string, Fields][] =>
    lineageOf(source)
      .filter((type) => Object.hasOwn(type, method))
      .flatMap((type) => Object.entries<Fields>(Reflect.get(type, method).call(type)))
      .filter(([property]) => keeps(property))
      .map(([property, options]) => [property, isPartial ? optional(options) : options]);
  const value = (): Fields => Object.fromEntries(shares.flatMap(entriesOf));
  Object.defineProperty(target, method, { value, writable: true, configurable: true });
}

export const API_PROPERTY = 'swagger/apiModelProperties';
export const API_EXTRA_MODELS = 'swagger/apiExtraModels';
/** The static method in which Swagger's compiler plugin leaves what it read from a class. */
export const PLUGIN_METADATA = '_OPENAPI_METADATA_FACTORY';
export const API_PROPERTY_NAMES = 'swagger/apiModelPropertiesArray';
const API_HIDDEN = 'swagger/apiModelPropertyHidden';
const API_WRITTEN_OPTIONS = 'swagger/apiModelPropertyExplicitOptions';

/** On a property that lists its own fields, `required` names those of them that are. */
function optional({ default: _default, ...options }: Fields): Fields {
  return { ...options, [Array.isArray(options.required) ? 'selfRequired' : 'required']: false };
}

function append(key: string, target: object, items: readonly unknown[]): void {
  Reflect.defineMetadata(key, [...new Set([...(Reflect.getMetadata(key, target) ?? []), ...items])], target);
}

function copyDecorators(target: Class, { source, keeps, isPartial }: Share): void {
  // Swagger lists each name after a colon.
  const listed: string[] = Reflect.getMetadata(API_PROPERTY_NAMES, source.prototype) ?? [];
  const kept = listed.filter((entry) => keeps(entry.slice(1)));
  append(API_PROPERTY_NAMES, target.prototype, kept);
  append(API_EXTRA_MODELS, target, Reflect.getMetadata(API_EXTRA_MODELS, source) ?? []);
  const fromPlugin = Object.keys(Reflect.get(source, PLUGIN_METADATA)?.call(source) ?? {});
  for (const property of [...kept.map((entry) => entry.slice(1)), ...fromPlugin.filter(keeps)]) {
    for (const key of [API_PROPERTY, API_HIDDEN, API_WRITTEN_OPTIONS]) {
      const value = Reflect.getMetadata(key, source.prototype, property);
      if (value === undefined) continue;
      const copy = key === API_PROPERTY && isPartial ? optional(value) : value;
      Reflect.defineMetadata(key, copy, target.prototype, property);
    }
  }
}

/** Gives a derived DTO what `@ApiProperty` and Swagger's compiler plugin say of the properties that it keeps. */
export function copySwagger(target: Class, shares: readonly Share[]): void {
  if (typeof Reflect.getMetadata !== 'function') return;
  for (const share of shares) copyDecorators(target, share);
  copyPluginMetadata(target, shares, PLUGIN_METADATA, optional);
}

/**
 * Adds to what Swagger's compiler plugin has left on a class, if it has. The plugin's own options win. `@ApiProperty`
 * reads a property's `type` from here while the class is still being decorated, so `more` waits until another
 * option is read.
 */
export function addToPluginMetadata(target: object, more: (property: string) => Fields): void {
  const factory: unknown = Object.getOwnPropertyDescriptor(target, PLUGIN_METADATA)?.value;
  if (typeof factory !== 'function') return;
  const added = new Map<string, Fields>();
  const extended = ([property, own]: [string, Fields]): [string, Fields] => {
    const fill = (): Fields => {
      if (!added.has(property)) added.set(property, more(property));
      return Object.assign(own, { ...added.get(property), ...own });
    };
    const get = (_own: Fields, name: string): unknown => (name === 'type' ? own : fill())[name];
    return [property, new Proxy(own, { get, ownKeys: () => Reflect.ownKeys(fill()) })];
  };
  const value = (): Fields => Object.fromEntries(Object.entries<Fields>(factory.call(target)).map(extended));
  Object.defineProperty(target, PLUGIN_METADATA, { value });
}
