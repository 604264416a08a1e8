import { evaluate, js } from '../base/code.js';
import { setOwn, type Fields } from '../base/values.js';
import type { Class } from './metadata.js';
import type { Property } from './properties.js';
import { excludesAll } from './transformer.js';

type Build = (fields: Fields) => object;
type Assign = (instance: Fields, key: string, value: unknown) => void;

/** Whether `new` does nothing but declare empty fields. A private field or a constructor may do more. */
function isBare(type: Class, sample: Fields): boolean {
  for (let level = type; level !== Function.prototype; level = Object.getPrototypeOf(level)) {
    if (/^function|#|constructor/.test(Function.prototype.toString.call(level))) return false;
  }
  return Reflect.ownKeys(sample).every((key) => Reflect.get(sample, key) === undefined);
}

function bareTwin(type: Class): new () => Fields {
  function Twin(): void {}
  Twin.prototype = type.prototype;
  return Twin as unknown as new () => Fields;
}

function assignerOf(type: Class, properties: readonly Property[]): Assign {
  const byKey = new Map(properties.map((property) => [property.key, property]));
  const names = new Set(properties.map(({ name }) => name));
  const takesOthers = !excludesAll(type);
  return (instance, key, value) => {
    const property = byKey.get(key);
    if (property === undefined) {
      // A key kept by `unknown: 'keep'` must not stand in for a checked property, nor hide a method.
      const isMember = key in type.prototype && !(key in Object.prototype);
      if (takesOthers && !isMember && !names.has(key)) setOwn(instance, key, value);
    } else if (!property.excluded) {
      setOwn(instance, property.name, value);
    }
  };
}

function generate(type: Class, properties: readonly Property[], sample: Fields): Build {
  const bare = isBare(type, sample);
  const Instance = bare ? bareTwin(type) : (type as new () => Fields);
  const declared = bare ? [] : Object.keys(sample);
  const assign = assignerOf(type, properties);

  // A loop over keys stores ten times slower than code that names them, once it has seen a few classes.
  const plain = properties.filter(
    (each) => each.key === each.name && each.key !== '__proto__' && !each.excluded,
  );
  const code = js`return function build(fields) {
    const instance = new Instance();
    for (const key in fields) switch (key) {
      ${plain.map(({ key }) => js`case ${key}: instance[${key}] = fields[${key}]; break;`)}
      default: assign(instance, key, fields[key]);
    }
    ${declared.map((key) => js`if (instance[${key}] === undefined) delete instance[${key}];`)}
    return instance;
  }`;
  const looping: Build = (fields) => {
    const instance = new Instance();
    for (const key in fields) assign(instance, key, fields[key]);
    for (const key of declared) if (instance[key] === undefined) delete instance[key];
    return instance;
  };
  return evaluate<Build>(code.source, { Instance, assign }) ?? looping;
}

/**
 * Makes instances from validated fields. An initialiser is a default, and a field with neither is truly
 * absent, though the class declares it: `Object.assign(entity, dto)` would otherwise wipe a column.
 */
export function builderOf(type: Class, properties: readonly Property[]): Build {
  // Made now, so that a constructor that throws stops the boot. The code waits until the class is used.
  const sample = new type() as Fields;
  let build: Build | undefined;
  return (fields) => (build ??= generate(type, properties, sample))(fields);
}
