import { transformerStorage } from '../../lazy/peers.cjs';
import type { Class } from '../metadata.js';
import { lineageOf, type Share } from './share.js';

const TRANSFORMER_MAPS = ['_typeMetadatas', '_exposeMetadatas', '_excludeMetadatas', '_transformMetadatas'];

/** class-transformer can only be asked about one name at a time, so its own maps are read. */
export function copyTransformations(target: Class, { source, keeps }: Share): void {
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
