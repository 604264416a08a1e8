import type { Class } from '../base/values.js';
import { transformerStorage } from '../lazy/peers.cjs';
import { lineageOf, type Share } from './derived-class.js';

// class-transformer's private maps. Why: its storage can be asked about one name at a time, but cannot list a
// class's properties or copy them. Nest's mapped types read the same maps.
// Test: test/host/class-transformer.test.ts.

const MAPS = ['_typeMetadatas', '_exposeMetadatas', '_excludeMetadatas', '_transformMetadatas'] as const;

/** The key `undefined` holds a decorator of the class itself. */
type ByName = Map<string | undefined, unknown>;

function mapOf(name: (typeof MAPS)[number]): Map<unknown, ByName> | undefined {
  return Reflect.get(transformerStorage() ?? {}, name);
}

function entriesOf(name: (typeof MAPS)[number], type: Class): [string | undefined, unknown][] {
  return lineageOf(type).flatMap((level) => [...(mapOf(name)?.get(level) ?? [])]);
}

/** The properties that have `@Type`. */
export function typedProperties(type: Class): string[] {
  return entriesOf('_typeMetadatas', type).map(([property]) => property as string);
}

/** Gives a derived class the decorators of the properties that it keeps. `@Exclude()` on a class is not copied. */
export function copyTransformations(target: Class, { source, keeps }: Share): void {
  for (const name of MAPS) {
    const copies: ByName = mapOf(name)?.get(target) ?? new Map();
    for (const [property, metadata] of entriesOf(name, source)) {
      if (property === undefined ? name === '_excludeMetadatas' : !keeps(property)) continue;
      // A base class's transforms run too; of anything else, the last one counts.
      copies.set(
        property,
        Array.isArray(metadata) ? [copies.get(property) ?? [], metadata].flat() : metadata,
      );
    }
    mapOf(name)?.set(target, copies);
  }
}

// Nest's mapped types may build a class without our rules, whose fields would then go unchecked. But they do copy
// transforms. So a transform that never runs marks each property that has rules, and gives such a class away.

const MARK = Symbol.for('nestjs-rulebase.has-rules');
const NEVER = {
  [MARK]: true,
  options: { toPlainOnly: true },
  transformFn: ({ value }: { value: unknown }) => value,
};

export function markProperty(target: object, propertyName: string): void {
  transformerStorage()?.addTransformMetadata({ ...NEVER, target: target as () => void, propertyName });
}

/** The properties that have rules in this class, or had them in one that it was made from. */
export function markedProperties(type: Class): string[] {
  return entriesOf('_transformMetadatas', type)
    .filter(([, steps]) => (steps as object[]).some((step) => MARK in step))
    .map(([property]) => property as string);
}
