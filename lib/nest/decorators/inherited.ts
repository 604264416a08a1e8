import { MetadataScanner } from '@nestjs/core';

/** A function of its own, which inherits the metadata of the shared one. */
function copyOf(callback: object, key: string): object {
  function copy(this: unknown, ...args: unknown[]): unknown {
    return Reflect.apply(callback as () => unknown, this, args);
  }
  return Object.setPrototypeOf(Object.defineProperty(copy, 'name', { value: key }), callback);
}

/**
 * Nest and Swagger keep a handler's metadata on its function, which the subclasses of one base share. So a
 * subclass whose map names inherited handlers gets functions of its own for them.
 */
export function ownHandlers(prototype: object, named: readonly string[]): void {
  const methods = new MetadataScanner().getAllMethodNames(prototype);
  const inherited = methods.filter((key) => !Object.hasOwn(prototype, key));
  const last = inherited.findLastIndex((key) => named.includes(key));
  // Nest tries a class's own routes before those that it inherits, so the earlier ones become its own too.
  for (const key of inherited.slice(0, last + 1)) {
    const callback = Reflect.get(prototype, key) as object;
    if (!named.includes(key) && Reflect.getMetadataKeys(callback).length === 0) continue;
    Object.defineProperty(prototype, key, {
      value: copyOf(callback, key),
      writable: true,
      configurable: true,
    });
  }
}
