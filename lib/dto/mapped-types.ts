import { transformerStorage } from '../lazy/peers.cjs';

// Nest's PartialType, PickType, OmitType and IntersectionType build a class that knows nothing of our rules,
// so its fields would go unchecked. But they do copy class-transformer's metadata. A transform that does
// nothing therefore marks each property that has rules, and turns up on such a class without them.

const MARK = Symbol.for('nestjs-rulebase.has-rules');

export function markProperty(target: object, propertyName: string): void {
  const options = { toPlainOnly: true };
  const transformFn = ({ value }: { value: unknown }): unknown => value;
  const mark = { target: target as () => void, propertyName, transformFn, options, [MARK]: true };
  transformerStorage().addTransformMetadata(mark);
}

/** The properties that have rules in this class, or had them in one that it was made from. */
export function markedProperties(type: object | null): string[] {
  if (typeof type !== 'function') return [];
  const byClass = Reflect.get(transformerStorage(), '_transformMetadatas') as Map<
    object,
    Map<string, object[]>
  >;
  const own = [...(byClass.get(type) ?? [])].filter(([, steps]) => steps.some((step) => MARK in step));
  return [...own.map(([property]) => property), ...markedProperties(Object.getPrototypeOf(type))];
}
