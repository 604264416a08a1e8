// class-validator keeps its metadata on the global object. So nothing here loads it, and an app without it
// pays nothing.

/** One decorator, as class-validator stores it. */
export interface Entry {
  readonly type: string;
  readonly name?: string;
  readonly target: object;
  readonly propertyName: string;
  readonly always?: boolean;
  readonly constraints?: readonly unknown[];
  readonly constraintCls?: object;
}

/** What a constraint is told of the value that it checks. */
export interface Subject {
  readonly object: object;
  readonly property: string;
}

export interface Constraint {
  readonly target: object;
  readonly name: string;
  readonly async: boolean;
  readonly instance: {
    validate(value: unknown, subject: Subject): boolean | Promise<boolean>;
    defaultMessage?(subject: Subject): string | undefined;
  };
}

/** The options of class-validator that choose among a class's decorators. */
export interface Selection {
  readonly groups?: readonly string[];
  readonly always?: boolean;
  readonly strictGroups?: boolean;
}

interface Storage {
  addValidationMetadata(entry: Entry): void;
  addConstraintMetadata(constraint: Constraint): void;
  getTargetValidationMetadatas(
    type: object,
    schema: string,
    always: boolean,
    strictGroups: boolean,
    groups?: readonly string[],
  ): Entry[];
}

const KEY = 'classValidatorMetadataStorage';

let waiting: ((storage: Storage) => void)[] | undefined;

function storage(): Storage | undefined {
  return Reflect.get(globalThis, KEY);
}

/** The entries of a class, then those that it inherits. */
export function entriesOf(type: unknown, { always, strictGroups, groups }: Selection = {}): Entry[] {
  if (typeof type !== 'function' || type.prototype === undefined) return [];
  return storage()?.getTargetValidationMetadatas(type, '', !!always, !!strictGroups, groups) ?? [];
}

/** Does this now, or at the moment that class-validator makes its storage, before it can check anything. */
export function withStorage(use: (storage: Storage) => void): void {
  const made = storage();
  if (made !== undefined) return use(made);
  if (waiting !== undefined) return void waiting.push(use);
  const uses = (waiting = [use]);
  // The other copy of this package, ES module or CommonJS, may be waiting too.
  const earlier = Object.getOwnPropertyDescriptor(globalThis, KEY)?.set;
  Object.defineProperty(globalThis, KEY, {
    configurable: true,
    set(value: Storage) {
      Object.defineProperty(globalThis, KEY, { value, writable: true, enumerable: true, configurable: true });
      earlier?.(value);
      for (const each of uses.splice(0)) each(value);
    },
  });
}
