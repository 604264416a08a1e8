import type { Fields } from '../../base/values.js';
import type { Class } from '../metadata.js';
import { copyPluginMetadata, type Share } from './share.js';

// The metadata of @nestjs/swagger, which an app may not have.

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

function copyDecorators(target: Class, { source, keeps, waive }: Share): void {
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
      const copy = key === API_PROPERTY && waive ? optional(value) : value;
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
