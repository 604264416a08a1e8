import type { Class, Fields } from '../base/values.js';
import { copyPluginMetadata, lineageOf, type Share } from './derived-class.js';

// The two stores that @nestjs/graphql keeps on the global object. Why: a derived DTO must keep its fields, and the
// documented helpers cannot be used. They are in an ES module, and a class is derived at once, also in CommonJS.
// Test: test/dto/described.test.ts.

const CLASS_TYPE = 'graphql:class_type';
const PLUGIN_METADATA = '_GRAPHQL_METADATA_FACTORY';

interface GraphqlField {
  readonly name: string;
  readonly options: Fields;
  readonly typeFn: () => unknown;
  readonly directives?: readonly object[];
  readonly extensions?: Fields;
}

interface TypeStore {
  compileClassMetadata(types: { target: Class; properties?: GraphqlField[] }[]): void;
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

function copyOf(field: GraphqlField, isOptional: boolean): GraphqlField {
  const options = isOptional ? optional(field.options) : { ...field.options };
  const typeFn = (): unknown => {
    // Asking for the type is what tells the options of a list, and it may be declared further down.
    const type = field.typeFn();
    Object.assign(options, { isArray: field.options.isArray, arrayDepth: field.options.arrayDepth });
    return type;
  };
  return { ...field, options, typeFn };
}

function fieldsOf({ source, keeps, isPartial }: Share, store: TypeStore): GraphqlField[] {
  const types = lineageOf(source).map((target) => ({
    target,
    properties: undefined as GraphqlField[] | undefined,
  }));
  store.compileClassMetadata(types);
  return types
    .flatMap(({ properties = [] }) => properties)
    .filter(({ name }) => keeps(name))
    .map((field) => copyOf(field, isPartial === true));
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
