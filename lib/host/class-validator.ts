import { validatorStorage } from '../lazy/peers.cjs';

// class-validator's storage, which it keeps on the global object. Why: `@Rules()` must be known to `whitelist`, to
// an app's own `validate()` and to Nest's mapped types, which all read only this storage.
// Test: test/host/class-validator.test.ts.

/** One decorator, as class-validator stores it. */
export interface Decoration {
  readonly type: string;
  readonly name?: string;
  readonly target: object;
  readonly propertyName: string;
  readonly always?: boolean;
  readonly each?: boolean;
  readonly constraints?: readonly unknown[];
  readonly constraintCls?: object;
}

/** The options of class-validator that choose among a class's decorators. */
export interface GroupOptions {
  readonly groups?: readonly string[];
  readonly always?: boolean;
  readonly strictGroups?: boolean;
}

type ByProperty = Record<string, readonly Decoration[]>;

interface ValidatorStorage {
  readonly validationMetadatas: Map<unknown, Decoration[]>;
  addValidationMetadata(decoration: Decoration): void;
  addConstraintMetadata(constraint: object): void;
  groupByPropertyName(decorations: readonly Decoration[]): ByProperty;
  getTargetValidationMetadatas(
    type: unknown,
    schema: string,
    always: boolean,
    strictGroups: boolean,
    groups?: readonly string[],
  ): Decoration[];
}

const home = globalThis as { classValidatorMetadataStorage?: ValidatorStorage };

/** Makes the storage if class-validator is installed but not loaded yet. */
export function openStorage(): ValidatorStorage | undefined {
  return home.classValidatorMetadataStorage ?? (validatorStorage() as ValidatorStorage | undefined);
}

/** The decorators of a class, then those that it inherits. */
export function decorationsOf(type: unknown, options: GroupOptions = {}): Decoration[] {
  const storage = home.classValidatorMetadataStorage;
  if (!storage || typeof type !== 'function' || type.prototype === undefined) return [];
  // class-validator would search all of the app's classes for the bases of this one, so it is shown only those.
  const lineage: [unknown, Decoration[]][] = [];
  for (let level = type.prototype; level; level = Object.getPrototypeOf(level)) {
    const owner = level === type.prototype ? type : level.constructor;
    lineage.unshift([owner, storage.validationMetadatas.get(owner) ?? []]);
  }
  const { always = false, strictGroups = false, groups } = options;
  const near = { validationMetadatas: new Map(lineage) };
  return storage.getTargetValidationMetadatas.call(near, type, '', always, strictGroups, groups);
}

/**
 * Gives a function under which one call of `validate()` runs only those of a property's entries that `choose`
 * returns. `whitelist` still keeps a property that is left with none. Without this, class-validator would spend as
 * long on a property that has only `@Rules()` as on one that it checks.
 *
 * `validate()` fetches the storage once, as it starts. So a view of the storage is put in its place, and the view
 * puts the storage back when it is first asked, before any validator of the app has run.
 */
export function runningOnly(
  choose: (decorations: readonly Decoration[]) => readonly Decoration[],
): <Answer>(validate: () => Answer) => Answer {
  const lists = new WeakMap<object, Map<string, Decoration[]>>();
  const grouped = new WeakMap<object, ByProperty>();
  let view: ValidatorStorage | undefined;

  const viewOf = (storage: ValidatorStorage): ValidatorStorage =>
    Object.assign(Object.create(storage) as ValidatorStorage, {
      getTargetValidationMetadatas(type, schema, always, strict, groups) {
        home.classValidatorMetadataStorage = storage;
        const ask = (): Decoration[] =>
          storage.getTargetValidationMetadatas(type, schema, always, strict, groups);
        if (typeof type !== 'function') return ask();
        const key = always || strict || groups ? JSON.stringify([always, strict, groups]) : '';
        const known = lists.get(type) ?? new Map<string, Decoration[]>();
        if (!known.has(key)) lists.set(type, known.set(key, ask()));
        return known.get(key) as Decoration[];
      },
      groupByPropertyName(decorations) {
        const known = grouped.get(decorations);
        if (known) return known;
        // `whitelist` also finds an inherited key, but only own keys are checked.
        const all = storage.groupByPropertyName(decorations);
        const busy: ByProperty = Object.create(all);
        for (const name of Object.keys(all)) {
          const chosen = choose(all[name]);
          if (chosen.length > 0) busy[name] = chosen;
        }
        grouped.set(decorations, busy);
        return busy;
      },
    } satisfies Partial<ValidatorStorage>);

  return (validate) => {
    const storage = home.classValidatorMetadataStorage;
    if (storage === undefined) return validate();
    if (view === undefined || Object.getPrototypeOf(view) !== storage) view = viewOf(storage);
    home.classValidatorMetadataStorage = view;
    try {
      return validate();
    } finally {
      home.classValidatorMetadataStorage = storage;
    }
  };
}
