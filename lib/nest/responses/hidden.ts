import type { Class } from '../../dto/metadata.js';
import { transformerStorage } from '../../lazy/peers.cjs';
import type { Hides } from '../../response/whole.js';

/** `TransformationType.CLASS_TO_PLAIN`. Importing the enum would load all of class-transformer. */
const CLASS_TO_PLAIN = 1;

type Test = (property: string) => boolean;

const tests = new WeakMap<object, Test>();

function testFor(type: Class): Test {
  const storage = transformerStorage();
  if (!storage) return () => false;
  const excluded = new Set(storage.getExcludedProperties(type, CLASS_TO_PLAIN));
  if (storage.getStrategy(type) !== 'excludeAll') return (property) => excluded.has(property);
  const exposed = new Set(storage.getExposedProperties(type, CLASS_TO_PLAIN));
  return (property) => excluded.has(property) || !exposed.has(property);
}

/**
 * Whether `@Exclude()` hides a property of an entity. A `ClassSerializerInterceptor` sees only our plain copy, so
 * it can no longer hide the property itself.
 */
export const isHiddenIn: Hides = (type, property) => {
  if (!tests.has(type)) tests.set(type, testFor(type as Class));
  return (tests.get(type) as Test)(property);
};
