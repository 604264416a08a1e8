import { ModuleRef } from '@nestjs/core';

// An app may load both the ES-module and the CommonJS build of the package, which must then act as one.

export const OPTIONS = Symbol.for('nestjs-rulebase.options');
export const APP = Symbol.for('nestjs-rulebase.app');
export const BOOT = Symbol.for('nestjs-rulebase.boot');

/** The value of whichever copy came first. It is kept with Nest, since a test runner may load that anew. */
export function oneForAllCopies<Value>(name: string, own: Value): Value {
  const key = Symbol.for(`nestjs-rulebase.${name}`);
  if (!Reflect.hasOwnMetadata(key, ModuleRef)) Reflect.defineMetadata(key, own, ModuleRef);
  return Reflect.getOwnMetadata(key, ModuleRef);
}
