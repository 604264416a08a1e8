import type { Fields } from '../../base/values.js';
import type { Class } from '../metadata.js';
import { copyPluginMetadata, lineageOf, type Share } from './share.js';

// @nestjs/graphql keeps its two stores on the global object, so an app without it loads nothing here. Its
// documented helpers cannot be used: it is an ES module, and a class is derived at once, also in CommonJS.

const CLASS_TYPE = 'graphql:class_type';
const PLUGIN_METADATA = '_GRAPHQL_METADATA_FACTORY';

interface Field {
  readonly name: string;
  readonly options: Fields;
  readonly typeFn: () => unknown;
  readonly directives?: readonly object[];
  readonly extensions?: Fields;
}

interface TypeStore {
  compileClassMetadata(types: { target: Class; properties?: Field[] }[]): void;
  getObjectTypeMetadataByTarget(target: Class): unknown;
  addClassFieldMetadata(field: object): void;
  addDirectivePropertyMetadata(directive: object): void;
  addExtensionsPropertyMetadata(extensions: object): void;
  addInputTypeMetadata(type: object): void;
  addArgsMetadata(type: object): void;
  addObjectTypeMetadata(type: object): void;
}

interface Stores {
  readonly GqlTypeMetadataStorage?: TypeStore;
  readonly GqlLazyMetadataStorageHost?: { load(types: Class[], options: object): void };
}

function optional({ defaultValue: _default, ...options }: Fields): Fields {
  return { ...options, nullable: String(options.nullable).startsWith('items') ? 'itemsAndList' : true };
}

function copyOf(field: Field, isOptional: boolean): Field {
  const options = isOptional ? optional(field.options) : { ...field.options };
  const typeFn = (): unknown => {
    // Asking for the type is what tells the options of a list, and it may be declared further down.
    const type = field.typeFn();
    Object.assign(options, { isArray: field.options.isArray, arrayDepth: field.options.arrayDepth });
    return type;
  };
  return { ...field, options, typeFn };
}

function fieldsOf({ source, keeps, waive }: Share, store: TypeStore): Field[] {
  const types = lineageOf(source).map((target) => ({ target, properties: undefined as Field[] | undefined }));
  store.compileClassMetadata(types);
  return types
    .flatMap(({ properties = [] }) => properties)
    .filter(({ name }) => keeps(name))
    .map((field) => copyOf(field, waive !== undefined));
}

/** Makes a derived DTO an abstract GraphQL type with the fields that it keeps, if a source is a GraphQL type. */
export function copyGraphql(target: Class, shares: readonly Share[]): void {
  const { GqlTypeMetadataStorage: store, GqlLazyMetadataStorageHost: lazy } = globalThis as Stores;
  const typed = store && lazy ? shares.filter(({ source }) => Reflect.hasMetadata(CLASS_TYPE, source)) : [];
  if (!store || !lazy || typed.length === 0) return;
  const sources = typed.map(({ source }) => source);
  lazy.load(sources, { skipFieldLazyMetadata: true });

  const byName = new Map(
    typed.flatMap((share) => fieldsOf(share, store)).map((field) => [field.name, field]),
  );
  for (const [fieldName, field] of byName) {
    store.addClassFieldMetadata({ ...field, target });
    for (const directive of field.directives ?? [])
      store.addDirectivePropertyMetadata({ ...directive, target });
    store.addExtensionsPropertyMetadata({ target, fieldName, value: field.extensions });
  }
  copyPluginMetadata(target, typed, PLUGIN_METADATA, optional);

  // A type inherits only from its own kind, and the kind of the class that will extend this one is not known.
  const type = { target, name: target.name, isAbstract: true };
  store.addInputTypeMetadata({ ...type });
  store.addArgsMetadata({ ...type });
  if (sources.some((source) => store.getObjectTypeMetadataByTarget(source)))
    store.addObjectTypeMetadata({ ...type });
  Reflect.defineMetadata(CLASS_TYPE, Reflect.getMetadata(CLASS_TYPE, sources[0]), target);
}
