import { decorationsOf, openStorage, type Decoration } from '../../host/class-validator.js';

// Each property with @Rules() also has entries among class-validator's own. So `whitelist` keeps the property,
// an app's own `validate()` runs its rules, and Nest's mapped types copy it like any other.

export const CONDITION = 'conditionalValidation';
export const NESTING = 'nestedValidation';
export const ALLOWANCE = 'whitelistValidation';
const CHECK = 'customValidation';
const PRESENCE = 'isDefined';

/** A kind of entry that class-validator does not know. It runs nothing, and no other kind hides it. */
const LISTING = 'rulebase';

/** Holds the class on which the rules were written. It stays when a mapped type copies the entry. */
const OWNER = Symbol.for('nestjs-rulebase.entry-owner');

/** What ties the entries to the constraint that runs the rules. */
export const RULES_CONSTRAINT = {};

type OwnedEntry = Decoration & { readonly [OWNER]?: object };

function add(entry: OwnedEntry): void {
  openStorage()?.addValidationMetadata(entry);
}

/** Whether it is one of class-validator's decorators, and no entry of ours. */
export function isDecorator(entry: Decoration): boolean {
  return !(OWNER in entry);
}

/** Whether it is a decorator that can refuse a value, as `@Allow()` and `@IsOptional()` cannot. */
export function isCheck(entry: Decoration): boolean {
  return isDecorator(entry) && entry.type !== ALLOWANCE && entry.type !== CONDITION;
}

/** Has `whitelist` keep a property. */
export function allowProperty(target: object, propertyName: string): void {
  add({ type: ALLOWANCE, target, propertyName, always: true, [OWNER]: target });
}

export function addEntries(target: object, propertyName: string): void {
  const hasBase = Object.getPrototypeOf(target) !== Function.prototype;
  const inherited = (hasBase ? decorationsOf(target) : []).filter(
    (entry) => entry.propertyName === propertyName && entry.target !== target && isDecorator(entry),
  );
  // A class's own entry hides the inherited ones of its kind, but @Rules() is to add to them.
  const type = inherited.some((entry) => entry.type === CHECK) ? PRESENCE : CHECK;
  for (const entry of inherited) if (entry.type === type) add({ ...entry, target });
  add({ type: LISTING, target, propertyName, always: true, [OWNER]: target });
  add({ type, target, propertyName, always: true, [OWNER]: target, constraintCls: RULES_CONSTRAINT });
}

/** The properties that one of Nest's mapped types has taken, each with the classes that have its rules. */
export function copiesIn(type: object): Map<string, object[]> {
  const copies = new Map<string, object[]>();
  for (const entry of decorationsOf(type) as OwnedEntry[]) {
    const { propertyName, target, [OWNER]: owner = type } = entry;
    if (entry.type !== LISTING || target !== type || owner === type) continue;
    const owners = [...new Set([...(copies.get(propertyName) ?? []), owner])];
    // A class's rules already take in those of its base.
    const last = owners.filter(
      (base) => !owners.some((each) => Object.prototype.isPrototypeOf.call(base, each)),
    );
    copies.set(propertyName, last);
  }
  return copies;
}

/** Whether a class, or a base of it, is one of Nest's mapped types with rules. */
export function isMapped(type: object | null): boolean {
  return typeof type === 'function' && (copiesIn(type).size > 0 || isMapped(Object.getPrototypeOf(type)));
}
