import { entriesOf, withStorage, type Entry } from './storage.js';

// Each property with @Rules() also has entries among class-validator's own. So `whitelist` keeps the property,
// whatever runs class-validator runs its rules, and Nest's mapped types copy it like any other.

export const CONDITION = 'conditionalValidation';
export const NESTING = 'nestedValidation';
export const ALLOWANCE = 'whitelistValidation';
const CHECK = 'customValidation';
const PRESENCE = 'isDefined';

/** A kind of entry that class-validator does not know. It runs nothing, and no other kind hides it. */
const LISTING = 'rulebase';

const OWNER = Symbol.for('nestjs-rulebase.entry-owner');

/** What ties the entries to the constraint that runs the rules. */
export const RULES_CONSTRAINT = {};

/** `[OWNER]` is the class on which the rules were written. It stays when a mapped type copies the entry. */
type OwnedEntry = Entry & { readonly [OWNER]?: object };

function add(entry: OwnedEntry): void {
  withStorage((storage) => storage.addValidationMetadata(entry));
}

/** Whether it is one of class-validator's decorators, and no entry of ours. */
export function isDecorator(entry: Entry): boolean {
  return !(OWNER in entry);
}

/** Has `whitelist` keep a property. */
export function allowProperty(target: object, propertyName: string): void {
  add({ type: ALLOWANCE, target, propertyName, always: true, [OWNER]: target });
}

export function fileProperty(target: object, propertyName: string): void {
  const hasBase = Object.getPrototypeOf(target) !== Function.prototype;
  const inherited = (hasBase ? entriesOf(target) : []).filter(
    (entry) => entry.propertyName === propertyName && entry.target !== target && isDecorator(entry),
  );
  // A class's own entry hides the inherited ones of its kind, but @Rules() is to add to them.
  const type = inherited.some((entry) => entry.type === CHECK) ? PRESENCE : CHECK;
  for (const entry of inherited) if (entry.type === type) add({ ...entry, target });
  const own = { target, propertyName, always: true, [OWNER]: target };
  add({ ...own, type: LISTING });
  add({ ...own, type, constraintCls: RULES_CONSTRAINT, constraints: [] });
}

/** The properties that one of Nest's mapped types has taken, each with the classes that have its rules. */
export function copiesIn(type: object): Map<string, object[]> {
  const copies = new Map<string, object[]>();
  for (const entry of entriesOf(type) as OwnedEntry[]) {
    const { propertyName, target, [OWNER]: owner = type } = entry;
    if (entry.type !== LISTING || target !== type || owner === type) continue;
    const owners = [...new Set([...(copies.get(propertyName) ?? []), owner])];
    // A class's rules already take in those of its base.
    const isBase = (base: object): boolean =>
      owners.some((each) => Object.prototype.isPrototypeOf.call(base, each));
    copies.set(
      propertyName,
      owners.filter((each) => !isBase(each)),
    );
  }
  return copies;
}

/** Whether a class, or a base of it, is one of Nest's mapped types with rules. */
export function hasCopies(type: object | null): boolean {
  return typeof type === 'function' && (copiesIn(type).size > 0 || hasCopies(Object.getPrototypeOf(type)));
}
